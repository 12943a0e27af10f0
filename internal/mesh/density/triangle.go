package density

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// longestEdge is the longest edge of GL's pattern on an equilateral triangle, times the level:
// the diagonals between its rings.
var longestEdge = 2 / math.Sqrt(3)

// triangleInner returns a triangle's inner density, which bounds the error in the direction that it bends most.
func triangleInner(c *geom.CubicTriangle) float64 {
	const samples = 4
	var worst float64
	for i := 0; i <= samples; i++ {
		for j := 0; i+j <= samples; j++ {
			w := [3]float64{float64(samples-i-j) / samples, float64(i) / samples, float64(j) / samples}
			worst = max(worst, maxNormalCurvature(c, w))
		}
	}
	return longestEdge * densityFor(worst)
}

// maxNormalCurvature is the largest second derivative along the normal, over all directions, at the
// point with barycentric weights w.
func maxNormalCurvature(c *geom.CubicTriangle, w [3]float64) float64 {
	blend := func(e int, here, next, last r3.Vec) r3.Vec {
		return r3.Add(r3.Add(r3.Scale(w[e], here), r3.Scale(w[(e+1)%3], next)), r3.Scale(w[(e+2)%3], last))
	}
	// Two steps of de Casteljau: a quadratic net, then the tangent plane.
	var corners, middles, plane [3]r3.Vec
	for e := range 3 {
		leaving, arriving := c.Edge(e), c.Edge((e+2)%3)
		corners[e] = blend(e, leaving[0], leaving[1], arriving[2])
		middles[e] = blend(e, leaving[1], leaving[2], c[len(c)-1])
	}
	for e := range 3 {
		plane[e] = blend(e, corners[e], middles[e], middles[(e+2)%3])
	}
	normal := geom.UnitOrZero(r3.Cross(r3.Sub(plane[1], plane[0]), r3.Sub(plane[2], plane[0])))
	var q [3]float64
	for e := range 3 {
		q[e] = 6 * r3.Dot(normal, r3.Sub(r3.Add(corners[e], corners[(e+1)%3]), r3.Scale(2, middles[e])))
	}
	// Three directions 60° apart fix a quadratic form: its mean, and its swing about that.
	swing := math.Sqrt(2*((q[0]-q[1])*(q[0]-q[1])+(q[1]-q[2])*(q[1]-q[2])+(q[2]-q[0])*(q[2]-q[0]))) / 3
	return math.Abs(q[0]+q[1]+q[2])/3 + swing
}
