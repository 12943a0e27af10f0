package compare

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// offsetCubic approximates the offset from the surface across a triangle. It is the cubic through ten exact offsets,
// at thirds, in the order of geom.CubicTriangle.
type offsetCubic [10]r3.Vec

const firstEdgeNode, middleNode = 3, 9

// scan returns the mean and the greatest length of the offset over the lattice.
func (c *offsetCubic) scan() (mean, highest float64) {
	for i := range lattice {
		var offset r3.Vec
		for k, weight := range &lattice[i].basis {
			offset = r3.Add(offset, r3.Scale(weight, c[k]))
		}
		distance := length(offset)
		mean += lattice[i].weight * distance
		if distance > highest {
			highest = distance
		}
	}
	return mean, highest
}

func (c *offsetCubic) highestNode() float64 {
	var squared float64
	for _, offset := range c {
		squared = max(squared, r3.Norm2(offset))
	}
	return math.Sqrt(squared)
}

// roughness returns how far the cubic can peak between lattice points, and the size of its cubic terms, which
// estimates how wrong the fit may be.
func (c *offsetCubic) roughness() (overshoot, uncertainty float64) {
	secondDifference := func(a, b, c r3.Vec) r3.Vec { return r3.Sub(r3.Add(a, c), r3.Scale(2, b)) }
	var second, third float64 // the largest differences along an edge, squared
	bulge := c[middleNode]    // ends as what a quadratic would miss at the centre
	for e := range 3 {
		from, near, far, to := c[e], c[firstEdgeNode+2*e], c[firstEdgeNode+2*e+1], c[(e+1)%3]
		bendNear, bendFar := secondDifference(from, near, far), secondDifference(near, far, to)
		second = max(second, r3.Norm2(bendNear), r3.Norm2(bendFar))
		third = max(third, r3.Norm2(r3.Sub(bendNear, bendFar)))
		bulge = r3.Add(bulge, r3.Sub(r3.Scale(1.0/6, from), r3.Scale(1.0/4, r3.Add(near, far))))
	}
	return math.Sqrt(second) / 24, max(math.Sqrt(third)/4, length(bulge))
}

// latticePoint is a point of a triangle at which an offsetCubic is evaluated.
type latticePoint struct {
	basis  [len(offsetCubic{})]float64 // the Lagrange basis function of each of the cubic's nodes, at this point
	weight float64                     // the point's quadrature weight, for the mean
}

// lattice covers a triangle in eighths. Its weights are the edge-midpoint rule on sixteen parts.
var lattice = func() (points []latticePoint) {
	const (
		steps       = 8
		perMidpoint = 1.0 / (3 * 16) // a midpoint gets this weight from each part that it borders
	)
	for i := range steps + 1 {
		for j := range steps + 1 - i {
			w := [3]float64{float64(i) / steps, float64(j) / steps, float64(steps-i-j) / steps}
			var point latticePoint
			for e := range 3 {
				a, b := w[e], w[(e+1)%3]
				point.basis[e] = a * (3*a - 1) * (3*a - 2) / 2
				point.basis[firstEdgeNode+2*e] = 4.5 * a * b * (3*a - 1)
				point.basis[firstEdgeNode+2*e+1] = 4.5 * a * b * (3*b - 1)
			}
			point.basis[middleNode] = 27 * w[0] * w[1] * w[2]

			isMidpoint := i%2 != 0 || j%2 != 0
			onRim := point.basis[middleNode] == 0
			switch {
			case isMidpoint && onRim:
				point.weight = perMidpoint
			case isMidpoint:
				point.weight = 2 * perMidpoint
			}
			points = append(points, point)
		}
	}
	return points
}()
