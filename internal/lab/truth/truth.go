// Package truth holds the true surface that a model approximates, and measures tessellations against it.
package truth

import (
	"math"
	"sync"
	"sync/atomic"

	"tesslab/compare"
	"tesslab/geom"
	"tesslab/internal/mesh/bvh"
	"tesslab/internal/mesh/distance"
	"tesslab/internal/mesh/repair"
	"tesslab/internal/mesh/sampling"
	"tesslab/internal/mesh/subdivision"
)

// Truth is a ground-truth surface: exact patches or a detailed mesh. Its parts are made on first use, and any
// goroutine may use it.
type Truth struct {
	patches  func() *compare.Surface // nil for a mesh
	mesh     func() *geom.Mesh
	manifold func() *geom.Mesh
	meshed   func() *distance.Surface
	indexed  atomic.Bool
}

func newTruth(patches func() []geom.Patch, mesh func() *geom.Mesh) *Truth {
	t := &Truth{mesh: sync.OnceValue(mesh)}
	t.manifold = t.mesh
	t.meshed = sync.OnceValue(func() *distance.Surface { return distance.NewSurface(t.mesh()) })
	if patches != nil {
		t.patches = sync.OnceValue(func() *compare.Surface { return compare.NewSurface(patches()) })
	}
	return t
}

// OfMesh takes a mesh's own triangles to be the truth.
func OfMesh(mesh *geom.Mesh) *Truth {
	t := newTruth(nil, func() *geom.Mesh { return mesh })
	t.manifold = sync.OnceValue(func() *geom.Mesh { return repair.Manifold(mesh) })
	return t
}

// OfCage is a cage's limit surface.
func OfCage(cage *subdivision.Cage) *Truth { return newTruth(cage.Limit, cage.Mesh) }

// OfPatches takes some patches to be the truth. It calls patches only when they are needed.
func OfPatches(patches func() []geom.Patch) *Truth {
	return newTruth(patches, func() *geom.Mesh {
		const fineTriangles = 200_000
		surface := geom.Surface{Patches: patches()}
		level := max(int(math.Sqrt(fineTriangles/2/float64(len(surface.Patches)))), 1)
		grid, _, _ := surface.Tessellate(geom.Direct, level) // Direct takes any level
		// Each patch has the whole square for UVs, and their seams would only hold up the simplifier.
		grid.UVs = nil
		return &grid.Mesh
	})
}

// Mesh returns the truth as triangles with normals. A smooth surface is finely tessellated for this.
func (t *Truth) Mesh() *geom.Mesh { return t.mesh() }

// Manifold is Mesh without the doubled faces and mixed winding that would stop a simplifier.
func (t *Truth) Manifold() *geom.Mesh { return t.manifold() }

// Tree returns a bounding volume hierarchy over the triangles of Mesh.
func (t *Truth) Tree() *bvh.Tree { return t.meshed().Tree() }

// Index builds the search structure that distance queries need. Otherwise the first measurement builds it.
func (t *Truth) Index() {
	if t.patches == nil {
		t.meshed()
	} else {
		t.patches()
	}
	t.indexed.Store(true)
}

// IsIndexed reports whether Index has run.
func (t *Truth) IsIndexed() bool { return t.indexed.Load() }

// Error measures how far some triangles are from the truth. Against a mesh, the maxima are taken in both directions,
// and locate is unused. Against patches, bothWays asks for the same, for triangles that may miss a part of them.
func (t *Truth) Error(
	drawn *geom.Tessellation, locate compare.Locator, view geom.View, bothWays bool,
) compare.SurfaceError {
	if t.patches == nil {
		measured, _ := t.meshed().Error(&drawn.Mesh, view)
		return measured
	}
	measured := t.patches().Error(drawn, locate, view)
	if bothWays {
		uncovered := distance.Uncovered(t.mesh().Positions, &drawn.Mesh, view)
		if uncovered.MaxPx > measured.MaxPx {
			measured.MaxPx, measured.At = uncovered.MaxPx, uncovered.At
		}
		measured.Max = max(measured.Max, uncovered.Max)
	}
	return measured
}

// ErrorsPx returns only the errors in pixels, which is quicker than Error: the largest, and any percentile.
func (t *Truth) ErrorsPx(
	drawn *geom.Tessellation, locate compare.Locator, view geom.View, bothWays bool,
) (largest float64, percentiles distance.Percentiles) {
	if t.patches == nil {
		measured, percentiles := t.meshed().Error(&drawn.Mesh, view)
		return measured.MaxPx, percentiles
	}
	largest = t.patches().MaxErrorPx(drawn, locate, view)
	if bothWays {
		largest = max(largest, distance.Uncovered(t.mesh().Positions, &drawn.Mesh, view).MaxPx)
	}
	samples := sampling.Distribution(t.patches().SampleErrorsPx(drawn, locate, view))
	return largest, func(percent float64) float64 { return min(samples.Percentile(percent), largest) }
}

// Distance returns the signed distance under one pixel, or NaN.
func (t *Truth) Distance(v *geom.Visible, locate compare.Locator, x, y int) float32 {
	if t.patches == nil {
		return t.meshed().Distance(v, x, y)
	}
	return t.patches().Distance(v, locate, x, y)
}

// Distances is Distance for every pixel.
func (t *Truth) Distances(v *geom.Visible, locate compare.Locator) *compare.Field {
	if t.patches == nil {
		return t.meshed().Distances(v)
	}
	return t.patches().Distances(v, locate)
}
