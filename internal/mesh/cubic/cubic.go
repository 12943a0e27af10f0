// Package cubic fits Bézier cubics to points.
package cubic

import (
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// ThroughThirds returns the cubic that passes through the points at t = 0, 1/3, 2/3 and 1.
// Points in reverse give the same control points in reverse, to the bit.
func ThroughThirds(points [4]r3.Vec) geom.Curve {
	a, b, c, d := points[0], points[1], points[2], points[3]
	return geom.Curve{a, handle(a, b, c, d), handle(d, c, b, a), d}
}

// handle is the control point next to a: (-5a + 18b - 9c + 2d) / 6. It is summed from differences,
// so that equal points give that very point.
func handle(a, b, c, d r3.Vec) r3.Vec {
	offset := r3.Scale(3, r3.Sub(b, a))
	offset = r3.Sub(offset, r3.Scale(1.5, r3.Sub(c, a)))
	offset = r3.Add(offset, r3.Scale(1.0/3, r3.Sub(d, a)))
	return r3.Add(a, offset)
}
