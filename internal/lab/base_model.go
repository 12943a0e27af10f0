package lab

import (
	"context"
	"fmt"
	"sync"

	"tesslab/geom"
	"tesslab/internal/lab/truth"
	"tesslab/internal/mesh/packing"
	"tesslab/internal/mesh/simplify"
	"tesslab/scenes"
)

// The options that choose what a method starts from.
var (
	// ReduceOption is the option reduce=, which every method has.
	ReduceOption = Option{
		Key: "reduce", Help: "triangles to simplify the model to first", Default: "off",
		Words: []string{"off"}, Min: 4, Max: 20e6, Whole: true,
	}
	fitOption  = Option{Key: "fit", Help: "fit what it starts from to the truth", Default: "off", Words: offOrOn}
	packOption = Option{Key: "pack", Help: "round what is stored to 16 bits", Default: "off", Words: offOrOn}

	offOrOn     = []string{"off", "on"}
	baseOptions = []Option{ReduceOption, fitOption, packOption}
)

// Reduction is the triangles that reduce= asks for, or 0. Under fit=on, a patch method takes it for patches.
func (m Method) Reduction() int { return int(m.Number("reduce")) }

// Fits reports whether the method has fit=on.
func (m Method) Fits() bool { return m.Value(fitOption.Key) == "on" }

// IsTheTruth reports whether the method draws the true surface as it is.
func (m Method) IsTheTruth() bool {
	return m.Name == "exact" && m.Reduction() == 0 && m.Value(packOption.Key) == "off" && !m.BakesNormals()
}

// modelFor returns what a method starts from: the scene's model, simplified, fitted and packed as the method asks.
func (l *Lab) modelFor(ctx context.Context, scene *scenes.Scene, method Method) (*model, error) {
	m, err := l.modelOf(scene)
	if err != nil {
		return nil, err
	}
	switch {
	case method.Fits() && m.whyNoFit(method) == "":
		m, err = m.fittedFor(ctx, method)
		err = failed(scene, method, err)
	case method.Reduction() > 0:
		m, err = m.reducedFrom(ctx, m.shapeToReduce(method), method.Reduction())
	case method.Name == "exact" && m.givenTruth != nil:
		m = m.plain()
	}
	if err != nil {
		return nil, err
	}

	// Heights need consistently oriented faces. The vector map that plain patches bake does not.
	bakesHeights := method.Value("displace") == "bake" && m.givenTruth != nil || method.BakesNormals()
	if method.Number("displace") != 0 || bakesHeights {
		m = m.facingAlike()
	}
	if method.Value(packOption.Key) == "on" {
		m = m.packed()
	}
	return m, nil
}

// shapeToReduce is the truth for exact, which makes the plain rival, and the model itself for the others.
func (m *model) shapeToReduce(method Method) *truth.Truth {
	if method.Name == "exact" {
		return m.truthOrOwnShape()
	}
	return m.ownShape()
}

// baseWarnings are about the options that made base from the scene's model.
func (m *model) baseWarnings(base *model, method Method) (warnings []string) {
	if why := m.whyNoFit(method); method.Fits() && why != "" {
		warnings = append(warnings, "fit=on does nothing here: "+why)
	}
	most := method.Reduction()
	if most == 0 {
		return warnings
	}
	count, unit := base.Mesh.Triangles(), "triangles"
	if base.fittedPatches != nil {
		count, unit = base.patchCount(), "patches"
	}
	if count > most {
		const form = "reduce=%d stops at %d %s, as fewer would break a border, a seam or the surface"
		warnings = append(warnings, fmt.Sprintf(form, most, count, unit))
	}
	return warnings
}

// derivation is the cache key of a model that is simplified or fitted.
type derivation struct {
	of   *truth.Truth // The shape that it came from.
	most int          // The triangles or patches that were asked for, or 0.
	fitting
}

// derive returns the cached model with this key, calling create if there is none.
func (m *model) derive(key derivation, create func() (*model, error)) (*model, error) {
	const alwaysKept, mostTrianglesKept = 4, 200_000
	if kept := m.derived[key]; kept != nil {
		return kept, nil
	}
	triangles := 0
	for _, kept := range m.derived {
		triangles += kept.Mesh.Triangles()
	}
	if len(m.derived) >= alwaysKept && triangles > mostTrianglesKept {
		clear(m.derived)
	}
	made, err := create()
	if err == nil {
		m.derived[key] = made
	}
	return made, err
}

// reducedFrom returns a model of at most so many triangles, simplified from a shape.
func (m *model) reducedFrom(ctx context.Context, shape *truth.Truth, triangles int) (*model, error) {
	return m.derive(derivation{of: shape, most: triangles}, func() (*model, error) {
		mesh, err := simplify.Reduce(ctx, shape.Manifold(), triangles, m.reporter("simplifying"))
		if err != nil {
			return nil, err
		}
		return m.approximation(shape, mesh), nil
	})
}

// makePacked rounds both the mesh and the patches, as a method may store either.
func (m *model) makePacked() *model {
	shape := *m.Model
	if m.Mesh != nil {
		shape.Mesh = packing.Mesh(m.Mesh)
	}
	other := m.sibling(&shape)
	other.unpacked = m
	other.cage = m.cage
	other.fittedPatches = m.fittedPatches
	other.ownShape = m.ownShape
	other.outwards = m.outwards
	other.surface = sync.OnceValue(func() *geom.Surface { return packing.Surface(m.surface()) })
	other.facingAlike = func() *model { return m.facingAlike().packed() }
	return other
}

// stored returns a mesh that is made from the model, packed if the model is.
func (m *model) stored(mesh *geom.Mesh) *geom.Mesh {
	if m.unpacked != nil {
		return packing.Mesh(mesh)
	}
	return mesh
}
