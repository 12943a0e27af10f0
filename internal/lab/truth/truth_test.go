package truth

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestAPartLeftUncoveredCountsOnlyBothWays(t *testing.T) {
	square := OfPatches(func() []geom.Patch { return []geom.Patch{shapes.Sheet(shapes.Random(0), 0)} })
	leftHalf := &geom.Tessellation{Mesh: *shapes.Grid(1)}
	for i, p := range leftHalf.Positions {
		leftHalf.Positions[i].X = min(p.X, 0)
	}
	fromAbove := geom.View{
		Eye: r3.Vec{Z: 4}, Right: r3.Vec{X: 1}, Up: r3.Vec{Y: 1}, Back: r3.Vec{Z: 1},
		Focal: 100, Near: 0.1, Far: 10, Width: 100, Height: 100,
	}
	const pixelsPerUnit, tolerance = 100 / 4, 1e-4

	// The square's right side is one unit from what is drawn.
	for bothWays, want := range map[bool]float64{false: 0, true: 1} {
		got := square.Error(leftHalf, nil, fromAbove, bothWays)
		if !(math.Abs(got.Max-want) < tolerance && math.Abs(got.MaxPx-want*pixelsPerUnit) < tolerance) {
			t.Errorf("both ways %t: got %+v, want %g units and %g pixels", bothWays, got, want, want*pixelsPerUnit)
		}
		pixels, _ := square.ErrorsPx(leftHalf, nil, fromAbove, bothWays)
		if !(math.Abs(pixels-want*pixelsPerUnit) < tolerance) {
			t.Errorf("both ways %t: ErrorsPx gives %g, want %g", bothWays, pixels, want*pixelsPerUnit)
		}
	}
}
