package repair

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/faces"
)

// Originals finds duplicate faces. For each face it returns the first one with the same corners, which is itself
// unless it is a duplicate. ids are the vertices' geom.PositionIDs.
func Originals(faces [][]uint32, ids []uint32) []int {
	// A sum of scrambled corners is the same in any order. Faces with one sum are still compared.
	sum := func(face []uint32) (total uint64) {
		const scrambler = 0x9e3779b97f4a7c15
		for _, vertex := range face {
			scrambled := (uint64(ids[vertex]) + 1) * scrambler
			total += (scrambled ^ scrambled>>32) * scrambler
		}
		return total
	}
	corners := func(face []uint32) (sorted []uint32) {
		for _, vertex := range face {
			sorted = append(sorted, ids[vertex])
		}
		slices.Sort(sorted)
		return sorted
	}

	originals := make([]int, len(faces))
	firstWith := make(map[uint64]int, len(faces))
	for f, face := range faces {
		key := sum(face)
		first, known := firstWith[key]
		if !known || !slices.Equal(corners(face), corners(faces[first])) {
			first = f
			firstWith[key] = f
		}
		originals[f] = first
	}
	return originals
}

// WithoutDoubles returns the faces without their duplicates.
func WithoutDoubles(faces [][]uint32, ids []uint32) (singles [][]uint32) {
	for f, original := range Originals(faces, ids) {
		if original == f {
			singles = append(singles, faces[f])
		}
	}
	return singles
}

// MayHaveDoubles is a quick test for duplicate faces: a mesh in which no edge has over two sides is taken to have
// none.
func MayHaveDoubles(seams geom.Seams) bool {
	return slices.ContainsFunc(seams.Edges, func(sides []geom.Side) bool { return len(sides) > 2 })
}

// Manifold returns a mesh without doubled faces, in which neighbours are wound alike. That may be the mesh itself.
func Manifold(mesh *geom.Mesh) *geom.Mesh {
	seams := geom.MeshSeams(mesh)
	if MayHaveDoubles(seams) {
		originals := OriginalTriangles(mesh, nil)
		single := faces.Filter(mesh, func(t int) bool { return originals[t] == t })
		if len(single.Indices) < len(mesh.Indices) {
			mesh = single
			seams = geom.MeshSeams(mesh)
		}
	}
	if !slices.ContainsFunc(seams.Edges, func(sides []geom.Side) bool { return IsFlipped(seams, sides) }) {
		return mesh
	}
	byWinding := FacesOf(&geom.Mesh{Positions: mesh.Positions, Indices: mesh.Indices})
	return faces.Rewind(mesh, FlippedFaces(seams, byWinding, 0))
}

// OriginalTriangles maps each triangle to the first one that it duplicates, or to itself. It compares whole polygons,
// as a duplicate may be triangulated differently. Nil polygons are the triangles themselves.
func OriginalTriangles(mesh *geom.Mesh, polygons [][]uint32) []int {
	if polygons == nil {
		polygons = slices.Collect(slices.Chunk(mesh.Indices, 3))
	}
	originals := make([]int, 0, mesh.Triangles())
	firstTriangles := make([]int, len(polygons))
	for f, original := range Originals(polygons, geom.PositionIDs(mesh.Positions)) {
		firstTriangles[f] = len(originals)
		for part := range len(polygons[f]) - 2 {
			originals = append(originals, firstTriangles[original]+part)
		}
	}
	return originals
}

// isFolded reports whether all the triangles at an edge leave it the same way, as at a two-sided sheet's border.
func isFolded(mesh *geom.Mesh, sides []geom.Side) bool {
	const cosFolded = 1 - 1e-6
	leaving := func(side geom.Side) r3.Vec {
		corners := mesh.Corners(int(side.Primitive))
		along := r3.Sub(corners[(side.Edge+1)%3], corners[side.Edge])
		return geom.UnitOrZero(r3.Cross(r3.Triangle(corners).Normal(), along))
	}
	first := leaving(sides[0])
	return !slices.ContainsFunc(sides[1:], func(s geom.Side) bool { return r3.Dot(first, leaving(s)) < cosFolded })
}
