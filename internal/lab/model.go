package lab

import (
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/lab/truth"
	"tesslab/internal/mesh/basemesh"
	"tesslab/internal/mesh/density"
	"tesslab/internal/mesh/material"
	"tesslab/internal/mesh/repair"
	"tesslab/internal/mesh/subdivision"
	"tesslab/scenes"
)

// model is a scene's model, or one that is made from it, and all that is derived from it, each part on first use.
type model struct {
	*scenes.Model
	original  *scenes.Model // The model as it was read, which supplies the materials.
	reference *scenes.Model // The detailed model that givenTruth is made from, or nil.
	up        r3.Vec
	cage      *subdivision.Cage // Set if the polygons are a subdivision cage.
	// givenTruth is the reference, the cage's limit, or what the model was simplified from. It may be nil.
	givenTruth    *truth.Truth
	fittedPatches *geom.Surface // Set if patches were fitted to the mesh's faces.
	unpacked      *model        // The model that this one was rounded from, or nil.

	mesh           func() *geom.Mesh    // The model's mesh, with UVs generated if it has none.
	surface        func() *geom.Surface // its patches, fitted ones, its cage's, or its mesh's PN-AEN surface
	ownShape       func() *truth.Truth  // its patches, its cage's limit, or its triangles
	patchSeams     func() geom.Seams
	patchJunctions func() int
	unmappedShare  func() float64
	facingAlike    func() *model // The model with all its faces oriented alike, for displacement and culling.
	packed         func() *model
	plain          func() *model // givenTruth as a mesh
	highestDensity func() float64
	outwards       func() float64 // -1 if the normals point in, else 1

	cut      *basemesh.Base // The latest base mesh, with cutQuads quads along a patch.
	cutQuads int
	limits   map[geom.Technique]*truth.Truth // The mesh's limit surface under each technique.
	derived  map[derivation]*model

	painted     []material.PrimitiveMaterial // A material for each patch.
	paintedFrom *material.Library

	// These are shared with the models that are simplified from this one.
	inputs   *inputCache
	progress func(stage string, done, total int)
}

func newModel(loaded *scenes.Model) *model {
	m := &model{Model: loaded, derived: map[derivation]*model{}, limits: map[geom.Technique]*truth.Truth{}}
	m.mesh = sync.OnceValue(func() *geom.Mesh { return withUVs(m.Mesh, m.up) })
	m.surface = sync.OnceValue(m.makeSurface)
	m.ownShape = sync.OnceValue(m.makeOwnShape)
	m.patchSeams = sync.OnceValue(func() geom.Seams { return geom.PatchSeams(m.surface().Patches) })
	m.patchJunctions = sync.OnceValue(m.countPatchJunctions)
	m.unmappedShare = sync.OnceValue(m.findUnmappedShare)
	m.facingAlike = sync.OnceValue(m.makeFacingAlike)
	m.packed = sync.OnceValue(m.makePacked)
	m.plain = sync.OnceValue(func() *model { return m.approximation(m.givenTruth, m.givenTruth.Mesh()) })
	m.highestDensity = sync.OnceValue(m.findHighestDensity)
	m.outwards = sync.OnceValue(m.findOutwards)
	return m
}

func newSceneModel(scene *scenes.Scene) (*model, error) {
	repaired := *scene.Model
	if mesh := repaired.Mesh; mesh != nil && !scene.Subdivision {
		repaired.Mesh = repair.CloseJunctions(mesh, geom.MeshSeams(mesh))
	}
	m := newModel(&repaired)
	m.original = scene.Model
	m.reference = scene.Reference.Model
	m.up = scene.Up
	m.inputs = new(inputCache)
	if scene.Subdivision {
		cage, err := subdivision.NewCage(repair.CloseCage(m.Mesh, m.Polygons))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", scene.Name, err)
		}
		m.cage = cage
		m.givenTruth = m.ownShape()
	}
	if m.reference != nil {
		m.givenTruth = newModel(m.reference).ownShape()
	}
	return m, nil
}

func (m *model) makeSurface() *geom.Surface {
	switch {
	case m.fittedPatches != nil:
		return m.fittedPatches
	case m.cage != nil:
		return m.cage.Patches()
	case m.Mesh != nil:
		return m.mesh().Surface(geom.PNAEN)
	}
	return &geom.Surface{Patches: m.Patches}
}

func (m *model) makeOwnShape() *truth.Truth {
	switch {
	case m.cage != nil:
		return truth.OfCage(m.cage)
	case m.Mesh != nil:
		return truth.OfMesh(m.Mesh)
	}
	return truth.OfPatches(func() []geom.Patch { return m.Patches })
}

// truthOrOwnShape is what the model stands for, or else its own shape.
func (m *model) truthOrOwnShape() *truth.Truth {
	if m.givenTruth != nil {
		return m.givenTruth
	}
	return m.ownShape()
}

// sibling returns a model of another shape, in the same scene.
func (m *model) sibling(shape *scenes.Model) *model {
	other := newModel(shape)
	other.original = m.original
	other.reference = m.reference
	other.up = m.up
	other.givenTruth = m.givenTruth
	other.inputs = m.inputs
	other.progress = m.progress
	return other
}

// approximation wraps a mesh that was made from shape as a model, with the same true surface as m.
func (m *model) approximation(shape *truth.Truth, mesh *geom.Mesh) *model {
	other := m.sibling(&scenes.Model{Mesh: mesh, Bounds: m.Bounds})
	other.givenTruth = m.truthOrOwnShape()
	if m.reference != nil && shape == m.givenTruth {
		other.original = m.reference
	}
	return other
}

func (m *model) makeFacingAlike() *model {
	turned := *m.Model
	switch {
	case m.cage != nil:
		return m
	case m.Mesh != nil:
		turned.Mesh = repair.MeshFacingAlike(m.Mesh, m.outwards())
	default:
		turned.Patches = repair.PatchesFacingAlike(m.Patches, m.outwards())
	}
	if turned.Mesh == m.Mesh && turned.Patches == nil {
		return m
	}
	other := m.sibling(&turned)
	other.outwards = m.outwards
	other.facingAlike = func() *model { return other }
	return other
}

func (m *model) countPatchJunctions() int {
	if m.Mesh != nil {
		return 0
	}
	return repair.PatchJunctions(m.Patches, m.patchSeams(), m.Bounds)
}

func (m *model) reporter(stage string) func(done, total int) {
	return func(done, total int) { m.progress(stage, done, total) }
}

// input returns this model's cached glInput of that name, calling create if there is none.
func (m *model) input(name string, create func() (*glInput, error)) (*glInput, error) {
	return m.inputs.get(inputKey{model: m, name: name}, create)
}

func (m *model) findHighestDensity() (highest float64) {
	for _, levels := range density.Patches(m.surface().Patches, m.patchSeams()) {
		highest = max(highest, slices.Max(levels.Edges[:]))
	}
	return highest
}

// patchCount returns the number of patches in surface, without building them for a mesh.
func (m *model) patchCount() int {
	if m.Mesh != nil && m.cage == nil && m.fittedPatches == nil {
		return m.Mesh.Triangles()
	}
	return len(m.surface().Patches)
}

// findOutwards returns -1 if the model's normals point in, and otherwise 1, so that a positive displacement always
// swells it. An open sheet has no inside, and gets 1.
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
