package scenes

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
)

// statedFacts is a row of the tables in the shared models' README.
type statedFacts struct {
	name, folder string
	primitives   string // patches or triangles
	detail       string // patches' degrees, or a mesh's positions
	box, up      string
	edges        []string
	badCorners   string // of patches
	line         string
}

// unstated is a count that the README leaves open.
const unstated = "-"

func readStatedFacts(readme string) (rows []statedFacts) {
	const meshColumns, patchColumns = 10, 11
	for line := range strings.Lines(readme) {
		cells := strings.Split(line, " | ")
		if len(cells) < meshColumns || !strings.HasPrefix(line, "| `") {
			continue
		}
		row := statedFacts{
			name:       strings.Trim(cells[0], "| `"),
			folder:     "meshes",
			primitives: cells[4],
			detail:     cells[5],
			box:        cells[6],
			up:         cells[7],
			edges:      strings.Split(cells[8], " / "),
			line:       line,
		}
		if len(cells) == patchColumns {
			row.folder = "patches"
			row.badCorners = cells[9]
		}
		rows = append(rows, row)
	}
	return rows
}

func TestSharedModelsHaveTheirFacts(t *testing.T) {
	folder := sharedtest.Path(t, "models")
	rows := readStatedFacts(string(must.Get(os.ReadFile(filepath.Join(folder, "README.md")))))
	if len(rows) != 29 {
		t.Errorf("the README has %d models", len(rows))
	}
	for _, stated := range rows {
		t.Run(stated.name, func(t *testing.T) {
			s, err := Load(filepath.Join(folder, stated.folder, stated.name), Options{})
			if err != nil {
				t.Fatal(err)
			}
			f := s.Model.Facts()
			stated.checkPlacement(t, s, f)
			stated.checkFacing(t, f)
			if stated.folder == "patches" {
				stated.checkPatches(t, s.Model, f)
			} else {
				stated.checkMesh(t, f)
			}
		})
	}
}

func (stated statedFacts) checkPlacement(t *testing.T, s *Scene, f Facts) {
	for i, text := range regexp.MustCompile(`-?[\d.]+`).FindAllString(stated.box, -1) {
		want := must.Get(strconv.ParseFloat(text, 64))
		if math.Abs(f.Box[i/3][i%3]-want) > 1e-3*s.Model.Bounds.Radius {
			t.Errorf("the box is %v, want %s", f.Box, stated.box)
		}
	}

	hasUp := stated.up != "none" && !strings.HasPrefix(stated.up, "long")
	axis := stated.up[len(stated.up)-1:]
	if hasUp && !strings.EqualFold(AxisName(s.Up), axis) {
		t.Errorf("up is %s, want %s", AxisName(s.Up), axis)
	}
}

func (stated statedFacts) checkFacing(t *testing.T, f Facts) {
	facing := regexp.MustCompile(`(?i)\bfaces (in|out)\b`).FindStringSubmatch(stated.line)
	if facing != nil && f.Facing != facing[1] {
		t.Errorf("it faces %s, want %s", f.Facing, facing[1])
	}
	flippedEdges := map[string]int{"cs184_test.bez": 2, "teapot32.bpt": 0, "fuze.ply": 0}
	if want, known := flippedEdges[stated.name]; known && f.FlippedEdges != want {
		t.Errorf("%d flipped edges, want %d", f.FlippedEdges, want)
	}
}

func (stated statedFacts) checkPatches(t *testing.T, model *Model, f Facts) {
	if !strings.HasPrefix(model.Degrees[0], stated.detail) {
		t.Errorf("degrees %v, want %s", model.Degrees, stated.detail)
	}
	want := slices.Concat([]string{stated.primitives}, stated.edges, []string{stated.badCorners})
	switch stated.name { // those that are cut into bicubic pieces
	case "geomview_torus.bez":
		want = []string{unstated, unstated, "0", "0", unstated}
	case "bview_bi4jor.bv": // two patches, with six open sides
		cuts := int(math.Sqrt(float64(f.Patches / 2)))
		want = []string{unstated, unstated, strconv.Itoa(6 * cuts), "0", "0"}
	}
	checkCounts(t, []int{f.Patches, f.SharedEdges, f.OpenEdges, f.CollapsedEdges, f.BadCorners}, want)
}

func (stated statedFacts) checkMesh(t *testing.T, f Facts) {
	want := append([]string{stated.primitives, stated.detail}, stated.edges...)
	if stated.name == "angle_block.STL" { // welded, as its note says
		const positions, openEdges = 1, 2
		want[positions] = "352"
		want[openEdges] = "0"
	}
	checkCounts(t, []int{f.Triangles, f.Positions, f.OpenEdges, f.NonManifoldEdges, f.HardEdges, f.UVSeams}, want)
}

func checkCounts(t *testing.T, got []int, want []string) {
	t.Helper()
	for i := range want {
		if want[i] != unstated && want[i] != strconv.Itoa(got[i]) {
			t.Errorf("got %v, want %v", got, want)
			return
		}
	}
}

func TestRationalTorusIsWithinTolerance(t *testing.T) {
	const majorRadius, minorRadius = 1, 0.5
	s := must.Get(Load(sharedtest.Path(t, "models/patches/geomview_torus.bez"), Options{}))
	if len(s.Warnings) != 1 {
		t.Errorf("the warnings are %q", s.Warnings)
	}
	for _, p := range s.Model.samples(13) {
		fromCore := math.Hypot(math.Hypot(p.X, p.Z)-majorRadius, p.Y)
		if off := math.Abs(fromCore - minorRadius); off > 3e-4 {
			t.Fatalf("%v is off by %g", p, off)
		}
	}
}
