// Package packing rounds geometry to what an engine would store: 16 bits for each coordinate of a position or a UV,
// across their box, and 2 bytes for a normal.
package packing

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Mesh returns a rounded copy. Equal values stay equal, so no crack opens.
func Mesh(mesh *geom.Mesh) *geom.Mesh {
	packed := *mesh
	packed.Positions, packed.Normals = slices.Clone(mesh.Positions), slices.Clone(mesh.Normals)
	packed.UVs = slices.Clone(mesh.UVs)
	var all values
	all.add(packed.Positions, packed.Normals, packed.UVs)
	all.round()
	return &packed
}

// Surface is Mesh for patches.
func Surface(surface *geom.Surface) *geom.Surface {
	packed := *surface
	packed.Patches, packed.Shading = slices.Clone(surface.Patches), slices.Clone(surface.Shading)
	var all values
	for p := range packed.Patches {
		all.add(packed.Patches[p][:], nil, nil)
	}
	for p := range packed.Shading {
		all.add(nil, packed.Shading[p].Normals[:], packed.Shading[p].UVs[:])
	}
	all.round()
	return &packed
}

// values are runs of vectors that are to be rounded in place.
type values struct {
	positions, normals [][]r3.Vec
	uvs                [][]r2.Vec
}

func (v *values) add(positions, normals []r3.Vec, uvs []r2.Vec) {
	v.positions = append(v.positions, positions)
	v.normals = append(v.normals, normals)
	v.uvs = append(v.uvs, uvs)
}

func (v *values) round() {
	roundAcrossRange(v.positions, func(p *r3.Vec) *float64 { return &p.X })
	roundAcrossRange(v.positions, func(p *r3.Vec) *float64 { return &p.Y })
	roundAcrossRange(v.positions, func(p *r3.Vec) *float64 { return &p.Z })
	roundAcrossRange(v.uvs, func(uv *r2.Vec) *float64 { return &uv.X })
	roundAcrossRange(v.uvs, func(uv *r2.Vec) *float64 { return &uv.Y })
	for _, run := range v.normals {
		for i, normal := range run {
			run[i] = roundOctahedral(normal)
		}
	}
}

func roundAcrossRange[Vector r2.Vec | r3.Vec](runs [][]Vector, coordinate func(*Vector) *float64) {
	each := func(visit func(*float64)) {
		for _, run := range runs {
			for i := range run {
				visit(coordinate(&run[i]))
			}
		}
	}
	low, high := math.Inf(1), math.Inf(-1)
	each(func(x *float64) { low, high = min(low, *x), max(high, *x) })
	if step := (high - low) / math.MaxUint16; step > 0 {
		each(func(x *float64) { *x = low + step*math.Round((*x-low)/step) })
	}
}

// roundOctahedral takes a normal through two signed bytes, as in Cigolle and others' "A Survey of Efficient
// Representations for Independent Unit Vectors". Zero, which stands for a patch's own normal, stays zero.
func roundOctahedral(n r3.Vec) r3.Vec {
	size := math.Abs(n.X) + math.Abs(n.Y) + math.Abs(n.Z)
	if size == 0 {
		return n
	}
	// The lower half of the octahedron is folded over the square's corners, and the same map unfolds it.
	fold := func(x, y float64) (float64, float64) {
		if n.Z >= 0 {
			return x, y
		}
		return math.Copysign(1-math.Abs(y), x), math.Copysign(1-math.Abs(x), y)
	}
	toByte := func(x float64) float64 { return math.Round(x*math.MaxInt8) / math.MaxInt8 }
	u, v := fold(n.X/size, n.Y/size)
	u, v = toByte(u), toByte(v)
	x, y := fold(u, v)
	return r3.Unit(r3.Vec{X: x, Y: y, Z: 1 - math.Abs(u) - math.Abs(v)})
}
