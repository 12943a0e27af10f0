package lab

import (
	"context"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/scenes"
)

func TestErrorRuleKeepsItsBound(t *testing.T) {
	longtest.Skip(t)
	l, random := newLab(t), shapes.Random(2)
	for _, c := range []struct{ scene, method string }{
		{"teapot", "bezier"}, {"patch", "bezier"}, {"torus", "bezier"},
		{"barrel", "pn-aen"}, {"pebble", "pn"}, {"pebble", "phong"},
	} {
		scene := load(c.scene)
		worst := 0.0
		for range 20 {
			scene.Camera.Yaw = 360 * random.Float64()
			scene.Camera.Pitch = 120*random.Float64() - 60
			scene.Camera.Distance = 1.8 + 6*random.Float64()
			allowed := 0.4 + 3*random.Float64()*random.Float64()
			method := fmt.Sprintf("%s:error=%g,spacing=%s", c.method, allowed, spacings[random.IntN(len(spacings))])
			worst = max(worst, l.measured(scene, method).Error.MaxPx/allowed)
		}
		t.Logf("%v reaches %.2f of its bound", c, worst)
		if worst > 1 || worst < 0.3 {
			t.Fail()
		}
	}
}

func TestErrorRuleBeatsEdgeLength(t *testing.T) {
	longtest.Skip(t)
	l, scene := newLab(t), load(sharedtest.Path(t, "models/patches/teapot32.bpt"))
	byError := l.measured(scene, "bezier:error=0.5")
	pixels := 12.0
	byLength := l.measured(scene, fmt.Sprint("bezier:lod=", pixels))
	for byLength.Error.MaxPx > byError.Error.MaxPx && pixels >= 1 {
		pixels /= 1.05
		byLength = l.measured(scene, fmt.Sprint("bezier:lod=", pixels))
	}
	t.Logf("error=0.5 measures %.3f px with %d triangles; lod=%.2f needs %d",
		byError.Error.MaxPx, byError.Triangles, pixels, byLength.Triangles)
	if byError.Error.MaxPx > 0.5 || byError.Triangles > 12_000 || 2*byError.Triangles > byLength.Triangles {
		t.Fail()
	}
}

func TestErrorRuleKeepsUpWithTheBestUniformLevel(t *testing.T) {
	longtest.Skip(t)
	const allowed = 0.5
	l := newLab(t)
	for _, name := range scenes.BuiltinNames() {
		scene := load(name)
		scene.Reference = scenes.Reference{} // the rule bounds the distance from the patches
		if scene.Subdivision {
			scene.Model = &scenes.Model{Patches: must.Get(Patches(scene)), Bounds: scene.Model.Bounds}
			scene.Subdivision = false
		}
		byError := l.measured(scene, fmt.Sprint("bezier:error=", allowed))
		perSquaredLevel := l.measured(scene, "bezier:level=1").Triangles

		// Error falls with the level, so only the finest of the levels that would be much cheaper is tried.
		rival := int(math.Sqrt(float64(byError.Triangles) / 1.1 / float64(perSquaredLevel)))
		if byError.Error.MaxPx > allowed {
			t.Errorf("%s is off by %g px", name, byError.Error.MaxPx)
		}
		if rival > 0 && l.measured(scene, fmt.Sprint("bezier:level=", rival)).Error.MaxPx <= allowed {
			t.Errorf("%s takes %d triangles, and level %d would do", name, byError.Triangles, rival)
		}
	}
}

func TestErrorRuleHoldsWhereStripsAreTooLong(t *testing.T) {
	const patches, allowed = 200, 0.2
	var ribbon []geom.Patch
	var points []r3.Vec
	for p := range patches {
		var patch geom.Patch
		for i := range patch {
			along, across := float64(3*p+i%4)/patches, float64(i/4)/3
			patch[i] = r3.Vec{X: along, Y: across, Z: 0.3 * along * math.Sin(3*across+along)}
		}
		ribbon = append(ribbon, patch)
		points = append(points, patch[:]...)
	}
	scene := load("patch")
	scene.Model = &scenes.Model{Patches: ribbon, Bounds: geom.BoundingSphere(points)}

	captured := must.Get(newLab(t).prepared(scene, fmt.Sprint("bezier:error=", allowed)).Capture(context.Background()))
	measures := captured.Measure()
	trianglesOf := make([]int, patches)
	for triangle := range captured.Triangles() {
		trianglesOf[captured.Sources[captured.Indices[3*triangle]].Primitive]++
	}
	if measures.Error.MaxPx > allowed || measures.Cracks != nil || trianglesOf[0] >= trianglesOf[patches-1] {
		t.Errorf("%+v, %d cracks, and triangles by patch: %v", measures.Error, len(measures.Cracks), trianglesOf)
	}
}
