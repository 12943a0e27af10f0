// Package direction says which way crack-free displacement moves the points of a mesh.
package direction

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// OfVertices averages the normals at each position, so that a hard edge moves as one.
func OfVertices(mesh *geom.Mesh) []r3.Vec {
	ids := geom.PositionIDs(mesh.Positions)
	sums := make([]r3.Vec, len(ids))
	for i, id := range ids {
		sums[id] = r3.Add(sums[id], mesh.Normals[i])
	}

	directions := make([]r3.Vec, len(ids))
	for i, id := range ids {
		directions[i] = FromSum(sums[id], mesh.Normals[id])
	}
	return directions
}

// FromSum makes a direction of a sum of normals, or takes the first of them if they point opposite ways.
func FromSum(sum, first r3.Vec) r3.Vec {
	const leastSquaredSum = 0.01
	if r3.Norm2(sum) < leastSquaredSum {
		return first
	}
	return geom.UnitOrZero(sum)
}

// FromBlend normalises an interpolated direction, as triangle.tese.glsl does. Directions that nearly cancel fade
// out.
func FromBlend(blend r3.Vec) r3.Vec {
	const shortest = 0.25
	return r3.Scale(1/max(math.Sqrt(r3.Norm2(blend)), shortest), blend)
}
