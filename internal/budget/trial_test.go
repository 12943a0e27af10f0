package budget

import (
	"image"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/lab"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/scenes"
)

func tried(t *testing.T, scene *scenes.Scene, settings lab.ViewSettings, method string) Trial {
	b := bench{lab: newLab(t), scene: scene, settings: settings}
	return must.Get(b.try(t.Context(), method, onGPU, false))
}

func TestATrialCountsItsCracks(t *testing.T) {
	const hardEdges = 12
	scene := load("barrel")
	settings := lab.DefaultView(scene, image.Pt(64, 48))
	if got := tried(t, scene, settings, "pn:level=2").Cracks; got != hardEdges {
		t.Errorf("%d edges crack, want %d", got, hardEdges)
	}
}

func TestATrialCountsAnOutlineThatIsLost(t *testing.T) {
	square := shapes.Grid(1)
	scene := load("pebble")
	scene.Model = &scenes.Model{Mesh: square, Bounds: geom.BoundingSphere(square.Positions)}
	scene.Model.Polygons = [][]uint32{{0, 1, 3, 2}}
	scene.Subdivision = true
	fromAbove := geom.Orbit{Pitch: 90, Distance: 4, FOV: 30}
	view := fromAbove.View(scene.Model.Bounds, r3.Vec{Z: 1}, 200, 150)

	// The limit's corners are at 2/3 and the middles of its sides at 11/12, all in the plane z = 0.
	want := (11.0/12 - 2.0/3) * view.Focal / view.Eye.Z
	got := tried(t, scene, lab.ViewSettings{View: view}, "cpu:level=1").ErrorPx
	if !(math.Abs(got/want-1) < 0.01) {
		t.Errorf("the error is %g px, want %g", got, want)
	}
}
