package lab

import (
	"tesslab/compare"
	"tesslab/geom"
	"tesslab/gpu"
)

// Truth is the surface that a result should lie on.
type Truth struct {
	surface func() *compare.Surface
	// Locate turns a vertex's source into a place on the true patches.
	Locate compare.Locator
	// Limit is set for a mesh, which has no true surface: this is the method's own limit surface.
	Limit bool
}

func (r *Result) truth(plan drawPlan) Truth {
	return Truth{surface: plan.truth, Locate: plan.locate, Limit: r.Scene.Model.Mesh != nil}
}

// Seen is the geometry under each pixel. Unlike a Result, it can go to any goroutine.
type Seen struct {
	*geom.Visible
	Truth
}

// Seen reads back depth and normals.
func (r *Result) Seen() (seen Seen, err error) {
	err = r.onGL(func(plan drawPlan, drawing gpu.Drawing) (err error) {
		seen.Truth = r.truth(plan)
		seen.Visible, err = r.lab.context.Visible(drawing, r.Look.View)
		return err
	})
	return seen, err
}

// Distance returns the signed distance from the truth under one pixel, or NaN.
func (s Seen) Distance(x, y int) float64 {
	return float64(s.surface().Distance(s.Visible, s.Locate, x, y))
}

// Distances returns each pixel's signed distance from the truth.
func (s Seen) Distances() *compare.Field { return s.surface().Distances(s.Visible, s.Locate) }

// Output is the very triangles that are drawn, with culling off. It can go to any goroutine.
type Output struct {
	*geom.Tessellation
	Truth
	seams     func() geom.Seams
	view      geom.View
	displaced bool
}

// Output captures the triangles. It needs GL only for the methods that run there.
func (r *Result) Output() (*Output, error) {
	plan, err := r.plan()
	if err != nil {
		return nil, err
	}
	output := &Output{
		Tessellation: plan.finished,
		Truth:        r.truth(plan),
		seams:        plan.seams,
		view:         r.Look.lod(),
		displaced:    plan.tessellator.Displacement.Amount != 0,
	}
	if output.Tessellation != nil {
		return output, nil
	}
	err = r.onGL(func(_ drawPlan, drawing gpu.Drawing) (err error) {
		drawing.Tessellator.Cull = false
		output.Tessellation, err = r.lab.context.Capture(drawing)
		return err
	})
	return output, err
}

// Cracks returns the cracks, widest first.
func (o *Output) Cracks() []geom.Crack { return o.Tessellation.Cracks(o.seams()) }

// Measures is the costly figures of a result.
type Measures struct {
	Triangles int                   // with culling off
	Error     *compare.SurfaceError // nil under a height map, which leaves no surface to compare with
	Limit     bool                  // see Truth
	Cracks    []geom.Crack
}

// Measure works out error and cracks.
func (o *Output) Measure() *Measures {
	measures := &Measures{Triangles: o.Triangles(), Limit: o.Limit, Cracks: o.Cracks()}
	if !o.displaced {
		measures.Error = new(o.surface().Error(o.Tessellation, o.Locate, o.view))
	}
	return measures
}

// Measure is Output, then Measure.
func (r *Result) Measure() (*Measures, error) {
	output, err := r.Output()
	if err != nil {
		return nil, err
	}
	return output.Measure(), nil
}
