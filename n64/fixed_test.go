package n64

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func modelSaturates(patches []geom.Patch, at Placement) bool {
	return slices.ContainsFunc(patches, func(patch geom.Patch) bool {
		for i, point := range patch {
			p := r3.Scale(at.Scale, r3.Sub(point, at.Origin))
			patch[i] = r3.Vec{X: math.RoundToEven(p.X), Y: math.RoundToEven(p.Y), Z: math.RoundToEven(p.Z)}
		}
		_, saturated := modelled(&patch)
		return saturated
	})
}

func TestAutomaticScaleOfTheArticleIsSafeAndNearlyTheLargest(t *testing.T) {
	random := shapes.Random(6)
	article := builtin("article")
	for trial := range 200 {
		roughness := math.Pow(10, -3*random.Float64())
		patches := []geom.Patch{
			shapes.Sheet(random, roughness),
			shapes.Sheet(random, roughness),
			shapes.Sheet(random, 0),
		}
		at := article.Place(patches, 0)
		if modelSaturates(patches, at) {
			t.Fatalf("trial %d saturates at %+v", trial, at)
		}
		// Rounding makes the limit ragged, by up to articleRounding either way.
		at.Scale *= 1.04
		if !modelSaturates(patches, at) {
			t.Fatalf("trial %d is still safe at %+v", trial, at)
		}
	}
}

func TestAutomaticScaleOfDirectFillsTheRangeAroundTheMiddle(t *testing.T) {
	patches := shapes.Ball()
	for p := range patches {
		for i := range patches[p] {
			patches[p][i] = r3.Add(r3.Scale(2, patches[p][i]), r3.Vec{X: 1e6})
		}
	}
	r := tessellated("direct", patches, 0)
	want := Placement{Scale: 32767.0 / 2, Origin: r3.Vec{X: 1e6}}
	if r.Placement != want || r.Warnings != nil {
		t.Errorf("got %+v and the warnings %q, want %+v", r.Placement, r.Warnings, want)
	}
	if worst := worstError(r, patches) * r.Placement.Scale; worst > 1.5 {
		t.Errorf("off by %g units", worst)
	}
}

func TestForcedScaleNeitherRecentresNorHidesSaturation(t *testing.T) {
	var near, far geom.Patch
	for i := range near {
		near[i] = r3.Vec{X: 5, Y: float64(i % 4), Z: float64(i / 4)}
		far[i] = r3.Vec{X: 400, Y: -1e300}
	}
	r := tessellated("direct", []geom.Patch{near, far}, 100)
	if got := r.Vertices[80].Position; got != [3]int16{500, 300, 300} {
		t.Errorf("the near patch ends at %v", got)
	}
	if got := r.Vertices[81].Position; got != [3]int16{32767, -32768, 0} {
		t.Errorf("the far patch starts at %v", got)
	}
	if r.Saturated != 1 || r.FirstSaturated != 1 {
		t.Errorf("%d patches saturate, from patch %d", r.Saturated, r.FirstSaturated)
	}
	wantWarning(t, r, "1 of 2 patches saturate")
}

func TestExtremeSizesArePlaced(t *testing.T) {
	for _, size := range []float64{0, 5e-324, 1e-200, 1e200, math.MaxFloat64 / 2} {
		patch := shapes.Sheet(shapes.Random(7), 0.1)
		for i := range patch {
			patch[i] = r3.Scale(size, patch[i])
		}
		for _, name := range BuiltinNames() {
			r := tessellated(name, []geom.Patch{patch}, 0)
			if off := r.Tessellation.Positions[0].X - patch[0].X; !(math.Abs(off) <= 1/r.Placement.Scale) {
				t.Errorf("%s at size %g: a corner is off by %g at scale %g", name, size, off, r.Placement.Scale)
			}
		}
	}
}

func TestBadSurfacesAndScalesAreRefused(t *testing.T) {
	with := func(value float64) *geom.Surface {
		return &geom.Surface{Patches: []geom.Patch{{}, {7: {Y: value}}}}
	}
	halfShaded := &geom.Surface{Patches: make([]geom.Patch, 2), Shading: make([]geom.Shading, 1)}
	for _, c := range []struct {
		surface *geom.Surface
		scale   float64
		want    string
	}{
		{surface: &geom.Surface{}, scale: 1, want: "no patches"},
		{surface: with(math.NaN()), want: "patch 1 has a control point that is not finite"},
		{surface: with(math.Inf(-1)), scale: 1, want: "patch 1 has a control point that is not finite"},
		{surface: halfShaded, want: "shading for 1"},
		{surface: with(1), scale: -1, want: "the scale must be"},
		{surface: with(1), scale: math.NaN(), want: "the scale must be"},
		{surface: with(1), scale: math.Inf(1), want: "the scale must be"},
	} {
		article := builtin("article")
		_, err := article.Tessellate(c.surface, c.scale)
		wantError(t, err, c.want)

		task := article.NewTask(c.surface.Patches, article.Place(c.surface.Patches, c.scale))
		if err := task.Chip.Run(task.CycleLimit()); err != nil {
			t.Errorf("the task for %q does not end: %v", c.want, err)
		}
	}
}
