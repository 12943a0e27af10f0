package lab

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/fit"
	"tesslab/scenes"
)

// Base describes what the methods start from in a scene.
type Base struct {
	Against        Against
	Triangles      int  // 0 for a model that is patches
	HasHardEdges   bool // Found only if the scene gives a truth.
	IsCage         bool
	Patches        int // The number of patches that a patch method would get.
	TruthTriangles int // The triangles of the true surface as a mesh, or 0 if the scene gives none.
}

// DescribeBase describes the scene's model, simplified to so many triangles if that is above 0.
func (l *Lab) DescribeBase(ctx context.Context, scene *scenes.Scene, triangles int) (Base, error) {
	m, err := l.modelOf(scene)
	if err == nil && triangles > 0 {
		m, err = m.reducedFrom(ctx, m.ownShape(), triangles)
	}
	if err != nil {
		return Base{}, err
	}
	base := Base{Against: m.errorReference(geom.Flat, nil).Against, IsCage: m.cage != nil, Patches: m.patchCount()}
	if m.Mesh != nil {
		base.Triangles = m.Mesh.Triangles()
		base.HasHardEdges = m.givenTruth != nil && m.cage == nil && fit.HasHardEdges(m.Mesh)
	}
	if m.givenTruth != nil {
		base.TruthTriangles = m.givenTruth.Mesh().Triangles()
	}
	return base, nil
}

// CheckInView refuses a view that has none of the model in it, as only what is in view counts towards an error.
func (l *Lab) CheckInView(scene *scenes.Scene, view geom.View) error {
	m, err := l.modelOf(scene)
	if err != nil {
		return err
	}
	isInView := func(p r3.Vec) bool { return view.PixelsPerUnit(p) > 0 }
	if slices.ContainsFunc(m.Points(), isInView) ||
		slices.ContainsFunc(m.truthOrOwnShape().Mesh().Positions, isInView) {
		return nil
	}
	return fmt.Errorf("%s is out of the camera's view, where no error counts", scene.Name)
}
