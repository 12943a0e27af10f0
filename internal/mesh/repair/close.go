package repair

import (
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/material"
)

// CloseJunctions cuts up each triangle that has T-junctions in its edges, so that they become shared vertices.
// The first piece of a triangle keeps its number, and the others come last. With none, the mesh itself is returned.
func CloseJunctions(mesh *geom.Mesh, seams geom.Seams) *geom.Mesh {
	return cutAt(meshJunctions(mesh, seams), mesh)
}

// CloseCage makes each T-junction a corner of the polygon that it lies in. Nil polygons are the mesh's triangles.
func CloseCage(mesh *geom.Mesh, polygons [][]uint32) (*geom.Mesh, [][]uint32) {
	junctions := meshJunctions(mesh, geom.MeshSeams(mesh))
	if len(junctions) == 0 {
		return mesh, polygons
	}
	if polygons == nil {
		polygons = slices.Collect(slices.Chunk(mesh.Indices, 3))
	}
	added := map[[2]uint32][]uint32{}
	for i, j := range junctions {
		edge := [2]uint32{vertexOf(mesh, j.side, 0), vertexOf(mesh, j.side, 1)}
		added[edge] = append(added[edge], uint32(len(mesh.Positions)+i))
	}
	closed := make([][]uint32, len(polygons))
	for f, polygon := range polygons {
		for i, vertex := range polygon {
			closed[f] = append(closed[f], vertex)
			closed[f] = append(closed[f], added[[2]uint32{vertex, polygon[(i+1)%len(polygon)]}]...)
		}
	}
	return cutAt(junctions, mesh), closed
}

// cutAt adds a vertex for each junction, in their order.
func cutAt(junctions []junction, mesh *geom.Mesh) *geom.Mesh {
	if len(junctions) == 0 {
		return mesh
	}
	closed := &geom.Mesh{
		Positions: slices.Clone(mesh.Positions),
		Normals:   slices.Clone(mesh.Normals),
		UVs:       slices.Clone(mesh.UVs),
		Indices:   slices.Clone(mesh.Indices),
		Parts:     slices.Clone(mesh.Parts),
		Colours:   slices.Clone(mesh.Colours),
	}
	isCreased := creasedVertices(mesh)

	inEdges := map[uint32]*[3][]uint32{}
	var cut []uint32
	for _, j := range junctions {
		triangle := j.side.Primitive
		if inEdges[triangle] == nil {
			inEdges[triangle] = new([3][]uint32)
			cut = append(cut, triangle)
		}
		from, to := vertexOf(mesh, j.side, 0), vertexOf(mesh, j.side, 1)
		inEdges[triangle][j.side.Edge] = append(inEdges[triangle][j.side.Edge], uint32(len(closed.Positions)))

		// Across a smooth edge both sides need one normal, or PN would crack there.
		normal := mesh.Normals[j.vertex]
		blended := geom.UnitOrZero(geom.Lerp(mesh.Normals[from], mesh.Normals[to], j.t))
		const cosCrease = 0.5
		isHard := isCreased[from] || isCreased[to] || isCreased[j.vertex] || r3.Dot(normal, blended) < cosCrease
		if isHard && blended != (r3.Vec{}) {
			normal = blended
		}
		closed.Positions = append(closed.Positions, mesh.Positions[j.vertex])
		closed.Normals = append(closed.Normals, normal)
		if mesh.UVs != nil {
			closed.UVs = append(closed.UVs, r2.Add(r2.Scale(1-j.t, mesh.UVs[from]), r2.Scale(j.t, mesh.UVs[to])))
		}
	}

	for _, triangle := range cut {
		pieces := split(nil, [3]uint32(mesh.Indices[3*triangle:]), *inEdges[triangle])
		copy(closed.Indices[3*triangle:], pieces[:3])
		closed.Indices = append(closed.Indices, pieces[3:]...)
		if mesh.Parts != nil {
			closed.Parts = append(closed.Parts, slices.Repeat(mesh.Parts[triangle:][:1], len(pieces)/3-1)...)
		}
		if mesh.Colours != nil {
			colours := coloursOfPieces(mesh, junctions, triangle, pieces)
			copy(closed.Colours[3*triangle:], colours[:3])
			closed.Colours = append(closed.Colours, colours[3:]...)
		}
	}
	return closed
}

// coloursOfPieces returns a colour for each of some vertices, which are a triangle's own or were added in its edges.
func coloursOfPieces(mesh *geom.Mesh, junctions []junction, triangle uint32, vertices []uint32) (colours []color.RGBA) {
	own := mesh.Colours[3*triangle:][:3]
	for _, vertex := range vertices {
		if corner := slices.Index(mesh.Indices[3*triangle:][:3], vertex); corner >= 0 {
			colours = append(colours, own[corner])
			continue
		}
		j := junctions[int(vertex)-len(mesh.Positions)]
		colours = append(colours, material.Mix(own[j.side.Edge], own[(j.side.Edge+1)%3], j.t))
	}
	return colours
}

// creasedVertices marks those whose position has more than one normal.
func creasedVertices(mesh *geom.Mesh) []bool {
	const sameNormal = 1e-6 // squared distance
	ids := geom.PositionIDs(mesh.Positions)
	creased := make([]bool, len(ids))
	for vertex, id := range ids {
		creased[id] = creased[id] || r3.Norm2(r3.Sub(mesh.Normals[vertex], mesh.Normals[id])) > sameNormal
	}
	for vertex, id := range ids {
		creased[vertex] = creased[id]
	}
	return creased
}

// split appends the pieces of a triangle, halving it at the middle vertex of an edge again and again.
func split(indices []uint32, corners [3]uint32, inEdges [3][]uint32) []uint32 {
	for e, vertices := range inEdges {
		if len(vertices) == 0 {
			continue
		}
		next, last := (e+1)%3, (e+2)%3
		half := len(vertices) / 2
		middle := vertices[half]
		indices = split(indices, [3]uint32{corners[e], middle, corners[last]},
			[3][]uint32{vertices[:half], nil, inEdges[last]})
		return split(indices, [3]uint32{middle, corners[next], corners[last]},
			[3][]uint32{vertices[half+1:], inEdges[next], nil})
	}
	return append(indices, corners[:]...)
}
