package main

import (
	"math"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"tesslab/geom"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/scenes"
)

func exported(t *testing.T, line string) *geom.Mesh {
	path := t.TempDir() + "/out.obj"
	runLine(t, 0, "export "+line+" -o "+path)
	return must.Get(scenes.Load(path, scenes.Options{})).Model.Mesh
}

func TestSharedFaultsGiveTheirRightValues(t *testing.T) {
	longtest.Skip(t)
	t.Chdir(sharedtest.Path(t, "faults"))
	type facts struct {
		Triangles  int
		Box        [2][3]float64
		TJunctions int `json:"t_junctions"`
	}
	info := func(name string) facts { return decode[facts](t, runLine(t, 0, "info --json "+name)) }
	octahedron := facts{Triangles: 8, Box: [2][3]float64{{-1, -1, -1}, {1, 1, 1}}}
	picture := func(line string) []uint8 {
		path := t.TempDir() + "/out.png"
		runLine(t, 0, "render --height-map F.png -m flat:level=32,displace=0.2 --size 96x96 -o "+path+" "+line)
		return []uint8(read(path))
	}
	relief := func(line string) float64 {
		return geom.Bounds(exported(t, line+" -m flat:displace=0.2").Positions).Size().Y
	}
	sided := decode[compared](t, runLine(t, 0, "compare twosided_smooth.obj --json"))
	doubled := geom.Bounds(exported(t, "twosided_smooth.obj").Positions)
	single := geom.Bounds(exported(t, "onesided.obj").Positions)
	shells := geom.Bounds(exported(t, "twoshell.obj --height-map white.png -m pn-aen:displace=0.1").Positions)

	for claim, holds := range map[string]bool{
		"a T-junction is counted":    info("tjunction.obj").TJunctions == 1,
		"pn-aen closes it":           shapes.OpenEdges(exported(t, "tjunction.obj -m pn-aen")) == 0,
		"n64 closes it":              shapes.OpenEdges(exported(t, "tjunction.obj -m n64")) == 0,
		"a chamfered cube stays":     geom.Bounds(exported(t, "chamfer.stl").Positions).Max.X < 1.03,
		"two sides are one surface":  shapes.Distance(doubled.Max, single.Max) < 1e-6 && sided.Image.Max == 0,
		"a map reads alike":          string(picture("plane_nouv.obj")) == string(picture("plane_z.obj")),
		"UVs with no area have some": relief("plane_uv0.obj") > 0.1,
		"both shells swell":          shells.Min.X < -1.1 && shells.Max.X > 3.6,
		"a hidden node is left out":  info("hidden_required.gltf") == octahedron,
		"so is one of no size":       info("zeroscale.gltf") == octahedron,
		"a NaN UV costs nothing":     info("vt_nan.obj").Triangles == 1,
		"a short count loses none":   info("b_less.stl") == octahedron,
		"float heights are a ramp":   math.Abs(relief("plane_nouv.obj --height-map f32.tif")-0.2*math.Sqrt2) < 0.03,
	} {
		if !holds {
			t.Errorf("it is not so that %s", claim)
		}
	}
	wantText(t, runLine(t, 0, "info mixedwind.obj").stdout, "160 flipped edges")
	wantText(t, runLine(t, 0, "check plane_z.obj --height-map dem16.png").stderr, "times larger", "has displace=")
}

func TestInfoNamesWhatIsWrongWithAMesh(t *testing.T) {
	t.Chdir(t.TempDir())
	write("m.obj", strings.Replace(cubeOBJ, "f 4 3 2 1\nf 5 6 7 8", "f 1 2 3 4\nv 0 -1 1\nf 7 8 5 9\nf 9 6 7", 1))
	wantText(t, runLine(t, 0, "info m.obj").stdout, "4 flipped edges", "T-junctions  1")
}

func TestAStrayPartThatShrinksTheModelIsWarnedOf(t *testing.T) {
	t.Chdir(t.TempDir())
	for part, want := range map[string]string{
		"v 500 0 0\nv 500 1 0\nv 501 0 0\nf -1 -2 -3\n":        "--target=-0.99",
		"v -90 -1 -90\nv 90 -1 -90\nv 0 -1 90\nf -1 -2 -3\n":   "a part lies far out",
		"v 500 0 0\nv 500 0 0\nv 500 0 0\nf -1 -2 -3\nf 9 9 9": "a part lies far out",
	} {
		write("m.obj", cubeOBJ+part)
		wantText(t, runLine(t, 0, "info m.obj").stderr, want)
	}
	write("m.obj", cubeOBJ+"v 5 0 0\nv 5 1 0\nv 6 0 0\nf -1 -2 -3\n")
	if warnings := runLine(t, 0, "info m.obj").stderr; warnings != "" {
		t.Error(warnings)
	}
}

func TestHeightMapsAndTexturesSayWhatTheyDo(t *testing.T) {
	t.Chdir(t.TempDir())
	write("faint.pgm", "P2 2 1 255 100 104\n")
	wantText(t, runLine(t, 0, "check torus --height-map faint.pgm").stderr, "times larger", "has displace=")

	write("m.obj", "mtllib m.mtl\nusemtl a\n"+cubeOBJ)
	write("m.mtl", "newmtl a\nKd 0 0 1\nmap_Kd t.png\n")
	const render = "render m.obj --size 32x32 -o "
	wantText(t, runLine(t, 0, render+"blue.png --show material").stderr, "a texture is left out", "t.png")
	runLine(t, 0, render+"grey.png --texture faint.pgm")
	for name, wantsBlue := range map[string]bool{"blue.png": true, "grey.png": false} {
		red, _, blue, _ := must.Get(imagefile.Read(name)).At(14, 16).RGBA()
		if blue > 2*red != wantsBlue {
			t.Errorf("%s has %d of red and %d of blue", name, red, blue)
		}
	}
	write("t.png", read("grey.png"))
	wantText(t, runLine(t, exitError, render+"t.png --show material").stderr, "is an input")
	wantText(t, runLine(t, exitError, render+"x.png --texture absent.png").stderr, "absent.png")
}

func TestWorkThatCannotFitIsRefusedInOneLine(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux says what memory is free")
	}
	for _, line := range []string{
		"compare teapot --size 8192x8192 --heat error -o /dev/null",
		"check teapot -m cpu:level=512",
	} {
		cmd := program(t, strings.Fields(line)...)
		cmd.Args = append([]string{"sh", "-c", `ulimit -d 1500000 && exec "$0" "$@"`, cmd.Path}, cmd.Args[1:]...)
		cmd.Path = must.Get(exec.LookPath("sh"))
		got := finish(t, cmd)
		isOneLine := strings.Count(got.stderr, "\n") == 1
		if got.status != exitError || !isOneLine || !strings.Contains(got.stderr, "MB are free") {
			t.Errorf("%s: %+v", line, got)
		}
	}
}
