package lab

import (
	"tesslab/compare"
	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/parallel"
	"tesslab/internal/truth"
)

// Against is what a result's error is measured against.
type Against int

const (
	// OwnPatches are those of a model that is patches.
	OwnPatches Against = iota
	// GivenTruth is a reference, a cage's limit surface, or what the model was simplified from.
	GivenTruth
	// OwnLimit is the method's own limit surface, for a mesh with no truth. It cannot rank methods.
	OwnLimit
)

// Yardstick is the surface that a result should lie on.
type Yardstick struct {
	Against Against
	// Locate turns a vertex's source into a place on the surface's patches. It is nil if they are not known.
	Locate compare.Locator
	truth  *truth.Truth
}

// yardstick takes the technique that makes a mesh's limit surface, and the way onto the model's own patches.
func (m *model) yardstick(technique geom.Technique, locate compare.Locator) Yardstick {
	switch {
	case m.standsFor != nil:
		return Yardstick{Against: GivenTruth, truth: m.standsFor}
	case m.Mesh == nil:
		return Yardstick{Against: OwnPatches, Locate: locate, truth: m.ownShape()}
	}
	if m.limit.Truth == nil || m.limit.technique != technique {
		m.limit = limitSurface{technique: technique, Truth: truth.OfPatches(limitPatches(m.Mesh, technique))}
	}
	return Yardstick{Against: OwnLimit, Locate: locate, truth: m.limit.Truth}
}

func limitPatches(mesh *geom.Mesh, technique geom.Technique) func() []geom.Patch {
	return func() []geom.Patch {
		curved := mesh.Curved(technique)
		patches := make([]geom.Patch, len(curved))
		const trianglesPerTask = 4096
		parallel.For(len(curved), trianglesPerTask, func(start, end int) {
			for t := start; t < end; t++ {
				patches[t] = curved[t].Patch()
			}
		})
		return patches
	}
}

// Seen is the geometry under each pixel. Unlike a Result, it can go to any goroutine.
type Seen struct {
	*geom.Visible
	Yardstick
	OnTriangles bool // a fragment's source is on a triangle, and not on a patch
}

// Seen reads back depth and normals.
func (r *Result) Seen() (Seen, error) { return r.seenRows(0, r.Look.View.Height) }

func (r *Result) seenRows(top, rows int) (seen Seen, err error) {
	err = r.onGL("drawing", func(plan drawPlan, drawing gpu.Drawing) (err error) {
		seen.Yardstick = plan.yardstick
		seen.OnTriangles = plan.mesh != nil
		seen.Visible, err = r.lab.context.VisibleRows(drawing, r.Look.View, top, rows)
		return err
	})
	return seen, err
}

// Distance returns the signed distance from the yardstick under one pixel, or NaN.
func (s Seen) Distance(x, y int) float64 { return float64(s.truth.Distance(s.Visible, s.Locate, x, y)) }

// Distances returns each pixel's signed distance from the yardstick.
func (s Seen) Distances() *compare.Field { return s.truth.Distances(s.Visible, s.Locate) }
