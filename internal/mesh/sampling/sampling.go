// Package sampling spreads points evenly over a mesh's area, and summarises what is measured at them.
package sampling

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
)

// Point is a place on a triangle. U and V weigh its second and third corners.
type Point struct {
	Triangle int
	U, V     float64
}

// On returns where the point is.
func (p Point) On(mesh *geom.Mesh) r3.Vec {
	c := mesh.Corners(p.Triangle)
	return r3.Add(c[0], r3.Add(r3.Scale(p.U, r3.Sub(c[1], c[0])), r3.Scale(p.V, r3.Sub(c[2], c[0]))))
}

// ByArea returns one point in each of so many equal shares of the area, or nil if there is no area. Triangles that are
// not finite have none.
func ByArea(mesh *geom.Mesh, count int) []Point {
	areasUpTo := make([]float64, mesh.Triangles())
	const trianglesPerTask = 1 << 14
	parallel.For(len(areasUpTo), trianglesPerTask, func(start, end int) {
		for t := start; t < end; t++ {
			if area := math.Sqrt(r3.Norm2(r3.Triangle(mesh.Corners(t)).Normal())); area < math.Inf(1) {
				areasUpTo[t] = area
			}
		}
	})
	var total float64
	for t, area := range areasUpTo {
		total += area
		areasUpTo[t] = total
	}
	if total == 0 {
		return nil
	}

	// Roberts's sequence spreads any run of samples evenly over a square, which is folded into the triangle.
	const plastic = 1.324717957244746
	points := make([]Point, count)
	for i := range points {
		step := float64(i) + 0.5
		triangle, _ := slices.BinarySearch(areasUpTo, step/float64(count)*total)
		_, u := math.Modf(step / plastic)
		_, v := math.Modf(step / (plastic * plastic))
		if u+v > 1 {
			u, v = 1-u, 1-v
		}
		points[i] = Point{Triangle: triangle, U: u, V: v}
	}
	return points
}

// Distribution is values that stand for equal areas, in rising order.
type Distribution []float64

// NewDistribution leaves out the values that are NaN. It reorders its argument.
func NewDistribution(values []float64) Distribution {
	values = slices.DeleteFunc(values, math.IsNaN)
	slices.Sort(values)
	return values
}

// Percentile returns the least value that so many percent of them are within, or 0 if there are none.
func (d Distribution) Percentile(percent float64) float64 {
	if len(d) == 0 {
		return 0
	}
	return d[max(int(math.Ceil(percent/100*float64(len(d))))-1, 0)]
}
