package n64

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/n64/internal/rdp"
)

// For a microcode that only makes positions, the host projects, lights and sets up triangles in floating point.

// The attributes of a vertex, in the order of a command.
const (
	red = iota
	green
	blue
	alpha
	textureS
	textureT
	textureW
	depthZ
	attributes
)

// screenVertex is a projected vertex, with the attributes that the RDP interpolates.
type screenVertex struct {
	r2.Vec // in pixels, snapped to quarters
	w      float64
	usable bool
	values [attributes]float64
}

func (c *camera) project(point r3.Vec) screenVertex {
	clip := c.clip(point)
	x, y := math.Floor(clipQuarters*clip.X/clip.Z), math.Floor(clipQuarters*clip.Y/clip.Z)
	return screenVertex{
		Vec:    r2.Vec{X: x / quarters, Y: y / quarters},
		w:      clip.Z,
		usable: clip.Z >= c.near && max(math.Abs(x), math.Abs(y)) < guardBand,
	}
}

// outcode has a bit for each plane of the view that a point is beyond.
func (c *camera) outcode(point r3.Vec) (planes uint8) {
	clip := c.clip(point)
	right, bottom := quarters*float64(c.view.Width)/clipQuarters, quarters*float64(c.view.Height)/clipQuarters
	distances := [...]float64{clip.X, clip.Y, right*clip.Z - clip.X, bottom*clip.Z - clip.Y, clip.Z - c.near}
	for i, distance := range distances {
		if distance < 0 {
			planes |= 1 << i
		}
	}
	return planes
}

// rejectionWarning counts the triangles that may be in view, and have a corner that cannot be used.
func (c *camera) rejectionWarning(mesh *geom.Mesh) []string {
	usable := make([]bool, len(mesh.Positions))
	for i, point := range mesh.Positions {
		usable[i] = c.project(point).usable
	}
	rejected := 0
	for k := range slices.Chunk(mesh.Indices, 3) {
		if usable[k[0]] && usable[k[1]] && usable[k[2]] {
			continue
		}
		if c.outcode(mesh.Positions[k[0]])&c.outcode(mesh.Positions[k[1]])&c.outcode(mesh.Positions[k[2]]) == 0 {
			rejected++
		}
	}
	if rejected == 0 {
		return nil
	}
	return []string{fmt.Sprintf("the console leaves out triangles that pass the near plane or reach far off "+
		"the screen (%d)", rejected)}
}

// hostTriangles returns the commands for one side of a patch of 9×9 vertices.
func (c *camera) hostTriangles(t *geom.Tessellation, patch int, shot *Shot, p *pass, light *lighting) (list rdp.List) {
	primitive := shot.patchMaterial(patch)
	colour, corners := colourOf(primitive), p.textureCorners(primitive)
	var vertices [gridVertices]screenVertex
	for k := range vertices {
		i := patch*gridVertices + k
		vertex := c.project(t.Positions[i])
		shade := light.shade(t.Normals[i], colour)
		copy(vertex.values[red:], shade[:])
		vertex.values[alpha] = math.MaxUint8
		u, v := float64(t.Sources[i].U), float64(t.Sources[i].V)
		for axis, at := range corners {
			vertex.values[textureS+axis] = (1-v)*((1-u)*at[0]+u*at[1]) + v*((1-u)*at[2]+u*at[3])
		}
		vertex.values[depthZ] = c.depth(vertex.w)
		vertices[k] = vertex
	}

	for indices := range slices.Chunk(t.Indices[patch*gridIndices:][:gridIndices], 3) {
		var triangle [3]screenVertex
		for k, index := range indices {
			triangle[k] = vertices[index%gridVertices]
		}
		a, b, d := &triangle[0], &triangle[1], &triangle[2]
		frontFacing := float64(p.side)*r2.Cross(r2.Sub(b.Vec, a.Vec), r2.Sub(d.Vec, a.Vec)) < 0
		if a.usable && b.usable && d.usable && frontFacing {
			addTriangle(&list, triangle)
		}
	}
	return list
}

// fixed converts a value to s15.16, and saturates.
func fixed(value float64) int32 {
	return int32(min(max(math.Round(value*(1<<16)), math.MinInt32), math.MaxInt32))
}

// edgeWord encodes an edge for a triangle command: its x at subLines above its top corner, and its slope.
func edgeWord(top, bottom *screenVertex, subLines int32) uint64 {
	var step int32
	if bottom.Y > top.Y {
		step = fixed((bottom.X-top.X)/(bottom.Y-top.Y)/quarters) &^ 1 // as the RDP takes it, so neighbours agree
	}
	return uint64(uint32(fixed(top.X)-subLines*step))<<32 | uint64(uint32(quarters*step))
}

func addTriangle(l *rdp.List, corners [3]screenVertex) {
	const nearestW = 1 << 14 // half of the range, as a pixel's corner may lie outside its triangle
	nearest := min(corners[0].w, corners[1].w, corners[2].w)
	for i := range corners {
		v := &corners[i]
		v.values[textureW] = nearestW * nearest / v.w
		v.values[textureS] *= v.values[textureW] / (1 << 15)
		v.values[textureT] *= v.values[textureW] / (1 << 15)
	}
	slices.SortStableFunc(corners[:], func(a, b screenVertex) int { return cmp.Compare(a.Y, b.Y) })
	top, middle, low := &corners[0], &corners[1], &corners[2]
	major, upper := r2.Sub(low.Vec, top.Vec), r2.Sub(middle.Vec, top.Vec)
	area := r2.Cross(major, upper)

	subLine := func(v *screenVertex) int16 { return int16(quarters * v.Y) }
	l.StartTriangle(subLine(top), subLine(middle), subLine(low), area < 0)
	up := int32(subLine(top) & (quarters - 1))
	for _, word := range []uint64{edgeWord(middle, low, 0), edgeWord(top, low, up), edgeWord(top, middle, up)} {
		*l = binary.BigEndian.AppendUint64(*l, word)
	}

	var planes [attributes][4]int32 // the value, and its change across, along the major edge, and down
	for i, first := range top.values {
		along, aside := low.values[i]-first, middle.values[i]-first
		perRow := along / major.Y
		planes[i] = [4]int32{
			fixed(first - float64(up)/quarters*perRow),
			fixed((along*upper.Y - aside*major.Y) / area),
			fixed(perRow),
			fixed((aside*major.X - along*upper.X) / area),
		}
	}
	addBlock(l, planes[red:textureS])
	addBlock(l, planes[textureS:])
	*l, _ = binary.Append(*l, binary.BigEndian, planes[depthZ][:]) // it has a fixed size
}

// addBlock appends a shade or texture block: the whole parts of the values and of d/dx, then their fractions, and then
// the same for d/de and d/dy.
func addBlock(l *rdp.List, planes [][4]int32) {
	for word := range 8 {
		number, shift := word/4*2+word%2, 16*(1-word/2%2)
		for _, plane := range planes {
			*l = binary.BigEndian.AppendUint16(*l, uint16(plane[number]>>shift))
		}
	}
}
