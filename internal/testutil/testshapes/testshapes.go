// Package testshapes makes the small shapes, and the second opinions, that several packages' tests share.
package testshapes

import (
	"math"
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
		patch[i] = r3.Add(r3.Vec{X: float64(i%4)/1.5 - 1, Y: float64(i/4)/1.5 - 1}, r3.Scale(roughness, Vector(random)))
	}
	return patch
}

// Ball returns eight patches that nearly make a unit sphere, facing out, with poles on Z.
func Ball() []geom.Patch {
	const k = 0.5523
	arc := [4][2]float64{{1, 0}, {1, k}, {k, 1}, {0, 1}}
	var patches []geom.Patch
	for octant := range 8 {
		var patch geom.Patch
		for i := range patch {
			around, profile := arc[i%4], arc[i/4]
			if octant >= 4 {
				profile = [2]float64{arc[3-i/4][0], -arc[3-i/4][1]}
			}
			for range octant % 4 {
				around = [2]float64{-around[1], around[0]}
			}
			patch[i] = r3.Vec{X: around[0] * profile[0], Y: around[1] * profile[0], Z: profile[1]}
		}
		patches = append(patches, patch)
	}
	return patches
}

// Shuffled returns the same surface with each patch transposed or reversed at random.
func Shuffled(random *rand.Rand, patches []geom.Patch) []geom.Patch {
	shuffled := make([]geom.Patch, len(patches))
	for p, patch := range patches {
		turn := random.IntN(8)
		for index := range patch {
			i, j := index%4^(turn&1*3), index/4^(turn>>1&1*3)
			if turn&4 != 0 {
				i, j = j, i
			}
			shuffled[p][index] = patch[4*j+i]
		}
	}
	return shuffled
}

// Octahedron returns a closed mesh whose triangles each have their own vertices and UVs.
// Its normals are a sphere's, each shaken by up to hardness.
func Octahedron(random *rand.Rand, hardness float64) *geom.Mesh {
	mesh := &geom.Mesh{}
	for octant := range 8 {
		x, y, z := float64(1-octant&1*2), float64(1-octant&2), float64(1-octant&4/2)
		corners := [3]r3.Vec{{X: 0.9 * x}, {Y: 1.1 * y}, {Z: 0.7 * z}}
		if x*y*z < 0 {
			corners[0], corners[1] = corners[1], corners[0]
		}
		first := random.IntN(3)
		for k := range 3 {
			p := corners[(first+k)%3]
			mesh.Indices = append(mesh.Indices, uint32(len(mesh.Positions)))
			mesh.Positions = append(mesh.Positions, r3.Add(p, r3.Vec{X: 0.013, Y: 0.027, Z: 0.031}))
			mesh.Normals = append(mesh.Normals, r3.Unit(r3.Add(r3.Unit(p), r3.Scale(hardness, Vector(random)))))
			mesh.UVs = append(mesh.UVs, r2.Vec{X: random.Float64(), Y: random.Float64()})
		}
	}
	return mesh
}

// Grid returns n×n quads from -1 to 1 in x and y, facing +Z, with UVs from 0 to 1.
func Grid(n int) *geom.Mesh {
	mesh := &geom.Mesh{}
	for i := range (n + 1) * (n + 1) {
		uv := r2.Vec{X: float64(i%(n+1)) / float64(n), Y: float64(i/(n+1)) / float64(n)}
		mesh.Positions = append(mesh.Positions, r3.Vec{X: 2*uv.X - 1, Y: 2*uv.Y - 1})
		mesh.Normals, mesh.UVs = append(mesh.Normals, r3.Vec{Z: 1}), append(mesh.UVs, uv)
		if a, row := uint32(i), uint32(n+1); uv.X < 1 && uv.Y < 1 {
			mesh.Indices = append(mesh.Indices, a, a+1, a+row+1, a, a+row+1, a+row)
		}
	}
	return mesh
}

// Bernstein evaluates a patch by the textbook double sum.
func Bernstein(patch *geom.Patch, u, v float64) (sum r3.Vec) {
	weight := func(i int, t float64) float64 {
		return [4]float64{1, 3, 3, 1}[i] * math.Pow(t, float64(i)) * math.Pow(1-t, float64(3-i))
	}
	for i, point := range patch {
		sum = r3.Add(sum, r3.Scale(weight(i%4, u)*weight(i/4, v), point))
	}
	return sum
}

// Curved evaluates a technique on one triangle by its paper's formula. u and v weigh the second
// and third corners. For PN-AEN it searches the whole mesh for neighbours.
func Curved(mesh *geom.Mesh, technique geom.Technique, triangle int, u, v float64) (sum r3.Vec) {
	w, p, vertex := [3]float64{1 - u - v, u, v}, mesh.Corners(triangle), mesh.Indices[3*triangle:]
	add := func(weight float64, point r3.Vec) { sum = r3.Add(sum, r3.Scale(weight, point)) }
	ontoPlane := func(q r3.Vec, at uint32) r3.Vec {
		return r3.Sub(q, r3.Scale(r3.Dot(r3.Sub(q, mesh.Positions[at]), mesh.Normals[at]), mesh.Normals[at]))
	}
	if technique == geom.Flat || technique == geom.Phong {
		for i := range 3 {
			add(w[i], p[i])
		}
		if flat := sum; technique == geom.Phong {
			sum = r3.Scale(0.25, flat)
			for i := range 3 {
				add(0.75*w[i], ontoPlane(flat, vertex[i]))
			}
		}
		return sum
	}
	var edgeMean, cornerMean r3.Vec
	for i := range 3 {
		add(w[i]*w[i]*w[i], p[i])
		cornerMean = r3.Add(cornerMean, r3.Scale(1.0/3, p[i]))
		for _, j := range []int{(i + 1) % 3, (i + 2) % 3} {
			onEdge := geom.Lerp(p[i], p[j], 1.0/3)
			point := ontoPlane(onEdge, vertex[i])
			for h, other := range mesh.Indices {
				corners := mesh.Corners(h / 3)
				if technique == geom.PNAEN && h/3 != triangle && corners[h%3] == p[i] && (corners[(h+1)%3] == p[j] || corners[(h+2)%3] == p[j]) {
					point = geom.Lerp(point, ontoPlane(onEdge, other), 0.5)
				}
			}
			add(3*w[i]*w[i]*w[j], point)
			edgeMean = r3.Add(edgeMean, r3.Scale(1.0/6, point))
		}
	}
	add(6*w[0]*w[1]*w[2], geom.Lerp(cornerMean, edgeMean, 1.5))
	return sum
}

// OpenEdges counts, by position alone, the edges that only one triangle has.
// Triangles that repeat a position are left out.
func OpenEdges(mesh *geom.Mesh) (open int) {
	uses := map[geom.Segment]int{}
	for t := range mesh.Triangles() {
		if p := mesh.Corners(t); p[0] != p[1] && p[1] != p[2] && p[2] != p[0] {
			for e := range 3 {
				uses[geom.Segment{p[e], p[(e+1)%3]}]++
				uses[geom.Segment{p[(e+1)%3], p[e]}]++
			}
		}
	}
	for _, count := range uses {
		if count == 1 {
			open++
		}
	}
	return open / 2
}

// Distance is how far apart two points are.
func Distance(a, b r3.Vec) float64 { return r3.Norm(r3.Sub(a, b)) }
