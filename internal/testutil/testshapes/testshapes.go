// Package testshapes makes the small shapes, and the reference formulas, that several packages' tests share.
package testshapes

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Random returns a generator that gives the same numbers every time.
func Random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Vector returns a point of the cube from -1 to 1.
func Vector(random *rand.Rand) r3.Vec {
	return r3.Vec{X: 2*random.Float64() - 1, Y: 2*random.Float64() - 1, Z: 2*random.Float64() - 1}
}

// Sheet returns a square patch from -1 to 1 in x and y, with each control point shaken by up to roughness.
func Sheet(random *rand.Rand, roughness float64) (patch geom.Patch) {
	for i := range patch {
		flat := r3.Vec{X: float64(i%4)/1.5 - 1, Y: float64(i/4)/1.5 - 1}
		patch[i] = r3.Add(flat, r3.Scale(roughness, Vector(random)))
	}
	return patch
}

// Ball returns eight patches that nearly make a unit sphere, facing out, with poles on Z.
func Ball() []geom.Patch {
	const kappa = 0.5523 // makes a cubic nearly a quarter circle
	arc := [4]r2.Vec{{X: 1}, {X: 1, Y: kappa}, {X: kappa, Y: 1}, {Y: 1}}
	var patches []geom.Patch
	for octant := range 8 {
		var patch geom.Patch
		for i := range patch {
			around, profile := arc[i%4], arc[i/4]
			if southern := octant >= 4; southern {
				profile = arc[3-i/4]
				profile.Y = -profile.Y
			}
			for range octant % 4 {
				around = r2.Vec{X: -around.Y, Y: around.X}
			}
			patch[i] = r3.Vec{X: around.X * profile.X, Y: around.Y * profile.X, Z: profile.Y}
		}
		patches = append(patches, patch)
	}
	return patches
}

// Turns is how many ways there are to number a square.
const Turns = 8

// Turned returns where an index of an n×n square lies in one of its Turns numberings.
func Turned(index, n, turn int) int {
	const reverseRows, reverseColumns, transpose = 1, 2, 4
	i, j := index%n, index/n
	if turn&reverseRows != 0 {
		i = n - 1 - i
	}
	if turn&reverseColumns != 0 {
		j = n - 1 - j
	}
	if turn&transpose != 0 {
		i, j = j, i
	}
	return n*j + i
}

// Shuffled returns the same surface with each patch transposed or reversed at random.
func Shuffled(random *rand.Rand, patches []geom.Patch) []geom.Patch {
	shuffled := make([]geom.Patch, len(patches))
	for p, patch := range patches {
		turn := random.IntN(Turns)
		for index := range patch {
			shuffled[p][index] = patch[Turned(index, 4, turn)]
		}
	}
	return shuffled
}

// Octahedron returns a closed mesh whose triangles each have their own vertices and UVs.
// Its normals are a sphere's, each shaken by up to hardness.
func Octahedron(random *rand.Rand, hardness float64) *geom.Mesh {
	mesh := &geom.Mesh{}
	offCentre := r3.Vec{X: 0.013, Y: 0.027, Z: 0.031}
	signs := [2]float64{1, -1}
	for octant := range 8 {
		x, y, z := signs[octant%2], signs[octant/2%2], signs[octant/4]
		corners := [3]r3.Vec{{X: 0.9 * x}, {Y: 1.1 * y}, {Z: 0.7 * z}}
		if x*y*z < 0 {
			corners[0], corners[1] = corners[1], corners[0]
		}
		first := random.IntN(3)
		for k := range 3 {
			p := corners[(first+k)%3]
			mesh.Indices = append(mesh.Indices, uint32(len(mesh.Positions)))
			mesh.Positions = append(mesh.Positions, r3.Add(p, offCentre))
			mesh.Normals = append(mesh.Normals, r3.Unit(r3.Add(r3.Unit(p), r3.Scale(hardness, Vector(random)))))
			mesh.UVs = append(mesh.UVs, r2.Vec{X: random.Float64(), Y: random.Float64()})
		}
	}
	return mesh
}

// Grid returns n×n quads from -1 to 1 in x and y, facing +Z, with UVs from 0 to 1.
func Grid(n int) *geom.Mesh {
	mesh := &geom.Mesh{}
	side := uint32(n + 1)
	for i := range side * side {
		uv := r2.Vec{X: float64(i%side) / float64(n), Y: float64(i/side) / float64(n)}
		mesh.Positions = append(mesh.Positions, r3.Vec{X: 2*uv.X - 1, Y: 2*uv.Y - 1})
		mesh.Normals = append(mesh.Normals, r3.Vec{Z: 1})
		mesh.UVs = append(mesh.UVs, uv)
		if uv.X < 1 && uv.Y < 1 {
			above := i + side
			mesh.Indices = append(mesh.Indices, i, i+1, above+1, i, above+1, above)
		}
	}
	return mesh
}
