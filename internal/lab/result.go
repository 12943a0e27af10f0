package lab

import (
	"fmt"
	"slices"

	"tesslab/compare"
	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/figure/canvas"
	"tesslab/n64"
	"tesslab/scenes"
)

// Result is a method on a scene, under one look.
type Result struct {
	Scene       *scenes.Scene
	Method      Method
	Look        Look
	N64         *n64.Result // if the RSP made it
	Cost        *geom.Cost  // if one of the article's algorithms did
	Warnings    []string
	gpu.Picture // set by Draw

	lab *Lab
}

// Prepare does the work that needs no GL.
func (l *Lab) Prepare(scene *scenes.Scene, method Method, look Look) (*Result, error) {
	p, err := l.plan(scene, method, look.lod())
	if err != nil {
		return nil, err
	}
	return &Result{Scene: scene, Method: method, Look: look, N64: p.n64, Cost: p.cost, Warnings: slices.Clip(p.warnings), lab: l}, nil
}

// Run is Prepare and Draw.
func (l *Lab) Run(scene *scenes.Scene, method Method, look Look) (*Result, error) {
	r, err := l.Prepare(scene, method, look)
	if err != nil {
		return nil, err
	}
	return r, r.Draw()
}

// onGL plans again, which is cheap, as the lab may have let go of this result's geometry.
func (r *Result) onGL(use func(plan, gpu.Drawing) error) error {
	p, err := r.lab.plan(r.Scene, r.Method, r.Look.lod())
	if err != nil {
		return err
	}
	if _, err := r.lab.GL(); err != nil {
		return err
	}
	drawing, err := r.lab.drawing(r.Scene, p, r.Look.lod())
	if err == nil {
		err = use(p, drawing)
	}
	return failed(r.Scene, r.Method, err)
}

// Draw takes the picture. A second call times it without the driver's first compile.
func (r *Result) Draw() error {
	return r.onGL(func(p plan, d gpu.Drawing) (err error) {
		look, light := &r.Look, r.Scene.Light
		r.Picture, err = r.lab.context.Draw(d, gpu.Shot{
			View: look.View, Light: lightDirection(light), Ambient: light.Ambient, Background: canvas.Background,
			Show: look.Show, Wireframe: look.Wireframe, Console: p.console, Draft: look.Draft, Lines: look.Lines,
		})
		return err
	})
}

// CheckLevels adds a warning if the driver's top level falls short of what the method asks for.
func (r *Result) CheckLevels() error {
	if !r.Method.Has("error") && !r.Method.Has("lod") {
		return nil
	}
	return r.onGL(func(_ plan, d gpu.Drawing) error {
		short, err := r.lab.context.TooFine(d)
		if short > 0 {
			r.Warnings = append(r.Warnings, fmt.Sprintf("%s cannot be reached on %d primitives: they need more than the driver's top level, %d",
				r.Method, short, r.lab.context.Driver().MaxLevel))
		}
		return err
	})
}

// Truth is the surface that a result should lie on.
type Truth struct {
	surface func() *compare.Surface
	// Locate turns a vertex's source into a place on the true patches.
	Locate compare.Locator
	// Limit is set for a mesh, which has no true surface: this is the method's own limit surface.
	Limit bool
}

func (r *Result) truth(p plan) Truth { return Truth{p.truth, p.locate, r.Scene.Model.Mesh != nil} }

// Seen is the geometry under each pixel. Unlike a Result, it can go to any goroutine.
type Seen struct {
	*geom.Visible
	Truth
}

// Distance returns the signed distance from the truth under one pixel, or NaN.
func (s Seen) Distance(x, y int) float64 {
	return float64(s.surface().Distance(s.Visible, s.Locate, x, y))
}

// Distances returns each pixel's signed distance from the truth.
func (s Seen) Distances() *compare.Field { return s.surface().Distances(s.Visible, s.Locate) }

// Seen reads back depth and normals.
func (r *Result) Seen() (seen Seen, err error) {
	err = r.onGL(func(p plan, d gpu.Drawing) (err error) {
		seen.Truth = r.truth(p)
		seen.Visible, err = r.lab.context.Visible(d, r.Look.View)
		return err
	})
	return seen, err
}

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
	p, err := r.lab.plan(r.Scene, r.Method, r.Look.lod())
	if err != nil {
		return nil, err
	}
	o := &Output{p.finished, r.truth(p), p.seams, r.Look.lod(), p.tessellator.Displacement.Amount != 0}
	if o.Tessellation == nil {
		err = r.onGL(func(_ plan, d gpu.Drawing) (err error) {
			d.Tessellator.Cull = false
			o.Tessellation, err = r.lab.context.Capture(d)
			return err
		})
	}
	return o, err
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
	m := &Measures{Triangles: o.Triangles(), Limit: o.Limit, Cracks: o.Cracks()}
	if !o.displaced {
		measured := o.surface().Error(o.Tessellation, o.Locate, o.view)
		m.Error = &measured
	}
	return m
}

// Measure is Output, then Measure.
func (r *Result) Measure() (*Measures, error) {
	output, err := r.Output()
	if err != nil {
		return nil, err
	}
	return output.Measure(), nil
}

// CrackLines returns the overlay that shows cracks.
func CrackLines(cracks []geom.Crack, width float64) gpu.Lines {
	lines := gpu.Lines{Colour: canvas.Danger, Width: width}
	for _, crack := range cracks {
		lines.Segments = append(lines.Segments, crack.Open...)
	}
	return lines
}
