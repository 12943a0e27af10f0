package n64

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Placement is how a model lies in the console's 16-bit coordinates: at (point − Origin) × Scale,
// rounded. All its patches share one, or their seams would open.
type Placement struct {
	Scale  float64
	Origin r3.Vec
}

// Point returns the model's own coordinates of a fixed-point position.
func (p Placement) Point(fixed [3]int16) r3.Vec {
	return r3.Vec{
		X: float64(fixed[0])/p.Scale + p.Origin.X,
		Y: float64(fixed[1])/p.Scale + p.Origin.Y,
		Z: float64(fixed[2])/p.Scale + p.Origin.Z,
	}
}

// net is a patch's control points in fixed point: sixteen each of x, y and z.
type net [3][controlPoints]int64

const (
	coordinateBits = 16
	wideBits       = 40 // enough to see how far past coordinateBits a value goes
)

// quantise rounds, and clamps to a signed number of the given width.
func (p Placement) quantise(patch *geom.Patch, bits int) (n net) {
	limit := float64(int64(1) << (bits - 1))
	for i, point := range patch {
		point = r3.Sub(point, p.Origin)
		for axis, value := range [3]float64{point.X, point.Y, point.Z} {
			value *= p.Scale
			if value > limit-1 {
				value = limit - 1
			} else if value < -limit {
				value = -limit
			}
			n[axis][i] = int64(math.RoundToEven(value))
		}
	}
	return n
}
