package testshapes

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Cage returns a rough sheet with a hole, and its polygons: quads, triangles and a hexagon.
func Cage(random *rand.Rand) (*geom.Mesh, [][]uint32) {
	const quads, row = 5, 6
	const hole, hexagon = 2*row + 2, 4*row + 1 // by their first vertices
	mesh := Grid(quads)
	for i, p := range mesh.Positions {
		shake := Vector(random)
		mesh.Positions[i] = r3.Add(p, r3.Vec{X: 0.1 * shake.X, Y: 0.1 * shake.Y, Z: 0.3 * shake.Z})
	}

	var polygons [][]uint32
	for quad := range uint32(quads * quads) {
		a := quad/quads*row + quad%quads
		switch {
		case a == hole || a == hexagon+1:
		case a == hexagon:
			polygons = append(polygons, []uint32{a, a + 1, a + 2, a + row + 2, a + row + 1, a + row})
		case random.IntN(4) == 0:
			polygons = append(polygons, []uint32{a, a + 1, a + row + 1}, []uint32{a, a + row + 1, a + row})
		default:
			polygons = append(polygons, []uint32{a, a + 1, a + row + 1, a + row})
		}
	}

	mesh.Indices = nil
	for _, polygon := range polygons {
		for i := 2; i < len(polygon); i++ {
			mesh.Indices = append(mesh.Indices, polygon[0], polygon[i-1], polygon[i])
		}
	}
	return mesh, polygons
}
