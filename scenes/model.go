package scenes

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/material"
)

// Model is patches or a mesh with normals, in its file's own coordinates. It never changes.
type Model struct {
	Format  string
	Degrees []string // of the file's patches, before they were made bicubic
	Patches []geom.Patch
	Mesh    *geom.Mesh
	// Polygons has the file's faces as vertices of Mesh. It is nil if they are all triangles.
	Polygons [][]uint32
	// Objects has the objects' names, indexed by geom.Part.Object. It is nil if the file names none.
	Objects []string
	Bounds  geom.Sphere

	appearance *material.Appearance
}

// Points returns the control points of patches, or the vertices of a mesh.
func (m *Model) Points() []r3.Vec {
	if m.Mesh != nil {
		return m.Mesh.Positions
	}
	points := make([]r3.Vec, 0, pointsPerPatch*len(m.Patches))
	for i := range m.Patches {
		points = append(points, m.Patches[i][:]...)
	}
	return points
}

const pointsPerPatch = len(geom.Patch{})

// withPoints returns a copy of the model whose Points are these.
func (m *Model) withPoints(points []r3.Vec) *Model {
	model := *m
	if m.Mesh != nil {
		mesh := *m.Mesh
		mesh.Positions = points
		model.Mesh = &mesh
	}
	model.Patches = slices.Clone(m.Patches)
	for i := range model.Patches {
		model.Patches[i] = geom.Patch(points[pointsPerPatch*i:])
	}
	return &model
}

// How finely a patch is sampled, in cells a side.
const (
	cellsForUp     = 4
	cellsForSphere = 8
	cellsForBox    = 16

	manyPatches         = 10_000
	cellsForManyPatches = 2 // each is so small that a few points will do
)

// samples are points on the surface: for patches, a grid of cells×cells each.
func (m *Model) samples(cells int) (points []r3.Vec) {
	if m.Mesh != nil {
		return m.Mesh.Positions
	}
	if len(m.Patches) > manyPatches {
		cells = cellsForManyPatches
	}
	for p := range m.Patches {
		for j := range cells + 1 {
			for i := range cells + 1 {
				points = append(points, m.Patches[p].Point(float64(i)/float64(cells), float64(j)/float64(cells)))
			}
		}
	}
	return points
}
