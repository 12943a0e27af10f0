package testshapes

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// AddJunctions cuts a triangle's last edge at so many places, a little off the line, and leaves its neighbour
// whole. The mesh has no UVs. It returns count.
func AddJunctions(mesh *geom.Mesh, triangle, count int, off float64) int {
	corners := [3]uint32(mesh.Indices[3*triangle:])
	from, to := corners[2], corners[0]
	last := from
	for i := range count {
		t := float64(i+1) / float64(count+1)
		normal := r3.Unit(geom.Lerp(mesh.Normals[from], mesh.Normals[to], t))
		added := uint32(len(mesh.Positions))
		onEdge := geom.Lerp(mesh.Positions[from], mesh.Positions[to], t)
		mesh.Positions = append(mesh.Positions, r3.Add(onEdge, r3.Scale(off, normal)))
		mesh.Normals = append(mesh.Normals, normal)
		mesh.Indices = append(mesh.Indices, added, corners[1], last)
		last = added
	}
	mesh.Indices[3*triangle+2] = last
	return count
}

// AddInsideOut adds a moved copy of a mesh that has no UVs, with its faces and normals reversed.
func AddInsideOut(mesh *geom.Mesh, by r3.Vec) {
	vertices, corners := len(mesh.Positions), len(mesh.Indices)
	for i := range vertices {
		mesh.Positions = append(mesh.Positions, r3.Add(mesh.Positions[i], by))
		mesh.Normals = append(mesh.Normals, r3.Scale(-1, mesh.Normals[i]))
	}
	for i := range corners {
		mesh.Indices = append(mesh.Indices, mesh.Indices[corners-1-i]+uint32(vertices))
	}
}

// AddDoubles gives every triangle a twin that is wound the other way.
func AddDoubles(mesh *geom.Mesh) {
	twins := slices.Clone(mesh.Indices)
	slices.Reverse(twins)
	mesh.Indices = append(mesh.Indices, twins...)
}
