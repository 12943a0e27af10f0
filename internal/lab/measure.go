package lab

import (
	"cmp"
	"context"
	"sync"

	"tesslab/compare"
	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/mesh/distance"
)

// Capture is the triangles that a method draws, read back with culling off. Any goroutine may use it.
type Capture struct {
	*geom.Tessellation
	ErrorReference
	seams  func() geom.Seams
	view   geom.View
	stored storage

	measurable  bool
	onTriangles bool // The vertices' sources are on triangles, and not on patches.
}

// Capture captures the triangles. It needs GL only for the methods that run there.
func (r *Result) Capture(ctx context.Context) (*Capture, error) {
	return r.capture(ctx, (*gpu.Context).Capture)
}

// CaptureShape is Capture for measuring: it may lack normals and UVs.
func (r *Result) CaptureShape(ctx context.Context) (*Capture, error) {
	return r.capture(ctx, (*gpu.Context).CaptureShape)
}

func (r *Result) capture(
	ctx context.Context, read func(*gpu.Context, gpu.Drawing) (*geom.Tessellation, error),
) (*Capture, error) {
	plan, err := r.plan(ctx)
	if err != nil {
		return nil, err
	}
	captured := &Capture{
		Tessellation:   plan.finished,
		ErrorReference: plan.errorReference,
		seams:          plan.seams,
		view:           r.Settings.lod(),
		stored:         plan.storage,
		measurable:     plan.measurable(),
		onTriangles:    plan.mesh != nil,
	}
	if captured.Tessellation != nil {
		return captured, nil
	}
	err = r.onGL(ctx, "capturing", func(_ drawPlan, drawing gpu.Drawing) (err error) {
		drawing.Tessellator.Cull = false
		captured.Tessellation, err = read(r.lab.gl, drawing)
		return err
	})
	return captured, err
}

// measurable reports whether error can be measured. A height map with no reference leaves no surface to compare with.
func (p *drawPlan) measurable() bool {
	return p.errorReference.Against == GivenTruth || !p.usesSceneHeights()
}

// Cracks returns the cracks, widest first.
func (c *Capture) Cracks() []geom.Crack { return c.Tessellation.Cracks(c.seams()) }

// PackedBytes is the size of what the method stores, as an engine would pack it.
func (c *Capture) PackedBytes() int { return c.stored.packedBytes() + c.stored.mapBytes }

// Measures is a result's error and cracks, which are costly to compute.
type Measures struct {
	Triangles   int                   // with culling off
	Error       *compare.SurfaceError // nil if there is no surface to compare with
	Against     Against
	PackedBytes int
	Cracks      []geom.Crack
}

// Measure works out error and cracks.
func (c *Capture) Measure() *Measures {
	measures, _ := c.measure(context.Background(), func(int, int) {}) // This context is never cancelled.
	return measures
}

func (c *Capture) measure(ctx context.Context, progress func(done, total int)) (*Measures, error) {
	const index, distances, steps = 0, 1, 2
	defer progress(steps, steps)

	// Cracks are counted on one core, which leaves the others free.
	measures := &Measures{Triangles: c.Triangles(), Against: c.Against, PackedBytes: c.PackedBytes()}
	var counting sync.WaitGroup
	defer counting.Wait()
	counting.Go(func() { measures.Cracks = c.Cracks() })

	if c.measurable {
		progress(index, steps)
		c.truth.Index()
		progress(distances, steps)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		measures.Error = new(c.truth.Error(c.Tessellation, c.Locate, c.view, c.Against == GivenTruth))
	}
	return measures, nil
}

// ErrorsPx returns only the errors in pixels, which is quicker than Measure: the largest, and any percentile.
func (c *Capture) ErrorsPx() (largest float64, percentiles distance.Percentiles) {
	return c.truth.ErrorsPx(c.Tessellation, c.Locate, c.view, c.Against == GivenTruth)
}

// CheckMemoryToMeasure refuses a result whose Capture cannot be measured in the memory that is free.
func (r *Result) CheckMemoryToMeasure(ctx context.Context) error {
	plan, err := r.plan(ctx)
	if err != nil || !plan.measurable() {
		return err
	}
	return failed(r.Scene, r.Method, plan.checkMemoryToMeasure())
}

// Measure captures the result's triangles, and finds their error and their cracks.
func (r *Result) Measure(ctx context.Context) (*Measures, error) {
	plan, err := r.plan(ctx)
	if err := cmp.Or(err, r.CheckMemoryToMeasure(ctx)); err != nil {
		return nil, err
	}
	// A software driver tessellates on one core, which leaves the others free.
	var meanwhile sync.WaitGroup
	defer meanwhile.Wait()
	if plan.measurable() {
		meanwhile.Go(plan.errorReference.truth.Index)
	}

	captured, err := r.CaptureShape(ctx)
	if err != nil {
		return nil, err
	}
	return captured.measure(ctx, func(done, total int) { r.lab.report("measuring "+r.Method.String(), done, total) })
}
