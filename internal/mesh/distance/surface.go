// Package distance measures triangles, and the points under pixels, against a detailed mesh.
package distance

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/compare"
	"tesslab/geom"
	"tesslab/internal/base/parallel"
	"tesslab/internal/mesh/bvh"
	"tesslab/internal/mesh/sampling"
)

// Surface is a detailed mesh that distances can be measured to. It is safe for concurrent use.
type Surface struct {
	mesh *geom.Mesh
	tree *bvh.Tree
}

// NewSurface indexes a mesh, which must not change afterwards.
func NewSurface(mesh *geom.Mesh) *Surface { return &Surface{mesh: mesh, tree: bvh.NewTree(mesh)} }

// Tree returns the BVH over the mesh's triangles.
func (s *Surface) Tree() *bvh.Tree { return s.tree }

// Percentiles gives the distance in pixels that a share of the area in view is within.
type Percentiles func(percent float64) float64

// Error measures drawn triangles against the mesh. The mean is from them to the mesh, by area. The maxima and the
// percentiles are the larger of both directions, so that a part which was lost counts.
func (s *Surface) Error(drawn *geom.Mesh, view geom.View) (compare.SurfaceError, Percentiles) {
	outward := hausdorffSearch{from: drawn, to: s.tree, view: &view}
	mean, ofDrawn, measurable := outward.sampleByArea()
	if !measurable {
		return compare.SurfaceError{}, ofDrawn.Percentile
	}
	outward.findMaxima()

	back := hausdorffSearch{from: s.mesh, to: bvh.NewTree(drawn), view: &view, Maxima: outward.Maxima}
	_, ofMesh, _ := back.sampleByArea()
	back.findMaxima()

	percentiles := func(percent float64) float64 { return max(ofDrawn.Percentile(percent), ofMesh.Percentile(percent)) }
	measured := back.asError()
	measured.Mean = mean
	measured.P99Px = percentiles(99)
	return measured, percentiles
}

// Uncovered returns how far the farthest of some points lies from the drawn triangles, and which it is.
func Uncovered(points []r3.Vec, drawn *geom.Mesh, view geom.View) compare.SurfaceError {
	back := hausdorffSearch{from: &geom.Mesh{Positions: points}, to: bvh.NewTree(drawn), view: &view}
	farthest := make([]sampling.Maxima, len(points)/samplesPerTask+1)
	back.parallelFor(len(points), samplesPerTask, func(w *sampler, i int) {
		for unit, value := range w.measure(points[i]) {
			farthest[i/samplesPerTask].Raise(unit, value, points[i])
		}
	})
	for _, ofTask := range farthest {
		back.Merge(ofTask)
	}
	return back.asError()
}

// Distance returns how far one pixel's point lies from the mesh, positive on the side that is seen, or NaN.
func (s *Surface) Distance(v *geom.Visible, x, y int) float32 {
	p, drawn := v.Position(x, y)
	if !drawn {
		return float32(math.NaN())
	}
	hit := s.tree.Closest(p, bvh.NoHint)
	n := v.Fragments[y*v.View.Width+x].Normal
	side := r3.Dot(r3.Sub(p, hit.Point), r3.Vec{X: float64(n[0]), Y: float64(n[1]), Z: float64(n[2])})
	return float32(math.Copysign(hit.Distance, side))
}

// Distances is Distance for every pixel.
func (s *Surface) Distances(v *geom.Visible) *compare.Field {
	const pixelsPerTask = 4096
	width, height := v.View.Width, v.View.Height
	values := make([]float32, width*height)
	parallel.For(len(values), pixelsPerTask, func(start, end int) {
		for i := start; i < end; i++ {
			values[i] = s.Distance(v, i%width, i/width)
		}
	})
	return &compare.Field{Width: width, Height: height, Values: values, Unit: "model units", Signed: true}
}
