package geom

import "gonum.org/v1/gonum/spatial/r3"

// Cost counts the scalar arithmetic that an algorithm did. Subtractions count as adds.
type Cost struct{ Adds, Multiplies int }

func (c *Cost) add(a, b r3.Vec) r3.Vec {
	c.Adds += 3
	return r3.Add(a, b)
}

func (c *Cost) sub(a, b r3.Vec) r3.Vec {
	c.Adds += 3
	return r3.Sub(a, b)
}

// scale multiplies a vector by f. It rounds each product, so that no processor fuses it into an add on only one side
// of an edge.
func (c *Cost) scale(f float64, v r3.Vec) r3.Vec {
	c.Multiplies += 3
	return r3.Vec{X: float64(f * v.X), Y: float64(f * v.Y), Z: float64(f * v.Z)}
}

func (c *Cost) mean(a, b r3.Vec) r3.Vec { return c.scale(0.5, c.add(a, b)) }

// bernstein returns the cubic weights at t, given s = 1-t.
func (c *Cost) bernstein(s, t float64) [4]float64 {
	c.Multiplies += 10
	return [4]float64{s * s * s, 3 * s * s * t, 3 * t * t * s, t * t * t}
}

// blend returns the weighted sum of a curve's control points. It groups the terms by end, so that the reversed curve
// gives the same bits.
func (c *Cost) blend(curve Curve, w [4]float64) r3.Vec {
	if curve.Collapsed() {
		return curve[0] // the weights do not add up to exactly 1
	}
	return c.add(
		c.add(c.scale(w[0], curve[0]), c.scale(w[1], curve[1])),
		c.add(c.scale(w[3], curve[3]), c.scale(w[2], curve[2])))
}
