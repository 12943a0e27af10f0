package lab

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/compare"
	"tesslab/geom"
	"tesslab/internal/lab/density"
	"tesslab/scenes"
)

// model is a scene's model and all that is derived from it, each part on first use.
type model struct {
	*scenes.Model
	mesh           func() *geom.Mesh    // the model's, with UVs
	surface        func() *geom.Surface // the model's patches, or its mesh's PN-AEN surface
	patchSeams     func() geom.Seams
	highestDensity func() float64
	outwards       func() float64 // -1 if the normals point in, else 1
	// limitSurfaces has what each technique makes of the mesh. PN-AEN's place holds surface.
	limitSurfaces [geom.PNAEN + 1]func() *compare.Surface

	inputs inputCache
}

func newModel(loaded *scenes.Model) *model {
	m := &model{Model: loaded}
	m.mesh = sync.OnceValue(func() *geom.Mesh { return withUVs(m.Mesh) })
	m.surface = sync.OnceValue(m.makeSurface)
	m.patchSeams = sync.OnceValue(func() geom.Seams { return geom.PatchSeams(m.surface().Patches) })
	m.highestDensity = sync.OnceValue(m.findHighestDensity)
	m.outwards = sync.OnceValue(m.findOutwards)
	for technique := range geom.Technique(len(m.limitSurfaces)) {
		m.limitSurfaces[technique] = sync.OnceValue(func() *compare.Surface { return m.makeLimitSurface(technique) })
	}
	return m
}

func (m *model) makeSurface() *geom.Surface {
	if m.Mesh != nil {
		return m.mesh().Surface(geom.PNAEN)
	}
	return &geom.Surface{Patches: m.Patches}
}

func (m *model) makeLimitSurface(technique geom.Technique) *compare.Surface {
	if technique == geom.PNAEN {
		return compare.NewSurface(m.surface().Patches)
	}
	return compare.NewSurface(m.Mesh.Surface(technique).Patches)
}

func (m *model) findHighestDensity() (highest float64) {
	for _, levels := range density.Patches(m.surface().Patches, m.patchSeams()) {
		highest = max(highest, slices.Max(levels.Edges[:]))
	}
	return highest
}

func (m *model) primitives() int {
	if m.Mesh != nil {
		return m.Mesh.Triangles()
	}
	return len(m.Patches)
}

// planOnPatches plans to draw an input that stands for the model's surface.
func (m *model) planOnPatches(input *glInput) drawPlan {
	return drawPlan{glInput: input, truth: m.limitSurfaces[geom.PNAEN]}
}

// findOutwards lets a positive displacement swell a model whose faces point in.
// A sheet, which has no inside, keeps its normals.
func (m *model) findOutwards() float64 {
	const (
		roughLevel   = 4
		inwardEnough = 0.3 // of the flux of a sphere that faces in
	)
	mesh := m.Mesh
	if mesh == nil {
		grid, _, _ := m.surface().Tessellate(geom.Direct, roughLevel) // Direct takes any level
		mesh = &grid.Mesh
	}

	var flux, most float64
	for t := range mesh.Triangles() {
		corners := r3.Triangle(mesh.Corners(t))
		area := r3.Norm(corners.Normal())
		away := r3.Sub(corners.Centroid(), m.Bounds.Centre)
		flux += area * r3.Dot(mesh.Normals[mesh.Indices[3*t]], away)
		most += area * r3.Norm(away)
	}
	if flux < -inwardEnough*most {
		return -1
	}
	return 1
}
