package lab

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/compare"
	"tesslab/geom"
	"tesslab/internal/lab/density"
	"tesslab/scenes"
)

// model is a scene's model and all that is derived from it, each part on first use.
type model struct {
	*scenes.Model
	mesh       func() *geom.Mesh    // the model's, with UVs
	surface    func() *geom.Surface // the model's patches, or its mesh's PN-AEN surface
	patchSeams func() geom.Seams
	density    func() float64 // the highest of any patch
	outwards   func() float64 // -1 if the normals point in, else 1
	truths     [geom.PNAEN + 1]func() *compare.Surface

	inputs []keptInput // the latest used is last
}

type keptInput struct {
	key string
	*input
}

func newModel(loaded *scenes.Model) *model {
	m := &model{Model: loaded}
	m.mesh = sync.OnceValue(func() *geom.Mesh { return withUVs(m.Mesh) })
	m.surface = sync.OnceValue(func() *geom.Surface {
		if m.Mesh != nil {
			return m.mesh().Surface(geom.PNAEN)
		}
		return &geom.Surface{Patches: m.Patches}
	})
	m.patchSeams = sync.OnceValue(func() geom.Seams { return geom.PatchSeams(m.surface().Patches) })
	m.density = sync.OnceValue(func() (highest float64) {
		for _, levels := range density.Patches(m.surface().Patches) {
			highest = max(highest, slices.Max(levels.Edges[:]))
		}
		return highest
	})
	m.outwards = sync.OnceValue(m.findOutwards)
	for technique := range geom.Technique(len(m.truths)) {
		m.truths[technique] = sync.OnceValue(func() *compare.Surface {
			if technique == geom.PNAEN {
				return compare.NewSurface(m.surface().Patches)
			}
			return compare.NewSurface(m.Mesh.Surface(technique).Patches)
		})
	}
	return m
}

// truth is what error is measured against: the model's patches, or else the limit surface that
// a technique gives its mesh.
func (m *model) truth(technique geom.Technique) func() *compare.Surface { return m.truths[technique] }

func (m *model) primitives() int {
	if m.Mesh != nil {
		return m.Mesh.Triangles()
	}
	return len(m.Patches)
}

func (m *model) planOnPatches(in *input) plan { return plan{input: in, truth: m.truth(geom.PNAEN)} }

// Enough inputs are kept for a grid of all methods, unless they are large.
const (
	keptInputs   = 12
	keptVertices = 8_000_000
)

// input returns what key names, making it unless it is kept.
func (m *model) input(key string, create func() (*input, error)) (*input, error) {
	if i := slices.IndexFunc(m.inputs, func(k keptInput) bool { return k.key == key }); i >= 0 {
		kept := m.inputs[i]
		m.inputs = append(slices.Delete(m.inputs, i, i+1), kept)
		return kept.input, nil
	}
	in, err := create()
	if err != nil {
		return nil, err
	}
	m.inputs = append(m.inputs, keptInput{key, in})
	vertices := 0
	for _, kept := range m.inputs {
		vertices += kept.vertices()
	}
	for len(m.inputs) > keptInputs || len(m.inputs) > 2 && vertices > keptVertices {
		vertices -= m.inputs[0].vertices()
		m.inputs[0].release()
		m.inputs = slices.Delete(m.inputs, 0, 1)
	}
	return in, nil
}

func (m *model) release() {
	for _, kept := range m.inputs {
		kept.release()
	}
	m.inputs = nil
}

// findOutwards lets a positive displacement swell a model whose faces point in.
// A sheet, which has no inside, keeps its normals.
func (m *model) findOutwards() float64 {
	mesh := m.Mesh
	if mesh == nil {
		grid, _, _ := m.surface().Tessellate(geom.Direct, 4) // Direct takes any level
		mesh = &grid.Mesh
	}
	var flux, most float64
	for t := range mesh.Triangles() {
		corners := r3.Triangle(mesh.Corners(t))
		area, away := r3.Norm(corners.Normal()), r3.Sub(corners.Centroid(), m.Bounds.Centre)
		flux += area * r3.Dot(mesh.Normals[mesh.Indices[3*t]], away)
		most += area * r3.Norm(away)
	}
	if flux < -0.3*most {
		return -1
	}
	return 1
}

// withUVs gives a mesh that has none a planar projection along its thinnest axis, which has no
// seams and is right for terrain.
func withUVs(mesh *geom.Mesh) *geom.Mesh {
	if mesh.UVs != nil {
		return mesh
	}
	box, axis := geom.Bounds(mesh.Positions), thinnestAxis(mesh)
	flatten := func(p r3.Vec) r2.Vec { return [3]r2.Vec{{X: p.Z, Y: p.Y}, {X: p.X, Y: p.Z}, {X: p.X, Y: p.Y}}[axis] }
	size := flatten(box.Size())
	mapped := *mesh
	mapped.UVs = make([]r2.Vec, len(mesh.Positions))
	for i, p := range mesh.Positions {
		mapped.UVs[i] = r2.Scale(1/max(size.X, size.Y), flatten(r3.Sub(p, box.Min)))
	}
	return &mapped
}

func thinnestAxis(mesh *geom.Mesh) int {
	size := geom.Bounds(mesh.Positions).Size()
	sizes := []float64{size.X, size.Y, size.Z}
	return slices.Index(sizes, slices.Min(sizes))
}
