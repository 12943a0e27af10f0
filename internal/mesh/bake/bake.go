// Package bake finds the heights that take a coarse mesh, curved by a technique, onto a detailed one.
package bake

import (
	"context"
	"math"
	"sync/atomic"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
	"tesslab/internal/mesh/bvh"
)

// Request is what to bake.
type Request struct {
	Base      *geom.Mesh
	Technique geom.Technique
	Detailed  *geom.Mesh
	Tree      *bvh.Tree // over Detailed
	Size      int       // of the map; it grows if new UVs need more room
	Progress  func(done, total int)
}

// Map is a baked square map, with a value in every texel.
type Map struct {
	Base *geom.Mesh // with the UVs that the map is for
	// NewUVs says why the base's own UVs would not do, or is "" if they are kept.
	NewUVs string

	// A point moves along its direction by (height - MidLevel) × Span model units.
	Heights        geom.HeightMap // in steps that 16 bits hold
	MidLevel, Span float64
	Normals        [][3]float32 // of the detailed model, in the order of the heights

	// Missed is the share of the rays that met nothing, and took the nearest point's height.
	Missed float64
}

// Bake makes the map.
func Bake(ctx context.Context, r Request) (*Map, error) {
	layout, reason, err := chooseLayout(r.Base, r.Size)
	if err != nil {
		return nil, err
	}
	size := layout.size
	baked := &Map{Base: layout.mesh, NewUVs: reason, Normals: make([][3]float32, size*size)}
	heights := make([]float64, size*size)

	caster := newRayCaster(layout.mesh, r.Technique, r.Detailed, r.Tree)
	var rays, misses atomic.Int64
	bakeRow := func(y int) {
		var rowRays, rowMisses int64
		for x := range size {
			texel := y*size + x
			if layout.owners[texel] == unowned {
				continue
			}
			triangle := int(layout.owners[texel])
			found := caster.sampleTexel(triangle, layout.locate(triangle, x, y))
			heights[texel] = found.height
			baked.Normals[texel] = narrow(found.normal)
			rowRays++
			if found.missed {
				rowMisses++
			}
		}
		rays.Add(rowRays)
		misses.Add(rowMisses)
	}
	const rowsPerReport = 64
	for first := 0; first < size; first += rowsPerReport {
		r.Progress(first, size)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		parallel.For(min(rowsPerReport, size-first), 1, func(row, _ int) { bakeRow(first + row) })
	}
	baked.Missed = float64(misses.Load()) / float64(max(rays.Load(), 1))

	layout.dilate(func(texel, from int) {
		heights[texel] = heights[from]
		baked.Normals[texel] = baked.Normals[from]
	})
	baked.quantise(heights, size)
	return baked, nil
}

func narrow(v r3.Vec) [3]float32 { return [3]float32{float32(v.X), float32(v.Y), float32(v.Z)} }

// quantise spreads the heights over 16 bits. Their range is made to hold 0, so that there is a mid level.
func (m *Map) quantise(heights []float64, size int) {
	var lowest, highest float64
	for _, height := range heights {
		lowest = min(lowest, height)
		highest = max(highest, height)
	}
	const leastSpan = 1e-6 // of the base's radius
	m.Span = max(highest-lowest, leastSpan*geom.BoundingSphere(m.Base.Positions).Radius)
	m.MidLevel = math.Abs(lowest) / m.Span

	m.Heights = geom.HeightMap{Width: size, Height: size, Values: make([]float32, len(heights))}
	for i, height := range heights {
		m.Heights.Values[i] = float32(math.Round((height-lowest)/m.Span*math.MaxUint16) / math.MaxUint16)
	}
}

// Limits on a map's size.
const (
	LeastSize = 16
	MostSize  = 4096
)

// SizeFor returns a size of map that has a little more detail than so many drawn triangles can show.
func SizeFor(drawnTriangles float64) int {
	const (
		texelsPerTriangle = 1.6 // about half of the texels lie between the charts
		largest           = MostSize / 2
	)
	size := LeastSize
	for size < largest && float64(size*size) < texelsPerTriangle*drawnTriangles {
		size = nextSize(size)
	}
	return size
}

// nextSize steps through the powers of two and the sizes halfway between them.
func nextSize(size int) int {
	if size%3 == 0 {
		return size / 3 * 4
	}
	return size / 2 * 3
}
