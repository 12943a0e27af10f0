package fit

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/faces"
)

// edge is where triangles of a mesh meet, and what differs between its sides.
type edge struct {
	sides  []geom.Side
	isHard bool // in their normals, or it has more than two sides
	isSeam bool // in their UVs, colours or parts
}

func (e *edge) isBorder() bool { return len(e.sides) == 1 }

// cornersOf returns the places in the mesh's Indices of a side's ends, in the direction of its edge's first side.
func cornersOf(side geom.Side) [2]int {
	first := 3 * int(side.Primitive)
	from, to := first+int(side.Edge), first+int(side.Edge+1)%3
	if side.Reversed {
		return [2]int{to, from}
	}
	return [2]int{from, to}
}

func edgesOf(mesh *geom.Mesh) []edge {
	all := geom.MeshSeams(mesh).Edges
	edges := make([]edge, len(all))
	for i, sides := range all {
		e := edge{sides: sides, isHard: len(sides) > 2}
		for _, side := range sides[1:] {
			for end, corner := range cornersOf(side) {
				first := cornersOf(sides[0])[end]
				a, b := mesh.Indices[first], mesh.Indices[corner]
				e.isHard = e.isHard || !isSameNormal(mesh.Normals[a], mesh.Normals[b])
				e.isSeam = e.isSeam || mesh.UVs != nil && mesh.UVs[a] != mesh.UVs[b] ||
					faces.AttributesAt(mesh, first) != faces.AttributesAt(mesh, corner)
			}
		}
		edges[i] = e
	}
	return edges
}

func isSameNormal(a, b r3.Vec) bool {
	const squaredDistance = 1e-6
	return r3.Norm2(r3.Sub(a, b)) <= squaredDistance
}

// isWoundBackwards is true of a triangle that faces so squarely against its normals that it is not just folded.
func isWoundBackwards(mesh *geom.Mesh, triangle int) bool {
	const cosine = -0.7
	var normal r3.Vec
	for _, vertex := range mesh.Indices[3*triangle:][:3] {
		normal = r3.Add(normal, mesh.Normals[vertex])
	}
	return r3.Dot(geom.UnitOrZero(r3.Triangle(mesh.Corners(triangle)).Normal()), geom.UnitOrZero(normal)) < cosine
}

// HasHardEdges reports whether a mesh's normals differ across any edge.
func HasHardEdges(mesh *geom.Mesh) bool {
	return slices.ContainsFunc(edgesOf(mesh), func(e edge) bool { return e.isHard })
}
