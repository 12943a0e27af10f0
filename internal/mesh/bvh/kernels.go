package bvh

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// line is a line prepared for slab tests: a point on it, and the reciprocal of its direction.
type line struct{ origin, inverse [3]float32 }

// plainSquaredDistances measures from a point to each of a node's boxes, and has a bit for each within bound.
func plainSquaredDistances(n *node, point *[3]float32, bound float32, distances *[lanes]float32) (mask uint32) {
	for lane := range lanes {
		var sum float32
		for axis, p := range point {
			gap := max(n.low[axis][lane]-p, p-n.high[axis][lane], 0)
			sum += gap * gap
		}
		distances[lane] = sum
		if sum <= bound {
			mask |= 1 << lane
		}
	}
	return mask
}

// plainLineDistances measures along a line, either way, and has a bit for each box that it meets within bound.
func plainLineDistances(n *node, l *line, bound float32, distances *[lanes]float32) (mask uint32) {
	for lane := range lanes {
		enters, leaves := float32(-math.MaxFloat32), float32(math.MaxFloat32)
		for axis, origin := range l.origin {
			a, b := (n.low[axis][lane]-origin)*l.inverse[axis], (n.high[axis][lane]-origin)*l.inverse[axis]
			enters = max(enters, min(a, b))
			leaves = min(leaves, max(a, b))
		}
		distances[lane] = max(enters, -leaves, 0)
		if enters <= leaves && distances[lane] <= bound {
			mask |= 1 << lane
		}
	}
	return mask
}

// plainNearestLane finds the triangle of a leaf that is nearest to a point.
func plainNearestLane(l *leaf, point *[3]float32) (squaredDistance float32, nearest int) {
	squaredDistance = math.MaxFloat32
	p := r3.Vec{X: float64(point[0]), Y: float64(point[1]), Z: float64(point[2])}
	for lane := range lanes {
		of := func(v *[3][lanes]float32) r3.Vec {
			return r3.Vec{X: float64(v[0][lane]), Y: float64(v[1][lane]), Z: float64(v[2][lane])}
		}
		if _, _, d := closest(of(&l.ab), of(&l.ac), r3.Sub(p, of(&l.a))); float32(d) < squaredDistance {
			squaredDistance = float32(d)
			nearest = lane
		}
	}
	return squaredDistance, nearest
}
