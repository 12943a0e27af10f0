package worker

import (
	"math"

	"tesslab/geom"
	"tesslab/internal/mesh/cluster"
	"tesslab/scenes"
)

// previewOf returns a rough likeness of a scene that is quick to draw, however large the model is.
func previewOf(scene *scenes.Scene) *scenes.Scene {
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
		mesh = cluster.Vertices(mesh, scene.Model.Bounds, cellsAcross)
	}
	return &scenes.Scene{
		Name:  scene.Name,
		Model: &scenes.Model{Mesh: mesh, Bounds: scene.Model.Bounds},
		Up:    scene.Up,
		Light: scene.Light,
	}
}
