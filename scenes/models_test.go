package scenes

import (
	"bytes"
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	shapes "tesslab/internal/testutil/testshapes"
)

// The expected facts are read from the tables in the models' own README.
func TestSharedModelsHaveTheirFacts(t *testing.T) {
	folder, checked := sharedtest.Path(t, "models"), 0
	for line := range strings.Lines(string(must.Get(os.ReadFile(filepath.Join(folder, "README.md"))))) {
		cells := strings.Split(line, " | ")
		if len(cells) < 10 || !strings.HasPrefix(line, "| `") {
			continue
		}
		name, kind := strings.Trim(cells[0], "| `"), map[int]string{11: "patches", 10: "meshes"}[len(cells)]
		checked++
		s, err := Load(filepath.Join(folder, kind, name), Options{})
		if err != nil {
			t.Error(err)
			continue
		}
		f := s.Model.Facts()
		for i, text := range regexp.MustCompile(`-?[\d.]+`).FindAllString(cells[6], -1) {
			if got, want := f.Box[i/3][i%3], must.Get(strconv.ParseFloat(text, 64)); math.Abs(got-want) > 1e-3*s.Model.Bounds.Radius {
				t.Errorf("%s: the box is %v, want %s", name, f.Box, cells[6])
			}
		}
		if up := cells[7][len(cells[7])-1:]; cells[7] != "none" && !strings.HasPrefix(cells[7], "long") && !strings.EqualFold(AxisName(s.Up), up) {
			t.Errorf("%s: up is %s, want %s", name, AxisName(s.Up), up)
		}
		if facing := regexp.MustCompile(`(?i)\bfaces (in|out)\b`).FindStringSubmatch(line); facing != nil && f.Facing != facing[1] {
			t.Errorf("%s: it faces %s, want %s", name, f.Facing, facing[1])
		}
		if flipped, stated := map[string]int{"cs184_test.bez": 2, "teapot32.bpt": 0, "fuze.ply": 0}[name]; stated && f.FlippedEdges != flipped {
			t.Errorf("%s: %d flipped edges, want %d", name, f.FlippedEdges, flipped)
		}
		got := []int{f.Triangles, f.Positions, f.OpenEdges, f.NonManifoldEdges, f.HardEdges, f.UVSeams}
		want := slices.Concat(cells[4:6], strings.Split(cells[8], " / "))
		if kind == "patches" {
			got, want = []int{f.Patches, f.SharedEdges, f.OpenEdges, f.CollapsedEdges, f.BadCorners}, slices.Concat(cells[4:5], strings.Split(cells[8], " / "), cells[9:10])
			if !strings.HasPrefix(s.Model.Degrees[0], cells[5]) {
				t.Errorf("%s: degrees %v, want %s", name, s.Model.Degrees, cells[5])
			}
		}
		switch pieces := strconv.Itoa(int(math.Sqrt(float64(f.Patches/2))) * 6); name {
		case "angle_block.STL": // welded, as its note says
			want[1], want[2] = "352", "0"
		case "geomview_torus.bez": // cut into bicubic pieces
			want = []string{"-", "-", "0", "0", "-"}
		case "bview_bi4jor.bv":
			want = []string{"-", "-", pieces, "0", "0"}
		}
		for i := range want {
			if want[i] != "-" && want[i] != strconv.Itoa(got[i]) {
				t.Errorf("%s: got %v, want %v", name, got, want)
				break
			}
		}
	}
	if checked != 29 {
		t.Errorf("%d files were checked", checked)
	}
}

func TestRationalTorusIsWithinTolerance(t *testing.T) {
	s := must.Get(Load(sharedtest.Path(t, "models/patches/geomview_torus.bez"), Options{}))
	for _, p := range s.Model.samples(13) {
		if off := math.Abs(math.Hypot(math.Hypot(p.X, p.Z)-1, p.Y) - 0.5); off > 3e-4 || len(s.Warnings) != 1 {
			t.Fatalf("%v is off by %g; warnings %q", p, off, s.Warnings)
		}
	}
}

func TestSharedHeightMaps(t *testing.T) {
	load := func(name string, invert, terrain bool) *geom.HeightMap {
		h := HeightMap{Path: sharedtest.Path(t, "models/heightmaps/"+name), Invert: invert, TerrainRGB: terrain}
		must.Do(h.Load())
		return h.Data()
	}
	rainier, fuji, bricks := load("mt_rainier_1k.png", false, false), load("fuji_terrain_rgb.png", false, true), load("bricks2_disp.jpg", true, false)
	distinct := func(h *geom.HeightMap) int { return len(slices.Compact(slices.Sorted(slices.Values(h.Values)))) }
	if distinct(rainier) != 60341 || math.Round(65535*float64(rainier.Values[0])) != 9660 || rainier.Values[472*1081+539] != slices.Max(rainier.Values) {
		t.Error("the 16-bit map is wrong")
	}
	if distinct(fuji) != 27742 || fuji.Values[178*512+308] != 1 || math.Abs(13.7+3737.3*float64(fuji.Values[0])-497.8) > 0.01 {
		t.Error("the Terrain-RGB map is wrong")
	}
	var mean float64
	for _, value := range bricks.Values {
		mean += 255 * float64(1-value) / (512 * 512)
	}
	if math.Abs(mean-44.5) > 0.5 {
		t.Errorf("the inverted JPEG's mean depth is %g", mean)
	}
}

const assimpModels = "/usr/share/assimp/models"

func need(t testing.TB, err error) {
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(err)
	}
}

// assimpTriangles has assimp convert a file to OBJ, and counts the faces there. It is -1 if assimp cannot.
func assimpTriangles(t *testing.T, path string) int {
	_, err := exec.LookPath("assimp")
	need(t, err)
	obj := filepath.Join(t.TempDir(), "out.obj")
	if exec.Command("assimp", "export", path, obj, "-tri").Run() != nil {
		return -1
	}
	return cmp.Or(bytes.Count(must.Get(os.ReadFile(obj)), []byte("\nf ")), -1)
}

// refusals are the files of assimp's that we do not load, by part of their path, and the true reason.
var refusals = map[string]string{
	`point|testline|NoRootNode|Mode_(0[0-37-9]|10)|empty`: "no surface",
	`number_formats`:          `"3.1+e2" is not a number`,
	`issue623`:                "a list cannot have",
	`pond|Infinites`:          "NaN",
	`OutOfRange|malformed`:    "out of range",
	`MissingBin`:              "no such file",
	`RecursiveNodes`:          "cycle",
	`sceneWrongType|badArray`: "cannot be a JSON",
	`draco`:                   "KHR_draco_mesh_compression",
}

func TestAssimpsModelsLoadAsInAssimp(t *testing.T) {
	_, err := os.Stat(assimpModels)
	need(t, err)
	loaded := 0
	must.Do(filepath.WalkDir(assimpModels, func(path string, _ fs.DirEntry, err error) error {
		if !regexp.MustCompile(`(?i)\.(obj|ply|stl)$|glTF2/.*\.gl(b|tf)$`).MatchString(path) {
			return err
		}
		s, err := Load(path, Options{})
		if err != nil {
			for part, reason := range refusals {
				if regexp.MustCompile(part).MatchString(path) && strings.Contains(err.Error(), reason) {
					return nil
				}
			}
			t.Errorf("%v (assimp: %d)", err, assimpTriangles(t, path))
		} else if want := assimpTriangles(t, path); want >= 0 && s.Model.Facts().Triangles != want {
			t.Errorf("%s: %d triangles, and assimp has %d", path, s.Model.Facts().Triangles, want)
		}
		loaded++
		return nil
	}))
	if t.Log(loaded, "loaded"); loaded < 60 {
		t.Errorf("only %d files loaded", loaded)
	}
}

func TestExportsComeBack(t *testing.T) {
	mesh := shapes.Octahedron(shapes.Random(1), 0.3)
	for i := range mesh.Positions {
		mesh.Positions[i].X += 1e7
	}
	for extension, tolerance := range map[string]float64{".obj": 0, ".ply": 0, ".glb": 1e-7} {
		path := filepath.Join(t.TempDir(), "out"+extension)
		must.Do(WriteMesh(path, mesh))
		back := must.Get(Load(path, Options{})).Model.Mesh
		for k, i := range mesh.Indices {
			j := back.Indices[k]
			if shapes.Distance(back.Positions[j], mesh.Positions[i]) > tolerance || shapes.Distance(back.Normals[j], mesh.Normals[i]) > 1e-6 || math.Abs(back.UVs[j].Y-mesh.UVs[i].Y) > 1e-6 {
				t.Fatalf("%s: corner %d changed", extension, k)
			}
		}
		if got := assimpTriangles(t, path); got != 8 {
			t.Errorf("%s: assimp finds %d triangles", extension, got)
		}
	}
	if WriteMesh(filepath.Join(t.TempDir(), "out.fbx"), mesh) == nil {
		t.Error("an unknown extension was accepted")
	}
	if mesh.Indices = nil; WriteMesh(filepath.Join(t.TempDir(), "out.glb"), mesh) == nil {
		t.Error("a mesh with no triangle was written")
	}
}

func BenchmarkOBJBesideAssimp(b *testing.B) {
	for _, side := range []int{708, 2237} {
		b.Run(fmt.Sprint(2*side*side, "-triangles"), func(b *testing.B) {
			var text []byte
			mesh := shapes.Grid(side)
			for _, p := range mesh.Positions {
				text = fmt.Appendf(text, "v %.6f %.6f %.6f\n", p.X, p.Y, 0.1*math.Sin(9*p.X)*math.Cos(7*p.Y))
			}
			for t := range slices.Chunk(mesh.Indices, 3) {
				text = fmt.Appendf(text, "f %d %d %d\n", t[0]+1, t[1]+1, t[2]+1)
			}
			path := filepath.Join(b.TempDir(), "grid.obj")
			must.Do(os.WriteFile(path, text, 0o644))
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for b.Loop() {
				must.Get(Load(path, Options{}))
			}
			runtime.ReadMemStats(&after)
			b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/float64(b.N)/1e6, "MB-allocated")
			start := time.Now()
			need(b, exec.Command("assimp", "info", path, "-r").Run())
			b.ReportMetric(float64(time.Since(start)), "assimp-ns")
		})
	}
}
