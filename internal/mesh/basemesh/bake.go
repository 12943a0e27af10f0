package basemesh

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
)

const (
	maxTexels = 1 << 23 // bounds an atlas to about 200 MB on the GPU

	// A tile's side is counted in steps from texel to texel. GL's top level sets the steps along a patch.
	stepsPerPatch = 64
	wantedSteps   = 4 // the least that a tile gets if the atlas has room
	leastSteps    = 2

	tilesPerTask = 16
)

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
	roomForSteps := int(math.Sqrt(maxTexels))/max(across, 1) - 1
	steps := min(max(stepsPerPatch/b.quads, wantedSteps), roomForSteps)
	if steps < leastSteps {
		return nil, nil, fmt.Errorf("%d base triangles are too many to bake; lower base=", triangles)
	}

	size := across * (steps + 1)
	atlas := &Atlas{Size: size, Offsets: make([][3]float32, size*size), Normals: make([][3]float32, size*size)}
	mesh := &geom.Mesh{
		Positions: make([]r3.Vec, 3*triangles),
		Normals:   make([]r3.Vec, 3*triangles),
		UVs:       make([]r2.Vec, 3*triangles),
		Indices:   make([]uint32, 3*triangles),
	}
	curved := b.Mesh.Curved(technique)
	parallel.For(triangles, tilesPerTask, func(start, end int) {
		for t := start; t < end; t++ {
			x, y := t%across*(steps+1), t/across*(steps+1)
			b.bakeTile(atlas, y*size+x, steps, t, curved[t].Patch())
			for k, uv := range [3]r2.Vec{atlas.centre(x, y), atlas.centre(x+steps, y), atlas.centre(x, y+steps)} {
				corner := 3*t + k
				vertex := b.Mesh.Indices[corner]
				mesh.Positions[corner] = b.Mesh.Positions[vertex]
				mesh.Normals[corner] = b.Mesh.Normals[vertex]
				mesh.UVs[corner] = uv
				mesh.Indices[corner] = uint32(corner)
			}
		}
	})
	return mesh, atlas, nil
}

// centre returns the UV of a texel.
func (a *Atlas) centre(x, y int) r2.Vec {
	return r2.Vec{X: (float64(x) + 0.5) / float64(a.Size), Y: (float64(y) + 0.5) / float64(a.Size)}
}

func narrow(v r3.Vec) [3]float32 { return [3]float32{float32(v.X), float32(v.Y), float32(v.Z)} }

func (b *Base) bakeTile(atlas *Atlas, origin, steps, triangle int, drawn geom.Patch) {
	fraction := func(step int) float32 { return float32(step) / float32(steps) }
	for j := 0; j <= steps; j++ {
		for i := 0; i+j <= steps; i++ {
			source := geom.Source{Primitive: uint32(triangle), U: fraction(i), V: fraction(j)}
			from, to := source.OnPatch(), b.Locate(source)
			truth := &b.surface.Patches[to.Primitive]
			u, v := float64(to.U), float64(to.V)
			texel := origin + j*atlas.Size + i
			atlas.Offsets[texel] = narrow(r3.Sub(truth.Point(u, v), drawn.Point(float64(from.U), float64(from.V))))
			atlas.Normals[texel] = narrow(truth.Normal(u, v))
		}
	}

	// Bilinear filtering reaches one texel past the diagonal: continue the plane into it.
	for j := 1; j <= steps; j++ {
		texel := origin + j*atlas.Size + steps + 1 - j
		left, below := texel-1, texel-atlas.Size
		for _, layer := range [][][3]float32{atlas.Offsets, atlas.Normals} {
			for axis := range 3 {
				layer[texel][axis] = layer[left][axis] + layer[below][axis] - layer[below-1][axis]
			}
		}
	}
}
