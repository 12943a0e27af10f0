package screenshots

import (
	"fmt"
	"image"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/testutil/must"
	"tesslab/n64"
	"tesslab/scenes"
)

func TestSuite(t *testing.T) {
	for _, c := range must.Get(Run(".", Options{})).Cases {
		if c.Failed() {
			t.Errorf("%s is %s: %q", c.Name, c.Status, c.Reasons)
		}
	}
}

func retaken(l *lab.Lab, name string, change func(*scenes.Scene)) *snapshot {
	scene := must.Get(scenes.Load(name+".toml", scenes.Options{}))
	change(scene)
	return must.Get(take(l, scene, must.Get(readSnapshot(name)).HeatRange))
}

// GL asks for four bits of sub-pixel precision, so another driver may put any edge a sixteenth of a pixel away.
func TestEdgesMayMove(t *testing.T) {
	var l lab.Lab
	defer l.Close()
	for _, path := range must.Get(filepath.Glob("*.toml")) {
		name := strings.TrimSuffix(path, ".toml")
		golden := must.Get(readSnapshot(name))
		now := retaken(&l, name, func(s *scenes.Scene) {
			view := lab.LookAt(s, s.Size).View
			s.Camera.Target = r3.Scale(s.Camera.Distance/view.Focal/16, r3.Unit(r3.Add(view.Right, view.Up)))
		})
		var counts []int
		for i := range now.Panes {
			count, cluster, _ := strays(now.picture, golden.picture, canvas.Cell(now.picture.Rect, now.Panes, 1, i))
			counts = append(counts, count, cluster)
		}
		if t.Log(name, counts); now.differences(golden) != nil {
			t.Error(name, now.differences(golden))
		}
	}
}

func TestSeededFaultsAreCaught(t *testing.T) {
	var l lab.Lab
	defer l.Close()
	mutant := func(file, from, to string) func(*scenes.Scene) {
		path := filepath.Join(t.TempDir(), "mutant.s")
		must.Do(os.WriteFile(path, []byte(strings.Replace(string(must.Get(fs.ReadFile(n64.Sources(), file))), from, to, 1)), 0o644))
		return func(s *scenes.Scene) { s.A = "n64:ucode=" + path }
	}
	blot := func(area image.Rectangle) func(*snapshot) {
		return func(s *snapshot) { canvas.Canvas{RGBA: s.picture}.Fill(area, canvas.Background) }
	}
	for fault, c := range map[string]struct {
		name, want string
		before     func(*scenes.Scene)
		after      func(*snapshot)
	}{
		"swapped control points": {"n64-article", "B: the largest error|B: .* pixels", func(s *scenes.Scene) { p := &s.Model.Patches[7]; p[5], p[10] = p[10], p[5] }, nil},
		"wrong rounding":         {"n64-article", "vertices changed", mutant("article.s", "vsub    values, values, correction", "vnor correction, correction, correction\nvadd values, values, correction"), nil},
		"wrong weight":           {"n64-direct-mesh", "vertices changed", mutant("direct.s", "64*T*T*T", "64*T*T*T + 1"), nil},
		"one-pixel crack":        {"n64-article", "A: 5 pixels", nil, blot(image.Rect(110, 100, 111, 105))},
		"small blot":             {"flat-phong", "B: 4 pixels", nil, blot(image.Rect(350, 80, 352, 82))},
		"hairline crack":         {"n64-tuned", "error|area|vertices", func(s *scenes.Scene) { s.Model.Patches[0][1].Z += 0.002 }, nil},
		"one flipped normal":     {"flat-phong", "faces its normals", func(s *scenes.Scene) { n := &s.Model.Mesh.Normals[19]; *n = r3.Scale(-1, *n) }, nil},
		"hidden patch missing":   {"n64-article", "triangle count", func(s *scenes.Scene) { s.Model.Patches = s.Model.Patches[1:] }, nil},
		"level off by one":       {"pn-cracks", "triangle count", func(s *scenes.Scene) { s.B = "pn-aen:level=9" }, nil},
		"adjacency ignored":      {"pn-cracks", "B: the crack count", func(s *scenes.Scene) { s.B = "pn" }, nil},
		"seams not shared":       {"seams", "B: the crack count", func(s *scenes.Scene) { s.B = s.A }, nil},
		"spacing ignored":        {"spacing", "A: .* pixels", func(s *scenes.Scene) { s.A = "bezier:level=5" }, nil},
		"heights upside down":    {"terrain", "pixels", func(s *scenes.Scene) { s.HeightMap.Invert = true; must.Do(s.HeightMap.Load()) }, nil},
		"light a little off":     {"flat-phong", "brightness", func(s *scenes.Scene) { s.Light.Pitch += 3 }, nil},
		"wrong heatmap":          {"n64-tuned", "heatmap", func(s *scenes.Scene) { s.Heat = "normal" }, nil},
	} {
		if c.before == nil {
			c.before = func(*scenes.Scene) {}
		}
		now := retaken(&l, c.name, c.before)
		if c.after != nil {
			c.after(now)
		}
		if reasons := strings.Join(now.differences(must.Get(readSnapshot(c.name))), "\n"); !regexp.MustCompile(c.want).MatchString(reasons) {
			t.Errorf("%s: got %q, want %q", fault, reasons, c.want)
		}
	}
}

func Example() {
	suite, _ := Run(".", Options{Filter: regexp.MustCompile("^pn-")})
	fmt.Println(suite.Cases[0].Name, suite.Cases[0].Status)
	// Output: pn-cracks passed
}
