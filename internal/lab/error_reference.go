package lab

import (
	"tesslab/compare"
	"tesslab/geom"
	"tesslab/internal/lab/truth"
)

// Against is what a result's error is measured against.
type Against int

const (
	// OwnPatches is the model's own exact surface, for a model that is made of patches.
	OwnPatches Against = iota
	// GivenTruth is a reference, a cage's limit surface, or what the model was simplified from.
	GivenTruth
	// OwnLimit is the method's own limit surface, for a mesh with no truth. It cannot rank methods.
	OwnLimit
)

// ErrorReference is the surface that a result should lie on.
type ErrorReference struct {
	Against Against
	// Locate turns a vertex's source into a place on the surface's patches. It is nil if they are not known.
	Locate     compare.Locator
	truth      *truth.Truth
	isUncached bool // It is so large that measuring another technique evicts it from the model's cache.
}

// Index builds the search structure ahead of the first measurement, unless the reference is too large to stay cached.
// Any goroutine may call it.
func (e ErrorReference) Index() {
	if !e.isUncached {
		e.truth.Index()
	}
}

// IsIndexed reports whether a distance is quick to find.
func (e ErrorReference) IsIndexed() bool { return e.truth.IsIndexed() }

// errorReference chooses the surface to measure error against. technique gives a mesh's limit surface, and locate
// maps a vertex's source onto the model's own patches.
func (m *model) errorReference(technique geom.Technique, locate compare.Locator) ErrorReference {
	switch {
	case m.unpacked != nil:
		return m.unpacked.errorReference(technique, locate)
	case m.givenTruth != nil:
		return ErrorReference{Against: GivenTruth, truth: m.givenTruth}
	case m.Mesh == nil:
		return ErrorReference{Against: OwnPatches, Locate: locate, truth: m.ownShape()}
	}
	const mostTrianglesKept = 150_000 // about 100 MB for each technique
	isUncached := m.Mesh.Triangles() > mostTrianglesKept
	if m.limits[technique] == nil {
		if isUncached {
			clear(m.limits)
		}
		m.limits[technique] = truth.OfPatches(func() []geom.Patch { return m.Mesh.CurvedPatches(technique) })
	}
	return ErrorReference{Against: OwnLimit, Locate: locate, truth: m.limits[technique], isUncached: isUncached}
}
