package scenes

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/suggest"
	"tesslab/scenes/internal/formats"
)

// Reference is the detailed model that a scene's model stands for, in the same coordinates.
type Reference struct {
	Source string // a path or a built-in name; "" if there is none, or it came with a built-in scene
	Model  *Model // nil if there is none
}

// What a mesh's polygons can be taken for.
const (
	SurfacePolygons    = "polygons"    // the shape itself
	SurfaceSubdivision = "subdivision" // a Catmull-Clark cage
)

// SetSurface takes one of the Surface constants, in any case.
func (s *Scene) SetSurface(name string) error {
	switch strings.ToLower(name) {
	case SurfacePolygons:
		s.Subdivision = false
	case SurfaceSubdivision:
		if s.Model.Mesh == nil {
			return fmt.Errorf("%s is patches, and only a mesh can be a subdivision cage", s.Name)
		}
		s.Subdivision = true
	default:
		known := []string{SurfacePolygons, SurfaceSubdivision}
		return fmt.Errorf("there is no surface %q%s", name, suggest.Choices(name, known))
	}
	return nil
}

// LoadReference reads a model file, or takes a built-in scene's model, as the reference. "" leaves none.
func (s *Scene) LoadReference(nameOrPath string, options Options) error {
	if nameOrPath == "" {
		s.Reference = Reference{}
		return nil
	}
	detailed, err := loadBareModel(nameOrPath, options)
	if err != nil {
		return fmt.Errorf("the reference: %w", err)
	}
	s.Reference = Reference{Source: nameOrPath, Model: detailed.Model}
	s.Files = slices.Concat(s.Files, detailed.Files)
	s.Warnings = slices.Concat(s.Warnings, detailed.Warnings)
	if mismatch := mismatchOf(s.Model, detailed.Model); mismatch != "" {
		s.Warnings = append(s.Warnings, fmt.Sprintf("the reference %s %s, so errors will mean little; "+
			"export both in the same coordinates", nameOrPath, mismatch))
	}
	return nil
}

// loadBareModel is like Load, but takes only a built-in name or a model file, and no scene file.
func loadBareModel(nameOrPath string, options Options) (*Scene, error) {
	if isBuiltin(nameOrPath) {
		return loadBuiltin(nameOrPath), nil
	}
	data, err := formats.ReadFile(nameOrPath)
	if err != nil {
		return nil, suggestBuiltin(nameOrPath, err)
	}
	return loadModel(nameOrPath, data, options)
}

// mismatchOf says how a reference is plainly not where a model is, or returns "".
func mismatchOf(model, reference *Model) string {
	const allowed = 0.15 // of the smaller box's diagonal
	own, theirs := geom.Bounds(model.samples(cellsForUp)), geom.Bounds(reference.samples(cellsForUp))
	ownSize, theirSize := r3.Norm(own.Size()), r3.Norm(theirs.Size())
	slack := allowed * min(ownSize, theirSize)
	apart := r3.Norm(r3.Sub(own.Center(), theirs.Center()))
	switch {
	case max(ownSize, theirSize)-min(ownSize, theirSize) > 2*slack:
		return fmt.Sprintf("is %.3g times the model's size", theirSize/ownSize)
	case apart > slack:
		return fmt.Sprintf("lies %.3g from the model, whose size is %.3g", apart, ownSize)
	case r3.Norm(r3.Sub(own.Size(), theirs.Size())) > 2*slack:
		return "has other proportions than the model, as if it were turned"
	}
	return ""
}
