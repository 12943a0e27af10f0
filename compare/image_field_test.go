package compare

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestStatsAndRangeGoBySize(t *testing.T) {
	f := &Field{Values: []float32{noValue}}
	for i := range 100 {
		f.Values = append(f.Values, -float32(i))
	}
	s := f.Stats()
	if s.Pixels != 100 || s.Mean != 49.5 || s.P95 != 94 || s.Max != 99 || s.Histogram[31] != 4 {
		t.Errorf("got %+v", s)
	}
	if got := f.Range(); got != 100 {
		t.Errorf("the range is %g", got)
	}
}

func TestAnInfiniteValueIsTheLargest(t *testing.T) {
	f := &Field{Values: []float32{1, float32(math.Inf(-1))}}
	if got := f.Range(); got < math.MaxFloat32 {
		t.Errorf("the range is %g", got)
	}
	if s := f.Stats(); !math.IsInf(s.Max, 1) || s.Histogram[0] != 1 || s.Histogram[31] != 1 {
		t.Errorf("got %+v", s)
	}
}

func TestGeometryFields(t *testing.T) {
	view := geom.View{Width: 3, Height: 1}
	a := &geom.Visible{View: view, Fragments: make([]geom.Fragment, view.Width)}
	b := &geom.Visible{View: view, Fragments: make([]geom.Fragment, view.Width)}
	a.Fragments[0] = geom.Fragment{Depth: 2, Normal: [3]float32{1, 0, 0}}
	b.Fragments[0] = geom.Fragment{Depth: 3, Normal: [3]float32{0, 1, 0}}
	b.Fragments[1] = geom.Fragment{Depth: 0.1}

	got := fmt.Sprint(Depth(a, b).Values, Normal(a, b).Values, Silhouette(a, b).Values)
	if got != "[1 NaN NaN] [90 NaN NaN] [0 -1 NaN]" {
		t.Error(got)
	}
}

func TestDistancesAreSignedByTheSideSeen(t *testing.T) {
	seen := &geom.Visible{View: fromAbove(2, 2)}
	for _, depth := range []float32{1.75, 2.5, 0, 2} {
		seen.Fragments = append(seen.Fragments, geom.Fragment{Depth: depth, Normal: [3]float32{0, 0, 1}})
	}
	for seed := range uint64(4) {
		floor := shapes.Shuffled(shapes.Random(seed), graph([4]float64{}, [4]float64{}))
		distances := NewSurface(floor).Distances(seen, nil)
		if got := fmt.Sprintf("%.4f", distances.Values[:3]); got != "[0.2500 -0.5000 NaN]" {
			t.Error(got)
		}
	}
}

func TestNearestFindsOtherPatches(t *testing.T) {
	random := shapes.Random(2)
	ball := NewSurface(shapes.Ball()).newProjector(nil)
	for range 300 {
		p := r3.Scale(1.5, shapes.Vector(random))
		if got := length(ball.offset(p, geom.Source{})); math.Abs(got-math.Abs(r3.Norm(p)-1)) > 1e-3 {
			t.Errorf("%v is %g from the unit ball", p, got)
		}
	}
}
