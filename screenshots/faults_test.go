package screenshots

import (
	"image"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/n64"
	"tesslab/scenes"
)

// fault spoils a case, before it is drawn or after.
type fault struct {
	name, scene string
	want        string // a pattern that a reason must match
	before      func(*scenes.Scene)
	after       func(*snapshot)
}

// mutant makes A run a copy of one of our microcodes, with one change.
func mutant(t *testing.T, file, from, to string) func(*scenes.Scene) {
	source := string(must.Get(fs.ReadFile(n64.Sources(), file)))
	if !strings.Contains(source, from) {
		t.Fatalf("%s has no %q", file, from)
	}
	path := filepath.Join(t.TempDir(), "mutant.s")
	must.Do(os.WriteFile(path, []byte(strings.Replace(source, from, to, 1)), 0o644))
	return func(s *scenes.Scene) { s.A = "n64:ucode=" + path }
}

func blot(area image.Rectangle) func(*snapshot) {
	return func(s *snapshot) { canvas.Canvas{RGBA: s.picture}.Fill(area, canvas.Background) }
}

func seededFaults(t *testing.T) []fault {
	const subtract = "vsub    values, values, correction"
	const subtractOneMore = "vnor correction, correction, correction\nvadd values, values, correction"
	return []fault{
		{
			name:  "swapped control points",
			scene: "n64-article",
			want:  "B: the largest error|B: .* pixels",
			before: func(s *scenes.Scene) {
				p := &s.Model.Patches[7]
				p[5], p[10] = p[10], p[5]
			},
		},
		{
			name:   "wrong rounding",
			scene:  "n64-article",
			want:   "vertices changed",
			before: mutant(t, "article.s", subtract, subtractOneMore),
		},
		{
			name:   "wrong weight",
			scene:  "n64-direct-mesh",
			want:   "vertices changed",
			before: mutant(t, "direct.s", "64*T*T*T", "64*T*T*T + 1"),
		},
		{
			name:  "one-pixel crack",
			scene: "n64-article",
			want:  "A: [5-9] pixels",
			after: blot(image.Rect(110, 100, 111, 105)),
		},
		{
			name:  "small blot",
			scene: "flat-phong",
			want:  "B: [4-9] pixels",
			after: blot(image.Rect(350, 80, 352, 82)),
		},
		{
			name:   "hairline crack",
			scene:  "n64-tuned",
			want:   "error|area|vertices",
			before: func(s *scenes.Scene) { s.Model.Patches[0][1].Z += 0.002 },
		},
		{
			name:  "one flipped normal",
			scene: "flat-phong",
			want:  "faces its normals",
			before: func(s *scenes.Scene) {
				normal := &s.Model.Mesh.Normals[19]
				*normal = r3.Scale(-1, *normal)
			},
		},
		{
			name:   "hidden patch missing",
			scene:  "n64-article",
			want:   "triangle count",
			before: func(s *scenes.Scene) { s.Model.Patches = s.Model.Patches[1:] },
		},
		{
			name:   "level off by one",
			scene:  "pn-cracks",
			want:   "triangle count",
			before: func(s *scenes.Scene) { s.B = "pn-aen:level=9" },
		},
		{
			name:   "adjacency ignored",
			scene:  "pn-cracks",
			want:   "B: the crack count",
			before: func(s *scenes.Scene) { s.B = "pn" },
		},
		{
			name:   "seams not shared",
			scene:  "seams",
			want:   "B: the crack count",
			before: func(s *scenes.Scene) { s.B = s.A },
		},
		{
			name:   "spacing ignored",
			scene:  "spacing",
			want:   "A: .* pixels",
			before: func(s *scenes.Scene) { s.A = "bezier:level=5" },
		},
		{
			name:  "heights upside down",
			scene: "terrain",
			want:  "pixels",
			before: func(s *scenes.Scene) {
				s.HeightMap.Invert = true
				must.Do(s.HeightMap.Load())
			},
		},
		{
			name:   "light a little off",
			scene:  "flat-phong",
			want:   "brightness",
			before: func(s *scenes.Scene) { s.Light.Pitch += 3 },
		},
		{
			name:   "wrong heatmap",
			scene:  "n64-tuned",
			want:   "heatmap",
			before: func(s *scenes.Scene) { s.Heat = "normal" },
		},
	}
}

func TestSeededFaultsAreCaught(t *testing.T) {
	longtest.Skip(t)
	var l lab.Lab
	defer l.Close()
	for _, f := range seededFaults(t) { // no subtests, as the GL context belongs to this goroutine
		now, golden := retaken(&l, f.scene, f.before)
		if f.after != nil {
			f.after(now)
		}
		now.tolerance.OtherDriver = true // which is the laxer standard
		reasons := strings.Join(now.differences(golden), "\n")
		if !regexp.MustCompile(f.want).MatchString(reasons) {
			t.Errorf("%s: got %q, want %q", f.name, reasons, f.want)
		}
	}
}
