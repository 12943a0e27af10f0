package distance

import (
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/compare"
	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func rough(random *rand.Rand, quads int) *geom.Mesh {
	mesh := shapes.Grid(quads)
	for i, p := range mesh.Positions {
		mesh.Positions[i] = r3.Add(p, r3.Scale(0.15, shapes.Vector(random)))
	}
	return mesh
}

// bruteForce reads a fine lattice on every triangle: its nodes for the maximum, and beside them for the mean.
func bruteForce(from, to *geom.Mesh) (mean, highest float64) {
	const n = 30
	var area float64
	for t := range from.Triangles() {
		c := from.Corners(t)
		at := func(i, j float64) float64 {
			offset := r3.Add(r3.Scale(i/n, r3.Sub(c[1], c[0])), r3.Scale(j/n, r3.Sub(c[2], c[0])))
			return shapes.DistanceToMesh(to, r3.Add(c[0], offset))
		}
		weight := r3.Norm(r3.Triangle(c).Normal())
		for i := 0.0; i <= n; i++ {
			for j := 0.0; i+j <= n; j++ {
				highest = max(highest, at(i, j))
				if i+j < n {
					mean += weight * at(i+1.0/3, j+1.0/3)
					area += weight
				}
				if i+j+1 < n {
					mean += weight * at(i+2.0/3, j+2.0/3)
					area += weight
				}
			}
		}
	}
	return mean / area, highest
}

func TestErrorMatchesBruteForce(t *testing.T) {
	random := shapes.Random(1)
	for range 4 {
		drawn, detailed := rough(random, 2), rough(random, 4)
		mean, outward := bruteForce(drawn, detailed)
		_, back := bruteForce(detailed, drawn)
		got, _ := NewSurface(detailed).Error(drawn, geom.View{})
		if math.Abs(got.Mean/mean-1) > 0.01 || math.Abs(got.Max/max(outward, back)-1.01) > 0.015 {
			t.Errorf("got %+v, want a mean of %g and the larger of %g and %g", got, mean, outward, back)
		}
	}
}

var fromAbove = geom.View{
	Eye: r3.Vec{Z: 4}, Right: r3.Vec{X: 1}, Up: r3.Vec{Y: 1}, Back: r3.Vec{Z: 1},
	Focal: 100, Near: 0.1, Far: 10, Width: 100, Height: 100,
}

func TestALostSpikeCounts(t *testing.T) {
	const quads = 100
	spiked := shapes.Grid(quads)
	spiked.Positions[quads/2*(quads+1)+quads/2].Z = 2
	got, _ := NewSurface(spiked).Error(shapes.Grid(1), fromAbove)
	if math.Abs(got.Max-2) > 1e-6 || math.Abs(got.MaxPx-2*100/(4-2)) > 1e-4 || got.Mean > 1e-5 {
		t.Errorf("got %+v", got)
	}
	if got.At != [3]float64{0, 0, 2} {
		t.Errorf("the worst point is at %v, and not at the tip", got.At)
	}
}

func TestPercentilesCountTheAreaInViewOfEitherMesh(t *testing.T) {
	// The square's right half is lost, so a quarter of its area is over half a unit off.
	half := shapes.Grid(1)
	for i, p := range half.Positions {
		half.Positions[i].X = min(p.X, 0)
	}
	const pixelsPerUnit = 100 / 4
	got, percentiles := NewSurface(shapes.Grid(1)).Error(half, fromAbove)
	if math.Abs(percentiles(75)/pixelsPerUnit-0.5) > 0.005 || math.Abs(got.P99Px/pixelsPerUnit-0.98) > 0.005 {
		t.Errorf("75%% is within %g px, and 99%% within %g", percentiles(75), got.P99Px)
	}

	// This view sees only from x = -0.5 to 0.5.
	narrow := fromAbove
	narrow.Width = pixelsPerUnit
	if _, inView := NewSurface(shapes.Grid(1)).Error(half, narrow); math.Abs(inView(75)/pixelsPerUnit-0.25) > 0.005 {
		t.Errorf("75%% of what is in view is within %g px", inView(75))
	}
}

func TestThePeakBetweenSamplesIsFound(t *testing.T) {
	add := func(mesh *geom.Mesh, corners ...r3.Vec) {
		for _, corner := range corners {
			mesh.Indices = append(mesh.Indices, uint32(len(mesh.Positions)))
			mesh.Positions = append(mesh.Positions, corner)
		}
	}
	// A vast floor, which both meshes have, takes the samples that are spread by area.
	var drawn, detailed geom.Mesh
	floor := []r3.Vec{{Z: -10}, {X: 2000, Z: -10}, {Y: 2000, Z: -10}}
	add(&drawn, floor...)
	add(&detailed, floor...)

	// The detailed mesh touches this triangle only at its corners, so the peak is at the circumcentre, (4, 3).
	acute := []r3.Vec{{}, {X: 8}, {X: 4, Y: 8}}
	add(&drawn, acute...)
	for _, corner := range acute {
		add(&detailed, corner, r3.Add(corner, r3.Vec{Z: 0.1}), r3.Add(corner, r3.Vec{X: 0.001, Z: 0.1}))
	}
	const want = 5.0
	if got, _ := NewSurface(&detailed).Error(&drawn, geom.View{}); math.Abs(got.Max-want) > 0.01 {
		t.Errorf("got %g, want %g", got.Max, want)
	}
}

func TestAMeshIsNoDistanceFromItself(t *testing.T) {
	mesh := rough(shapes.Random(2), 9)
	surface := NewSurface(mesh)
	if got, _ := surface.Error(mesh, fromAbove); got.Max > 1e-5 {
		t.Errorf("got %+v", got)
	}
	if got, _ := surface.Error(&geom.Mesh{}, fromAbove); got != (compare.SurfaceError{}) {
		t.Errorf("nothing has the error %+v", got)
	}
}

func TestErrorDoesNotDependOnTheCores(t *testing.T) {
	random := shapes.Random(3)
	drawn, surface := rough(random, 5), NewSurface(rough(random, 50))
	want, _ := surface.Error(drawn, fromAbove)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if got, _ := surface.Error(drawn, fromAbove); got != want {
		t.Errorf("one core gives %v, and all give %v", got, want)
	}
}

func TestDistancesAreSignedTowardsTheEye(t *testing.T) {
	visible := &geom.Visible{View: fromAbove, Fragments: make([]geom.Fragment, 100*100)}
	const middle = 50*100 + 50
	visible.Fragments[middle] = geom.Fragment{Depth: 3.5, Normal: [3]float32{0, 0, 1}}
	visible.Fragments[middle+1] = geom.Fragment{Depth: 4.25, Normal: [3]float32{0, 0, 1}}
	got := NewSurface(shapes.Grid(2)).Distances(visible).Values[middle:][:3]
	if got[0] != 0.5 || got[1] != -0.25 || !math.IsNaN(float64(got[2])) {
		t.Errorf("got %v", got)
	}
}
