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

	const leastSquaredSum = 0.01 // any less, and the faces point opposite ways
	directions := make([]r3.Vec, len(ids))
	for i, id := range ids {
		if r3.Norm2(sums[id]) < leastSquaredSum {
			directions[i] = mesh.Normals[id]
		} else {
			directions[i] = geom.UnitOrZero(sums[id])
		}
	}
	return directions
}

// FromBlend makes a direction of a blend of them, as triangle.tese.glsl does. Those that nearly cancel fade out.
func FromBlend(blend r3.Vec) r3.Vec {
	const shortest = 0.25
	return r3.Scale(1/max(math.Sqrt(r3.Norm2(blend)), shortest), blend)
}
