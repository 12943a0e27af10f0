package lab

import (
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/compare"
	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/lab/truth"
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
	Locate   compare.Locator
	truth    *truth.Truth
	fleeting bool // it is too large for its model to keep beside another
}

// Index does the long part of the first measurement, on any goroutine, unless that would be lost again.
func (y Yardstick) Index() {
	if !y.fleeting {
		y.truth.Index()
	}
}

// IsIndexed reports whether a distance is quick to find.
func (y Yardstick) IsIndexed() bool { return y.truth.IsIndexed() }

// yardstick takes the technique that makes a mesh's limit surface, and the way onto the model's own patches.
func (m *model) yardstick(technique geom.Technique, locate compare.Locator) Yardstick {
	switch {
	case m.standsFor != nil:
		return Yardstick{Against: GivenTruth, truth: m.standsFor}
	case m.Mesh == nil:
		return Yardstick{Against: OwnPatches, Locate: locate, truth: m.ownShape()}
	}
	const mostTrianglesKept = 150_000 // about 100 MB for each technique
	fleeting := m.Mesh.Triangles() > mostTrianglesKept
	if m.limits[technique] == nil {
		if fleeting {
			clear(m.limits)
		}
		m.limits[technique] = truth.OfPatches(func() []geom.Patch { return m.Mesh.CurvedPatches(technique) })
	}
	return Yardstick{Against: OwnLimit, Locate: locate, truth: m.limits[technique], fleeting: fleeting}
}

// Seen is the geometry under each pixel. Unlike a Result, it can go to any goroutine.
type Seen struct {
	*geom.Visible
	Yardstick
	OnTriangles bool // a fragment's source is on a triangle, and not on a patch
}

// Seen reads back depth and normals.
func (r *Result) Seen() (Seen, error) { return r.seenRows(0, r.Look.View.Height) }

// PointAt returns the point of the surface under a pixel, if there is one.
func (r *Result) PointAt(x, y int) (point r3.Vec, covered bool, err error) {
	seen, err := r.seenRows(y, 1)
	if err != nil {
		return r3.Vec{}, false, err
	}
	point, covered = seen.Position(x, 0)
	return point, covered, nil
}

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
