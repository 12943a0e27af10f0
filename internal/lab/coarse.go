package lab

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/scenes"
)

// Coarse returns a scene that looks roughly like another and is quick to draw, whatever its size: the vertices
// in each cell of a grid become one, after Rossignac and Borrel's "Multi-resolution 3D approximations".
func Coarse(scene *scenes.Scene) *scenes.Scene {
	const (
		cellsAcross    = 72
		smallTriangles = 30_000
		finestLevel    = 4
	)
	mesh := scene.Model.Mesh
	if mesh == nil {
		surface := geom.Surface{Patches: scene.Model.Patches}
		level := min(max(int(math.Sqrt(smallTriangles/2/float64(len(surface.Patches)))), 1), finestLevel)
		grid, _, _ := surface.Tessellate(geom.Direct, level) // Direct takes any level
		mesh = &grid.Mesh
	}
	if mesh.Triangles() > smallTriangles {
		mesh = clustered(mesh, scene.Model.Bounds, cellsAcross)
	}
	return &scenes.Scene{
		Name:  scene.Name,
		Model: &scenes.Model{Mesh: mesh, Bounds: scene.Model.Bounds},
		Up:    scene.Up,
		Light: scene.Light,
	}
}

func clustered(mesh *geom.Mesh, bounds geom.Sphere, cellsAcross int) *geom.Mesh {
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
	if coarse.Indices == nil { // it is all dust, so any part will do
		return &geom.Mesh{Positions: mesh.Positions, Normals: mesh.Normals, Indices: mesh.Indices[:3]}
	}
	return coarse
}
