package direction

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestVerticesAtOnePositionMoveAsOne(t *testing.T) {
	corner, blade := r3.Vec{}, r3.Vec{X: 1}
	mesh := &geom.Mesh{
		Positions: []r3.Vec{corner, corner, blade, blade},
		Normals:   []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}, {Z: -1}},
	}
	between := r3.Vec{X: math.Sqrt(0.5), Y: math.Sqrt(0.5)}
	for i, want := range []r3.Vec{between, between, {Z: 1}, {Z: 1}} {
		if got := OfVertices(mesh)[i]; shapes.Distance(got, want) > 1e-12 {
			t.Errorf("vertex %d moves along %v, want %v", i, got, want)
		}
	}
}

func TestABlendThatNearlyCancelsFades(t *testing.T) {
	long, short := FromBlend(r3.Vec{X: 0.5}), FromBlend(r3.Vec{X: 0.125})
	if long.X != 1 || short.X != 0.5 {
		t.Errorf("got %v and %v", long, short)
	}
}
