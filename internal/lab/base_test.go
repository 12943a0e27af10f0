package lab

import (
	"context"
	"fmt"
	"image"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/gpu"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/scenes"
)

// ripples is a smooth ball, and a truth with bumps that its normals show.
func ripples() *scenes.Scene {
	detailed := shapes.Globe(24, shapes.Rippled)
	clear(detailed.Normals)
	for corner, vertex := range detailed.Indices {
		detailed.Normals[vertex] = r3.Add(detailed.Normals[vertex], r3.Triangle(detailed.Corners(corner/3)).Normal())
	}
	for i, normal := range detailed.Normals {
		detailed.Normals[i] = r3.Unit(normal)
	}
	return pairOf(shapes.Globe(3, shapes.Round(1)), detailed)
}

func (l *Lab) flipOf(scene *scenes.Scene, method string) float64 {
	result := l.prepared(scene, method)
	must.Do(result.Draw(context.Background()))
	return *must.Get(result.FLIP(context.Background()))
}

func TestFittingHelpsEveryMethodAndCracksNone(t *testing.T) {
	longtest.Skip(t)
	l, scene := newLab(t), ripples()
	for _, method := range []string{
		"exact:reduce=200", "flat:level=1", "phong:level=4", "pn-aen:level=4", "bezier:level=8", "n64:ucode=draw",
	} {
		plain, fitted := l.measured(scene, method), l.measured(scene, method+",fit=on")
		if fitted.Error.Mean > 0.9*plain.Error.Mean || fitted.Cracks != nil || fitted.Triangles > plain.Triangles {
			t.Errorf("%s: %+v, and fitted %+v, with %d cracks", method, plain.Error, fitted.Error, len(fitted.Cracks))
		}
	}
}

func TestReduceBoundsAFitsTrianglesOrPatches(t *testing.T) {
	longtest.Skip(t)
	l, scene := newLab(t), ripples()
	for _, most := range []int{40, 160} { // The model has 108 triangles.
		triangles := l.measured(scene, fmt.Sprint("flat:level=1,fit=on,reduce=", most)).Triangles
		patches := l.prepared(scene, fmt.Sprint("bezier:fit=on,reduce=", most)).Patches
		if max(triangles, patches) > most || min(triangles, patches) < most*3/4 {
			t.Errorf("reduce=%d gives %d triangles, and %d patches", most, triangles, patches)
		}
	}
}

func TestALargeFitGivesASmoothModelNoHardEdges(t *testing.T) {
	hard := shapes.Octahedron(shapes.Random(1), 0.3)
	scene := pairOf(shapes.Globe(1, shapes.Round(0.7)), hard)
	if cracks := newLab(t).captured(scene, "pn:level=2,fit=on,reduce=40").Cracks(); cracks != nil {
		t.Errorf("%d edges crack", len(cracks))
	}
}

func TestFittedPatchesAreLitByTheirOwnNormalsOnGL(t *testing.T) {
	longtest.Skip(t)
	l, scene := newLab(t), ripples()
	onGL, onCPU := l.flipOf(scene, "bezier:fit=on"), l.flipOf(scene, "cpu:fit=on")
	if math.Abs(onGL/onCPU-1) > 0.03 {
		t.Errorf("FLIP is %g on GL, and %g on the CPU", onGL, onCPU)
	}
}

func TestTheSharedModelsFit(t *testing.T) {
	longtest.Skip(t)
	l := newLab(t)
	for _, pair := range []struct {
		coarse, detailed string
		mean, max        float64
	}{
		{"pairs/bunny_1k.obj", "pairs/bunny.obj", 4.5, 40}, {"pairs/spot_500.obj", "pairs/spot_triangulated.obj", 4.8,
			40},
	} {
		scene, unit := sharedPair(t, pair.coarse, pair.detailed)
		got := l.measured(scene, "pn-aen:level=4,fit=on")
		mean, highest := got.Error.Mean/unit, got.Error.Max/unit
		t.Logf("%s: mean %.2f, max %.1f", pair.coarse, mean, highest)
		if mean > pair.mean || highest > pair.max || got.Cracks != nil {
			t.Fail()
		}
	}

	cage := load(sharedtest.Path(t, "models/meshes/spot_control_mesh.obj"))
	cage.Subdivision = true
	for _, method := range []string{"bezier:fit=on", "n64:ucode=draw,fit=on", "n64:ucode=direct,fit=on"} {
		got, patches := l.measured(cage, method), l.prepared(cage, method).Patches
		t.Logf("%s: %d patches, %.2f px", method, patches, got.Error.MaxPx)
		if patches > 220 || got.Error.MaxPx > 0.6 || got.Cracks != nil {
			t.Fail()
		}
	}
}

func TestANormalMapChangesTheLookAndNotTheShape(t *testing.T) {
	l, scene := newLab(t), ripples()
	for _, method := range []string{"flat:level=1", "exact:reduce=200"} {
		const texels = 64 * 64
		mapped := method + ",shade=bake,map=64"
		plain, lit := l.measured(scene, method), l.measured(scene, mapped)
		if math.Abs(lit.Error.Max/plain.Error.Max-1) > 1e-3 || lit.Cracks != nil || lit.PackedBytes < 2*texels {
			t.Errorf("%s: %+v, and with a map %+v in %d bytes", method, plain.Error, lit.Error, lit.PackedBytes)
		}
		before, after := l.flipOf(scene, method), l.flipOf(scene, mapped)
		if after > 0.7*before {
			t.Errorf("%s: FLIP goes from %g to %g", method, before, after)
		}
	}
}

func TestFLIPIgnoresOverlaysAndBackground(t *testing.T) {
	l, scene := newLab(t), ripples()
	want := l.flipOf(scene, "flat:level=1")
	wide := DefaultView(scene, image.Pt(3*scene.Size.X, scene.Size.Y))
	wide.Wireframe = true
	wide.Show = gpu.ShowLevel
	result := must.Get(l.Run(t.Context(), scene, must.Get(ParseMethod("flat:level=1")), wide))
	if got := *must.Get(result.FLIP(t.Context())); math.Abs(got/want-1) > 0.02 || l.flipOf(scene, "exact") != 0 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestPackingMovesTheSurfaceALittle(t *testing.T) {
	l := newLab(t)
	for _, scene := range []*scenes.Scene{ripples(), load("torus"), load("pebble")} {
		for _, method := range []string{"pn:level=3", "bezier:level=3"} {
			plain, packed := l.measured(scene, method), l.measured(scene, method+",pack=on")
			change := math.Abs(packed.Error.Max-plain.Error.Max) / scene.Model.Bounds.Radius
			if change == 0 || change > 0.002 || len(packed.Cracks) != len(plain.Cracks) {
				t.Errorf("%s: %+v, and packed %+v", method, plain.Error, packed.Error)
			}
		}
	}
}

func TestWhatCannotBeFittedOrBakedIsSaid(t *testing.T) {
	l := newLab(t)
	for _, c := range []struct{ scene, method, want string }{
		{"pebble", "pn:fit=on", "fit=on needs a truth"},
		{"pebble", "bezier:fit=on", "fit=on needs a truth"},
		{"pebble", "flat:shade=bake", "needs a truth to bake from"},
		{"pebble", "flat:reduce=50,shade=bake,displace=0.1", "cannot light"},
		{"pebble", "exact:fit=on", "exact is the truth itself"},
		{"pebble", "exact:shade=bake", "exact is the truth itself"},
		{"torus", "bezier:fit=on", "patches already"},
	} {
		scene := load(c.scene)
		result, err := l.Prepare(t.Context(), scene, must.Get(ParseMethod(c.method)),
			DefaultView(scene, image.Pt(8, 8)))
		said := fmt.Sprint(err)
		if err == nil {
			said = fmt.Sprint(result.Warnings)
		}
		if !strings.Contains(said, c.want) {
			t.Errorf("%s on %s: got %q, want %q", c.method, c.scene, said, c.want)
		}
	}
}
