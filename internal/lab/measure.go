package lab

import (
	"cmp"
	"sync"

	"tesslab/compare"
	"tesslab/geom"
	"tesslab/gpu"
)

// Output is the very triangles that are drawn, with culling off. It can go to any goroutine.
type Output struct {
	*geom.Tessellation
	Yardstick
	seams func() geom.Seams
	view  geom.View

	measurable  bool
	onTriangles bool // its sources are
}

// Output captures the triangles. It needs GL only for the methods that run there.
func (r *Result) Output() (*Output, error) { return r.output((*gpu.Context).Capture) }

// Shape is Output for measuring: it may lack normals and UVs.
func (r *Result) Shape() (*Output, error) { return r.output((*gpu.Context).CaptureShape) }

func (r *Result) output(capture func(*gpu.Context, gpu.Drawing) (*geom.Tessellation, error)) (*Output, error) {
	plan, err := r.plan()
	if err != nil {
		return nil, err
	}
	output := &Output{
		Tessellation: plan.finished,
		Yardstick:    plan.yardstick,
		seams:        plan.seams,
		view:         r.Look.lod(),
		measurable:   plan.measurable(),
		onTriangles:  plan.mesh != nil,
	}
	if output.Tessellation != nil {
		return output, nil
	}
	err = r.onGL("capturing", func(_ drawPlan, drawing gpu.Drawing) (err error) {
		drawing.Tessellator.Cull = false
		output.Tessellation, err = capture(r.lab.context, drawing)
		return err
	})
	return output, err
}

// measurable is false under a height map with no given truth, which leaves no surface to compare with.
func (p *drawPlan) measurable() bool {
	return p.yardstick.Against == GivenTruth || !p.usesSceneHeights()
}

// Cracks returns the cracks, widest first.
func (o *Output) Cracks() []geom.Crack { return o.Tessellation.Cracks(o.seams()) }

// Measures is the costly figures of a result.
type Measures struct {
	Triangles int                   // with culling off
	Error     *compare.SurfaceError // nil if there is no surface to compare with
	Against   Against
	Cracks    []geom.Crack
}

// Measure works out error and cracks.
func (o *Output) Measure() *Measures { return o.measure(func(int, int) {}) }

func (o *Output) measure(progress func(done, total int)) *Measures {
	const cracks, index, distances = 0, 1, 2
	const steps = 3
	defer progress(steps, steps)

	progress(cracks, steps)
	measures := &Measures{Triangles: o.Triangles(), Against: o.Against, Cracks: o.Cracks()}
	if o.measurable {
		progress(index, steps)
		o.truth.Index()
		progress(distances, steps)
		measures.Error = new(o.truth.Error(o.Tessellation, o.Locate, o.view, o.Against == GivenTruth))
	}
	return measures
}

func (o *Output) maxErrorPx() float64 {
	return o.truth.MaxErrorPx(o.Tessellation, o.Locate, o.view, o.Against == GivenTruth)
}

// CheckRoomToMeasure refuses a result whose Output cannot be measured in the memory that is free.
func (r *Result) CheckRoomToMeasure() error {
	plan, err := r.plan()
	if err != nil || !plan.measurable() {
		return err
	}
	return failed(r.Scene, r.Method, plan.checkRoomToMeasure())
}

// Measure is Shape, then Measure.
func (r *Result) Measure() (*Measures, error) {
	plan, err := r.plan()
	if err := cmp.Or(err, r.CheckRoomToMeasure()); err != nil {
		return nil, err
	}
	// A software driver tessellates on one core, which leaves the others free.
	var meanwhile sync.WaitGroup
	defer meanwhile.Wait()
	if plan.measurable() {
		meanwhile.Go(plan.yardstick.truth.Index)
	}

	output, err := r.Shape()
	if err != nil {
		return nil, err
	}
	return output.measure(func(done, total int) { r.lab.report("measuring "+r.Method.String(), done, total) }), nil
}
