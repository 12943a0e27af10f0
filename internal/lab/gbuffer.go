package lab

import (
	"context"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/compare"
	"tesslab/geom"
	"tesslab/gpu"
)

// GBuffer is the geometry under each pixel. Unlike a Result, it can go to any goroutine.
type GBuffer struct {
	*geom.Visible
	ErrorReference
	OnTriangles bool // a fragment's source is on a triangle, and not on a patch
}

// GBuffer reads back depth and normals.
func (r *Result) GBuffer(ctx context.Context) (GBuffer, error) {
	return r.gBufferRows(ctx, 0, r.Settings.View.Height)
}

// PointAt returns the point of the surface under a pixel, if there is one.
func (r *Result) PointAt(ctx context.Context, x, y int) (point r3.Vec, covered bool, err error) {
	gBuffer, err := r.gBufferRows(ctx, y, 1)
	if err != nil {
		return r3.Vec{}, false, err
	}
	point, covered = gBuffer.Position(x, 0)
	return point, covered, nil
}

func (r *Result) gBufferRows(ctx context.Context, top, rows int) (gBuffer GBuffer, err error) {
	err = r.onGL(ctx, "drawing", func(plan drawPlan, drawing gpu.Drawing) (err error) {
		gBuffer.ErrorReference = plan.errorReference
		gBuffer.OnTriangles = plan.mesh != nil
		gBuffer.Visible, err = r.lab.gl.VisibleRows(drawing, r.Settings.View, top, rows)
		return err
	})
	return gBuffer, err
}

// Distance returns the signed distance from the error reference under one pixel, or NaN.
func (g GBuffer) Distance(x, y int) float64 {
	return float64(g.truth.Distance(g.Visible, g.Locate, x, y))
}

// Distances returns each pixel's signed distance from the error reference.
func (g GBuffer) Distances() *compare.Field { return g.truth.Distances(g.Visible, g.Locate) }
