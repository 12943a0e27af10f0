package basemesh

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/parallel"
)

// maxTexels bounds an atlas to about 200 MB on the GPU.
const maxTexels = 1 << 23

// Atlas is a square vector displacement map with a tile for each base triangle, row by row
// from the bottom left.
type Atlas struct {
	Size             int
	Offsets, Normals [][3]float32
}

// Bake returns the base mesh with UVs into an atlas that moves technique's surface onto the patches.
func (b *Base) Bake(technique geom.Technique) (*geom.Mesh, *Atlas, error) {
	triangles := b.Mesh.Triangles()
	across := int(math.Ceil(math.Sqrt(float64(triangles))))
	steps := min(max(64/b.quads, 4), int(math.Sqrt(maxTexels))/max(across, 1)-1)
	if steps < 2 {
		return nil, nil, fmt.Errorf("%d base triangles are too many to bake; lower base=", triangles)
	}
	size := across * (steps + 1)
	atlas := &Atlas{size, make([][3]float32, size*size), make([][3]float32, size*size)}
	mesh := &geom.Mesh{
		Positions: make([]r3.Vec, 3*triangles), Normals: make([]r3.Vec, 3*triangles),
		UVs: make([]r2.Vec, 3*triangles), Indices: make([]uint32, 3*triangles),
	}
	curved := b.Mesh.Curved(technique)
	parallel.For(triangles, 16, func(start, end int) {
		for t := start; t < end; t++ {
			x, y := t%across*(steps+1), t/across*(steps+1)
			b.bakeTile(atlas, y*size+x, steps, t, curved[t].Patch())
			for k, texel := range [3][2]int{{x, y}, {x + steps, y}, {x, y + steps}} {
				i, vertex := 3*t+k, b.Mesh.Indices[3*t+k]
				mesh.Positions[i], mesh.Normals[i], mesh.Indices[i] = b.Mesh.Positions[vertex], b.Mesh.Normals[vertex], uint32(i)
				mesh.UVs[i] = r2.Vec{X: (float64(texel[0]) + 0.5) / float64(size), Y: (float64(texel[1]) + 0.5) / float64(size)}
			}
		}
	})
	return mesh, atlas, nil
}

func (b *Base) bakeTile(atlas *Atlas, origin, steps, triangle int, drawn geom.Patch) {
	narrow := func(v r3.Vec) [3]float32 { return [3]float32{float32(v.X), float32(v.Y), float32(v.Z)} }
	for j := 0; j <= steps; j++ {
		for i := 0; i+j <= steps; i++ {
			source := geom.Source{Primitive: uint32(triangle), U: float32(i) / float32(steps), V: float32(j) / float32(steps)}
			from, to := source.OnPatch(), b.Locate(source)
			truth, u, v := &b.surface.Patches[to.Primitive], float64(to.U), float64(to.V)
			texel := origin + j*atlas.Size + i
			atlas.Offsets[texel] = narrow(r3.Sub(truth.Point(u, v), drawn.Point(float64(from.U), float64(from.V))))
			atlas.Normals[texel] = narrow(truth.Normal(u, v))
		}
	}
	// Bilinear filtering reaches one texel past the diagonal: continue the plane into it.
	for j := 1; j <= steps; j++ {
		texel := origin + j*atlas.Size + steps + 1 - j
		for _, layer := range [][][3]float32{atlas.Offsets, atlas.Normals} {
			for axis := range 3 {
				layer[texel][axis] = layer[texel-1][axis] + layer[texel-atlas.Size][axis] - layer[texel-atlas.Size-1][axis]
			}
		}
	}
}
