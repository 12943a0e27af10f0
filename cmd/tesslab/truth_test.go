package main

import (
	"fmt"
	"image"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"tesslab/internal/files/imagefile"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
)

const cubeOBJ = `v -1 -1 -1
v 1 -1 -1
v 1 1 -1
v -1 1 -1
v -1 -1 1
v 1 -1 1
v 1 1 1
v -1 1 1
f 4 3 2 1
f 5 6 7 8
f 1 2 6 5
f 2 3 7 6
f 3 4 8 7
f 4 1 5 8
`

type baked struct {
	Displace float64
	MidLevel float64 `json:"mid_level"`
	Base     string
}

// wantMapToComeBack bakes, loads the map and its base afresh, and measures that and the baked method.
func wantMapToComeBack(t *testing.T, scene, reference string) {
	printed := run(t, 0, "bake", scene, "--reference", reference, "-m", "pn-aen", "-o", "map.png", "--json")
	got := decode[baked](t, printed)
	if _, deep := must.Get(imagefile.Read("map.png")).(*image.Gray16); !deep {
		t.Error("the map has not 16 bits")
	}
	meanError := func(args ...string) float64 {
		args = append(args, "--reference", reference, "-b", "flat:level=1", "--size", "64x64", "--json")
		return decode[compared](t, run(t, 0, append([]string{"compare"}, args...)...)).A.Error.Mean
	}
	within := meanError(scene, "-a", "pn-aen:displace=bake")
	again := meanError(got.Base, "--height-map", "map.png", "--mid-level", fmt.Sprint(got.MidLevel),
		"-a", fmt.Sprint("pn-aen:displace=", got.Displace))
	t.Logf("%s: %g baked, and %g from the files", scene, within, again)
	if again > 1.05*within {
		t.Fail()
	}
}

func TestAnExportedMapDoesAsWell(t *testing.T) {
	longtest.Skip(t)
	t.Chdir(t.TempDir())
	runLine(t, 0, "export torus -m flat:level=1,base=2 -o low.obj")
	runLine(t, 0, "export torus -m bezier:level=24 -o high.ply")
	wantMapToComeBack(t, "low.obj", "high.ply")
}

func TestExportedMapsOfTheSharedPairsDoAsWell(t *testing.T) {
	longtest.Skip(t)
	pairs := sharedtest.Path(t, "models/pairs") + "/"
	t.Chdir(t.TempDir())
	wantMapToComeBack(t, pairs+"bunny_1k.obj", pairs+"bunny.obj")
	wantMapToComeBack(t, pairs+"spot_500.obj", pairs+"spot_triangulated.obj")
}

func TestBakeLosesNoFile(t *testing.T) {
	t.Chdir(t.TempDir())
	write("cube.obj", cubeOBJ)
	write("map-base.obj", "mine")
	const bake = "bake cube.obj --surface subdivision -o map.png"
	wantText(t, runLine(t, 0, bake).stdout, "map-base-2.obj: the base mesh", "To see it")
	runLine(t, exitError, bake+" --base-out cube.obj")
	wantText(t, runLine(t, exitError, bake+" --normals-out map.png").stderr, "both name map.png")
	if read("map-base.obj") != "mine" || read("cube.obj") != cubeOBJ {
		t.Error("a file was written over")
	}

	must.Do(os.Remove("map.png"))
	wantText(t, runLine(t, exitError, "bake cube.obj -o map.png").stderr, "needs a truth", "--reference FILE")
	wantText(t, runLine(t, exitError, bake+" -m bezier").stderr, "takes no baked map")
}

type swept struct {
	Answer, Best, Smallest struct {
		Method string
		Bytes  int
	}
	Ranked        bool
	Verdict, Note string
	Trials        []struct{ Family string }
}

func TestBudgetDecidesWithATruth(t *testing.T) {
	longtest.Skip(t)
	t.Chdir(t.TempDir())
	write("cube.obj", cubeOBJ)
	const small = " --size 160x120 --json"

	smooth := decode[swept](t,
		runLine(t, 0, "budget cube.obj --surface subdivision --max-error 0.5 --least bytes"+small))
	wantText(t, fmt.Sprint(smooth.Trials), "exact:reduce=N", "pn-aen:displace=bake", "phong:level=N", "bezier:error=N",
		"exact:fit=on,reduce=N", "pn:fit=on", "shade=bake")
	if !smooth.Ranked || !strings.HasPrefix(smooth.Verdict, "Tessellating saves") || smooth.Answer == smooth.Best {
		t.Errorf("%+v", smooth)
	}

	boxy := decode[swept](t, runLine(t, 0, "budget cube.obj --reference cube.obj --max-bytes 2000"+small))
	if boxy.Best.Bytes > 2000 || !strings.HasPrefix(boxy.Verdict, "Not tessellating wins") {
		t.Errorf("%+v", boxy)
	}

	rough := decode[swept](t, runLine(t, 0, "budget cube.obj --surface subdivision --max-triangles 10"+small))
	wantText(t, rough.Best.Method, "exact:", "reduce=")
	wantText(t, runLine(t, exitError, "budget cube.obj --target 50,0,0 --camera 0,0,2").stderr, "out of the camera's")

	blind := decode[swept](t, runLine(t, 0, "budget cube.obj"+small))
	wantText(t, blind.Note, "cannot rank", "--reference FILE")
	if blind.Ranked || blind.Verdict != "" {
		t.Errorf("%+v", blind)
	}
}

func TestCompareRanksByLookAndSaysWhenShapeDisagrees(t *testing.T) {
	longtest.Skip(t)
	const mapped, finer = "exact:reduce=400,shade=bake", "exact:reduce=1200"
	const line = "compare ammonite --size 240x180 -a " + finer + " -b " + mapped
	wantText(t, runLine(t, 0, line).stdout,
		"Looks most like the truth: "+mapped, "Shape and look disagree: "+finer+" is nearest", "99% within", "packed")

	got := decode[struct {
		Ranking []string
		A, B    struct{ FLIP float64 }
	}](t, runLine(t, 0, line+" --json"))
	if !slices.Equal(got.Ranking, []string{mapped, finer}) || !(got.B.FLIP < got.A.FLIP) {
		t.Errorf("%+v", got)
	}
}

func TestAnExportedBaseDoesAsWell(t *testing.T) {
	longtest.Skip(t)
	t.Chdir(t.TempDir())
	runLine(t, 0, "export torus -m bezier:level=12 -o high.ply")
	meanError := func(scene, method string) float64 {
		line := "compare " + scene + " --reference high.ply --size 64x64 --json -b exact -a " + method
		return decode[compared](t, runLine(t, 0, line)).A.Error.Mean
	}
	const fitted = ",reduce=60,fit=on"
	for base, method := range map[string]string{"base.glb": "pn:level=4", "base.obj": "phong:level=4",
		"base.bpt": "bezier:level=8"} {
		runLine(t, 0, "export high.ply --base-out "+base+" -m "+method+fitted)
		want, got := meanError("high.ply", method+fitted), meanError(base, method)
		if math.Abs(got/want-1) > 0.01 {
			t.Errorf("%s has a mean error of %g, and its fit %g", base, got, want)
		}
	}
	wantText(t, runLine(t, exitError, "export torus -m bezier --base-out base.ply").stderr, "must end in .bpt")
}

func TestInfoSuggestsSubdivisionForQuads(t *testing.T) {
	t.Chdir(t.TempDir())
	write("cube.obj", cubeOBJ)
	const hint = "--surface subdivision"
	wantText(t, runLine(t, 0, "info cube.obj").stdout, hint)
	if text := runLine(t, 0, "info pebble").stdout; strings.Contains(text, hint) {
		t.Error(text)
	}
	wantText(t, runLine(t, exitError, "info torus "+hint).stderr, "only a mesh")
}
