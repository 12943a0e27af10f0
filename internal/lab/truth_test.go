package lab

import (
	"context"
	"fmt"
	"image"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/scenes"
)

func modelOfMesh(mesh *geom.Mesh) *scenes.Model {
	return &scenes.Model{Mesh: mesh, Bounds: geom.BoundingSphere(mesh.Positions)}
}

// pairOf is a small scene of a mesh, and of its reference unless that is nil.
func pairOf(coarse, detailed *geom.Mesh) *scenes.Scene {
	scene := load("pebble")
	scene.Size = image.Pt(200, 150)
	scene.Model = modelOfMesh(coarse)
	if detailed != nil {
		scene.Reference.Model = modelOfMesh(detailed)
	}
	return scene
}

// sharedPair returns the scene, and 1e-4 of its reference's diagonal.
func sharedPair(t *testing.T, coarse, detailed string) (scene *scenes.Scene, unit float64) {
	scene = load(sharedtest.Path(t, "models/"+coarse))
	must.Do(scene.LoadReference(sharedtest.Path(t, "models/"+detailed), scenes.Options{}))
	return scene, 1e-4 * r3.Norm(geom.Bounds(scene.Reference.Model.Mesh.Positions).Size())
}

func TestErrorAgreesWithAnotherProgram(t *testing.T) {
	type row struct {
		method    string
		mean, max float64
	}
	l := newLab(t)
	for _, pair := range []struct {
		coarse, detailed string
		rows             []row
	}{
		{"pairs/bunny_1k.obj", "pairs/bunny.obj", []row{
			{"flat:level=1", 16.7, 104}, {"phong:level=4", 21.6, 213}, {"pn-aen:level=4", 15.3, 170},
		}},
		{"pairs/spot_500.obj", "pairs/spot_triangulated.obj", []row{
			{"flat:level=1", 27.5, 140}, {"phong:level=4", 28.8, 190}, {"pn-aen:level=4", 17.6, 134},
		}},
		{"meshes/spot_control_mesh.obj", "pairs/spot_triangulated.obj", []row{
			{"flat:level=1", 125, 788}, {"pn-aen:level=4", 136, 788},
		}},
	} {
		scene, unit := sharedPair(t, pair.coarse, pair.detailed)
		for _, want := range pair.rows {
			got := l.measured(scene, want.method).Error
			mean, highest := got.Mean/unit, got.Max/unit
			t.Logf("%s %v: mean %.2f, max %.0f", pair.coarse, want, mean, highest)
			// The other program's maxima are sampled, and so a little low.
			if math.Abs(mean/want.mean-1) > 0.03 || highest < 0.98*want.max || highest > 1.15*want.max {
				t.Fail()
			}
		}
	}
}

func TestErrorFromAReferenceHasAClosedForm(t *testing.T) {
	scene := pairOf(shapes.Globe(40, shapes.Round(1)), shapes.Globe(40, shapes.Round(1.1)))
	got := newLab(t).measured(scene, "flat:level=1")
	if got.Against != GivenTruth || math.Abs(got.Error.Mean-0.1) > 1e-3 || math.Abs(got.Error.Max-0.1) > 1e-3 {
		t.Errorf("got %+v", got.Error)
	}
}

func wantBakingToPay(t *testing.T, scene *scenes.Scene, options string, share float64, techniques ...string) {
	l := newLab(t)
	flat := l.measured(scene, "flat:"+options+"level=1").Error.Mean
	for _, technique := range techniques {
		baked := l.measured(scene, technique+":"+options+"level=8,displace=bake")
		t.Logf("%s with %s: 1/%.1f of the flat base's mean error", scene.Name, technique, flat/baked.Error.Mean)
		if baked.Error.Mean > share*flat || baked.Cracks != nil {
			t.Errorf("%s has %d cracks, or is too far", technique, len(baked.Cracks))
		}
	}
}

func TestBakingRestoresTheSharedPairs(t *testing.T) {
	longtest.Skip(t)
	bunny, _ := sharedPair(t, "pairs/bunny_1k.obj", "pairs/bunny.obj")
	spot, _ := sharedPair(t, "pairs/spot_500.obj", "pairs/spot_triangulated.obj")
	wantBakingToPay(t, bunny, "", 1.0/15, "pn-aen")
	wantBakingToPay(t, spot, "", 1.0/15, "pn-aen")
}

// cubeCage has the six quads of Globe(1).
func cubeCage() *scenes.Scene {
	scene := pairOf(shapes.Globe(1, shapes.Round(1)), nil)
	for indices := scene.Model.Mesh.Indices; len(indices) > 0; indices = indices[6:] {
		scene.Model.Polygons = append(scene.Model.Polygons, []uint32{indices[0], indices[1], indices[2], indices[5]})
	}
	scene.Subdivision = true
	return scene
}

func TestBakingWorksFromEveryKindOfTruth(t *testing.T) {
	longtest.Skip(t)
	detailed := shapes.Globe(48, shapes.Rippled)
	techniques := []string{"flat", "phong", "pn-aen"}
	wantBakingToPay(t, pairOf(shapes.Globe(4, shapes.Rippled), detailed), "", 1.0/8, techniques...)
	wantBakingToPay(t, pairOf(detailed, nil), "reduce=200,", 1.0/8, techniques...)
	wantBakingToPay(t, cubeCage(), "", 1.0/8, techniques...)
}

func TestABakedMeshIsLitLikeItsTruth(t *testing.T) {
	l, scene := newLab(t), load("ammonite")
	scene.Size = image.Pt(240, 180)
	draw := func(method string) []uint8 {
		result := l.prepared(scene, method)
		must.Do(result.Draw(context.Background()))
		return result.Image.Pix
	}
	truth := draw("exact")
	difference := func(method string) (sum float64) {
		for i, value := range draw(method) {
			sum += math.Abs(float64(value) - float64(truth[i]))
		}
		return sum
	}
	plain, baked := difference("pn-aen"), difference("pn-aen:displace=bake")
	if baked > plain/4 {
		t.Errorf("the picture differs by %g unbaked, and %g baked", plain, baked)
	}
}

func TestACagesPatchesAreClosedAndNearItsLimit(t *testing.T) {
	longtest.Skip(t)
	l, scene := newLab(t), load(sharedtest.Path(t, "models/meshes/spot_control_mesh.obj"))
	scene.Subdivision = true
	diagonal := r3.Norm(geom.Bounds(scene.Model.Mesh.Positions).Size())
	for _, method := range []string{"bezier", "bezier:error=0.25", "n64", "n64:ucode=direct"} {
		captured := must.Get(l.prepared(scene, method).Capture(context.Background()))
		got := captured.Measure()
		if got.Error.Max > 0.002*diagonal || got.Cracks != nil || shapes.OpenEdges(&captured.Mesh) > 0 {
			t.Errorf("%s: %+v, %d cracks", method, got.Error, len(got.Cracks))
		}
	}
}

func TestReduceMeasuresAgainstTheOriginal(t *testing.T) {
	l, scene := newLab(t), pairOf(shapes.Globe(16, shapes.Round(1)), nil)
	for _, name := range []string{"flat", "pn-aen", "bezier", "n64", "exact"} {
		if got := l.measured(scene, name+":reduce=100"); got.Against != GivenTruth || got.Error.Mean < 1e-3 {
			t.Errorf("%s: %+v", name, got.Error)
		}
	}
	if got := l.measured(scene, "exact:reduce=100"); got.Triangles > 100 || got.Triangles < 98 {
		t.Errorf("got %d triangles", got.Triangles)
	}
	if got := l.measured(scene, "pn-aen"); got.Against != OwnLimit {
		t.Errorf("without reduce=, error is against %d", got.Against)
	}
}

func TestAnOutlineThatIsLostCounts(t *testing.T) {
	scene := pairOf(shapes.Grid(1), nil)
	scene.Model.Polygons = [][]uint32{{0, 1, 3, 2}}
	scene.Subdivision = true
	// The limit's corners are at 2/3 and the middles of its sides at 11/12, but it all lies in one plane.
	if got := newLab(t).measured(scene, "bezier:level=1").Error; math.Abs(got.Max-0.25) > 1e-3 {
		t.Errorf("got %+v", got)
	}
}

func TestAMeshBakedOntoItselfStaysAsItIs(t *testing.T) {
	l, scene := newLab(t), load("barrel")
	scene.Reference.Model = scene.Model
	if got := l.measured(scene, "flat:displace=bake").Error; got.Max > 1e-5 {
		t.Errorf("got %+v", got)
	}
}

func TestWarningsAboutATruth(t *testing.T) {
	l := newLab(t)
	sheet := shapes.Grid(2)
	for want, result := range map[string]*Result{
		"rays missed":       l.prepared(pairOf(sheet, shapes.Globe(4, shapes.Round(0.2))), "flat:displace=bake"),
		"has no room":       l.prepared(load("ammonite"), "flat:displace=bake,map=16"),
		"map= does nothing": l.prepared(load("pebble"), "flat:map=64"),
		"reduce=4":          l.prepared(load("pebble"), "flat:reduce=4"),
	} {
		if !strings.Contains(fmt.Sprint(result.Warnings), want) {
			t.Errorf("got %q, want %q", result.Warnings, want)
		}
	}
}

func TestBytesFollowTheRules(t *testing.T) {
	const vertices, triangles = 26, 48
	l, scene := newLab(t), pairOf(shapes.Globe(2, shapes.Round(1)), shapes.Globe(8, shapes.Round(1)))
	for method, want := range map[string]int{
		"flat":   24*vertices + 3*2*triangles,
		"pn-aen": 24*vertices + 12*2*triangles,
		"exact":  24*386 + 3*2*768,
	} {
		if got := l.prepared(scene, method).Bytes; got != want {
			t.Errorf("%s stores %d bytes, want %d", method, got, want)
		}
	}
	small, large := l.prepared(scene, "flat:displace=bake,map=128"), l.prepared(scene, "flat:displace=bake,map=256")
	if more := large.Bytes - small.Bytes; more != 4*(256*256-128*128) {
		t.Errorf("a larger map takes %d bytes more", more)
	}
}
