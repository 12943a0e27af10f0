package cubic

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestTwistedCubicGetsItsControlPoints(t *testing.T) {
	var points [4]r3.Vec
	for i := range points {
		x := float64(i) / 3
		points[i] = r3.Vec{X: x, Y: x * x, Z: x * x * x}
	}
	want := geom.Curve{{}, {X: 1.0 / 3}, {X: 2.0 / 3, Y: 1.0 / 3}, {X: 1, Y: 1, Z: 1}}
	for i, got := range ThroughThirds(points) {
		if shapes.Distance(got, want[i]) > 1e-14 {
			t.Errorf("control point %d is %v, want %v", i, got, want[i])
		}
	}
}

func TestReversedPointsGiveTheSameBits(t *testing.T) {
	random := shapes.Random(1)
	for range 100 {
		var points [4]r3.Vec
		for i := range points {
			points[i] = shapes.Vector(random)
		}
		want := ThroughThirds(points)
		slices.Reverse(want[:])
		slices.Reverse(points[:])
		if got := ThroughThirds(points); got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestEqualPointsStayOnePoint(t *testing.T) {
	p := r3.Vec{X: 0.1, Y: -7.3, Z: 1e9 / 7}
	if got := ThroughThirds([4]r3.Vec{p, p, p, p}); got != (geom.Curve{p, p, p, p}) {
		t.Errorf("got %v, want %v four times", got, p)
	}
}
