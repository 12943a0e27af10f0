package scenes

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/scenes/internal/formats"
)

// addGrid adds quads over vertices of their own, leaving out triangles that repeat a position.
func addGrid(mesh *geom.Mesh, columns, rows int, vertex func(i, j int) (position, normal r3.Vec, uv r2.Vec)) {
	first := len(mesh.Positions)
	for j := range rows + 1 {
		for i := range columns + 1 {
			position, normal, uv := vertex(i, j)
			mesh.Positions = append(mesh.Positions, formats.WithoutNegativeZero(position))
			mesh.Normals = append(mesh.Normals, r3.Unit(normal))
			mesh.UVs = append(mesh.UVs, uv)
		}
	}

	index := func(i, j int) uint32 { return uint32(first + j*(columns+1) + i) }
	addTriangle := func(a, b, c uint32) {
		if mesh.Positions[a] != mesh.Positions[b] && mesh.Positions[b] != mesh.Positions[c] {
			mesh.Indices = append(mesh.Indices, a, b, c)
		}
	}
	for j := range rows {
		for i := range columns {
			addTriangle(index(i, j), index(i+1, j), index(i+1, j+1))
			addTriangle(index(i, j), index(i+1, j+1), index(i, j+1))
		}
	}
}

// around returns point i of a regular polygon on the unit circle. It is the same to the bit at i = 0 and i = sides.
func around(i, sides int) r3.Vec {
	const startAngle = -0.7
	sin, cos := math.Sincos(2*math.Pi*float64(i%sides)/float64(sides) + startAngle)
	return r3.Vec{X: cos, Y: sin}
}

// barrel has a smooth side and flat ends: PN rounds the rim from one side only, and cracks.
func barrel() *geom.Mesh {
	const sides = 6
	const taper = 0.2 // how much narrower the ends are than the middle
	at := func(i int, radius, z float64) r3.Vec { return r3.Add(r3.Scale(radius, around(i, sides)), r3.Vec{Z: z}) }
	radiusAt := func(z float64) float64 { return 1 - taper*z*z }

	mesh := &geom.Mesh{}
	addGrid(mesh, sides, 2, func(i, j int) (position, normal r3.Vec, uv r2.Vec) {
		z := float64(j - 1)
		uv = r2.Vec{X: float64(i) / sides, Y: float64(j) / 4}
		return at(i, radiusAt(z), z), at(i, 1, 2*taper*z), uv
	})
	for _, z := range []float64{-1, 1} {
		addGrid(mesh, sides, 1, func(i, j int) (position, normal r3.Vec, uv r2.Vec) {
			outward := 0.5 + z*(0.5-float64(j)) // the bottom runs from hub to rim, and the top back
			position = at(i, radiusAt(z)*outward, z)
			uv = r2.Vec{X: 0.5 + z/4 + position.X/4, Y: 0.75 + position.Y/4}
			return position, r3.Vec{Z: z}, uv
		})
	}
	return mesh
}

// pebble is a smooth, coarse ellipsoid whose UVs are cut from pole to pole.
func pebble() *geom.Mesh {
	const sides, rows = 7, 4
	const length, height = 1.15, 0.9
	radii := [rows + 1]float64{0, math.Sqrt2 / 2, 1, math.Sqrt2 / 2, 0}
	levels := [rows + 1]float64{-1, -math.Sqrt2 / 2, 0, math.Sqrt2 / 2, 1}

	mesh := &geom.Mesh{}
	addGrid(mesh, sides, rows, func(i, j int) (position, normal r3.Vec, uv r2.Vec) {
		onSphere := r3.Scale(radii[j], around(i, sides))
		onSphere.Z = levels[j]
		position = r3.Vec{X: length * onSphere.X, Y: onSphere.Y, Z: height * onSphere.Z}
		normal = r3.Vec{X: onSphere.X / length, Y: onSphere.Y, Z: onSphere.Z / height}
		uv = r2.Vec{X: float64(i) / sides, Y: 0.2 + 0.6*float64(j)/rows}
		return position, normal, uv
	})
	return mesh
}

func terrain() *geom.Mesh {
	const cells = 8
	mesh := &geom.Mesh{}
	addGrid(mesh, cells, cells, func(i, j int) (r3.Vec, r3.Vec, r2.Vec) {
		uv := r2.Vec{X: float64(i) / cells, Y: float64(j) / cells}
		return r3.Vec{X: 2*uv.X - 1, Y: 2*uv.Y - 1}, r3.Vec{Z: 1}, uv
	})
	return mesh
}
