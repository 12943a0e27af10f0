package testshapes

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Globe is a closed mesh round the origin with no UVs: a cube of n×n quads a side, blown up to a radius that
// depends on the direction. Its normals are those directions.
func Globe(n int, radius func(direction r3.Vec) float64) *geom.Mesh {
	mesh := new(geom.Mesh)
	known := map[[3]int]uint32{}
	vertex := func(axis, sign, across, up int) uint32 {
		var at [3]int
		at[axis] = sign * n
		at[(axis+1)%3] = sign * (2*across - n)
		at[(axis+2)%3] = 2*up - n
		if _, found := known[at]; !found {
			known[at] = uint32(len(mesh.Positions))
			evenly := func(k int) float64 { return math.Tan(math.Pi / 4 * float64(at[k]) / float64(n)) }
			direction := r3.Unit(r3.Vec{X: evenly(0), Y: evenly(1), Z: evenly(2)})
			mesh.Positions = append(mesh.Positions, r3.Scale(radius(direction), direction))
			mesh.Normals = append(mesh.Normals, direction)
		}
		return known[at]
	}
	const sides = 6
	for side := range sides {
		axis, sign := side/2, 1-2*(side%2)
		for quad := range n * n {
			i, j := quad%n, quad/n
			a, b := vertex(axis, sign, i, j), vertex(axis, sign, i+1, j)
			c, d := vertex(axis, sign, i+1, j+1), vertex(axis, sign, i, j+1)
			mesh.Indices = append(mesh.Indices, a, b, c, a, c, d)
		}
	}
	return mesh
}

// Round is the radius of a plain sphere.
func Round(radius float64) func(r3.Vec) float64 { return func(r3.Vec) float64 { return radius } }

// Rippled is the radius of a unit sphere with bumps.
func Rippled(d r3.Vec) float64 { return 1 + 0.06*math.Sin(7*d.X)*math.Sin(7*d.Y+1)*math.Cos(5*d.Z) }
