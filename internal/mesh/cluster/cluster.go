// Package cluster simplifies a mesh roughly and quickly, after Rossignac and Borrel's "Multi-resolution 3D
// approximations for rendering complex scenes".
package cluster

import (
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Vertices merges the vertices in each cell of a grid over the bounds.
func Vertices(mesh *geom.Mesh, bounds geom.Sphere, cellsAcross int) *geom.Mesh {
	coarse := new(geom.Mesh)
	inCell := make([]uint32, cellsAcross*cellsAcross*cellsAcross) // a vertex + 1
	merged := make([]uint32, len(mesh.Positions))
	step := func(t float64) int {
		return min(max(int((t/bounds.Radius+1)/2*float64(cellsAcross)), 0), cellsAcross-1)
	}
	for i, p := range mesh.Positions {
		offset := r3.Sub(p, bounds.Centre)
		cell := (step(offset.X)*cellsAcross+step(offset.Y))*cellsAcross + step(offset.Z)
		if inCell[cell] == 0 {
			coarse.Positions = append(coarse.Positions, p)
			coarse.Normals = append(coarse.Normals, mesh.Normals[i])
			inCell[cell] = uint32(len(coarse.Positions))
		}
		merged[i] = inCell[cell] - 1
	}

	known := map[[3]uint32]bool{}
	for t := range mesh.Triangles() {
		a, b, c := merged[mesh.Indices[3*t]], merged[mesh.Indices[3*t+1]], merged[mesh.Indices[3*t+2]]
		if a != b && b != c && c != a && !known[[3]uint32{a, b, c}] {
			known[[3]uint32{a, b, c}] = true
			coarse.Indices = append(coarse.Indices, a, b, c)
		}
	}
	if coarse.Indices == nil { // every triangle lies within one cell, so any one will do
		return &geom.Mesh{Positions: mesh.Positions, Normals: mesh.Normals, Indices: mesh.Indices[:3]}
	}
	return coarse
}
