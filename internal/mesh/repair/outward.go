package repair

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// MeshFacingAlike reverses the normals of the faces that FlippedFaces marks. It returns the mesh itself if there are
// none.
func MeshFacingAlike(mesh *geom.Mesh, outwards float64) *geom.Mesh {
	faces := FacesOf(mesh)
	flipped := FlippedFaces(geom.MeshSeams(mesh), faces, outwards)
	// A sliver's winding says nothing, and a smooth normal may lean past a face: neither counts as flipped by itself.
	isShared := make([]bool, len(mesh.Positions))
	for corner, vertex := range mesh.Indices {
		isShared[vertex] = isShared[vertex] || !flipped[corner/3]
	}

	var turned *geom.Mesh
	for _, vertex := range mesh.Indices {
		if isShared[vertex] {
			continue
		}
		if turned == nil {
			turned = new(*mesh)
			turned.Normals = slices.Clone(mesh.Normals)
		}
		turned.Normals[vertex] = r3.Scale(-1, mesh.Normals[vertex])
	}
	if turned == nil {
		return mesh
	}
	return turned
}

// PatchesFacingAlike reverses u in the patches that FlippedFaces marks. It returns nil if there are none.
func PatchesFacingAlike(patches []geom.Patch, outwards float64) []geom.Patch {
	faces := make([]Face, len(patches))
	for p := range patches {
		faces[p] = faceOf(&patches[p])
	}
	flipped := FlippedFaces(geom.PatchSeams(patches), faces, outwards)
	if !slices.Contains(flipped, true) {
		return nil
	}

	turned := slices.Clone(patches)
	for p := range turned {
		if !flipped[p] {
			continue
		}
		for row := range slices.Chunk(turned[p][:], 4) {
			slices.Reverse(row)
		}
	}
	return turned
}

func faceOf(patch *geom.Patch) Face {
	cellMiddles := [...]float64{0.125, 0.375, 0.625, 0.875}
	const perCell = 1.0 / float64(len(cellMiddles)*len(cellMiddles))
	face := Face{Centre: patch.Point(0.5, 0.5)}
	for _, v := range cellMiddles {
		for _, u := range cellMiddles {
			jet := patch.Jet(u, v)
			face.Area = r3.Add(face.Area, r3.Scale(perCell, r3.Cross(jet.Du, jet.Dv)))
		}
	}
	return face
}
