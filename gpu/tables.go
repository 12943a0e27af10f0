package gpu

import (
	"fmt"
	"slices"

	"github.com/go-gl/gl/v4.1-core/gl"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/cubic"
)

// table is per-primitive data that shaders look up: a buffer texture.
type table struct{ buffer, texture uint32 }

func newTable[Texel texel | uint8](c *Context, format uint32, texels []Texel) (table, error) {
	if len(texels) > c.maxBufferTexels {
		return table{}, fmt.Errorf("the model needs a table of %d entries, and %s allows %d",
			len(texels), c.driver.Renderer, c.maxBufferTexels)
	}
	t := table{buffer: newBuffer(gl.TEXTURE_BUFFER, texels)}
	gl.GenTextures(1, &t.texture)
	t.bind(0)
	gl.TexBuffer(gl.TEXTURE_BUFFER, format, t.buffer)
	return t, nil
}

func (t table) made() bool { return t.texture != 0 }

func (t table) bind(unit uint32) { bindTexture(unit, gl.TEXTURE_BUFFER, t.texture) }

func (t table) delete() {
	gl.DeleteTextures(1, &t.texture)
	gl.DeleteBuffers(1, &t.buffer)
}

// bindTables binds the per-primitive data that a variant reads, making it the first time.
func (c *Context) bindTables(g *Geometry, v variant) error {
	if v.rule == ByError && !g.densities[v.technique].made() {
		var texels []texel
		texels, g.inStrips = g.densityTexels(v.technique)
		densities, err := newTable(c, gl.RGBA32F, texels)
		if err != nil {
			return err
		}
		g.densities[v.technique] = densities
	}
	if v.dominant && g.input == patchInput && !g.rims.made() {
		rims, err := newTable(c, gl.RGBA32F, newRims(g.surface, g.seams()))
		if err != nil {
			return err
		}
		g.rims = rims
	}

	g.densities[v.technique].bind(densitiesUnit)
	g.rims.bind(rimsUnit)
	g.edgeFlags.bind(edgeFlagsUnit)
	return nil
}

type texel [4]float32

func vectorTexel(v r3.Vec) texel { return texel{float32(v.X), float32(v.Y), float32(v.Z)} }

func uvsTexel(first, second r2.Vec) texel {
	return texel{float32(first.X), float32(first.Y), float32(second.X), float32(second.Y)}
}

// rims is the table "rims" of layout.glsl. The first patch to have an edge or a corner is its dominant side.
type rims []texel

func newRims(surface *geom.Surface, seams geom.Seams) rims {
	r := make(rims, rimRecordTexels*len(surface.Patches))
	r.fillCorners(surface)

	for _, sides := range seams.Edges {
		dominant := sampleRim(surface, sides[0])
		for _, side := range sides {
			r.setEdge(side, dominant.seenFrom(side))
		}
	}
	for _, side := range seams.Collapsed {
		r.collapseEdge(side)
	}
	return r
}

func (r rims) corner(patch, corner int) []texel {
	return r[rimRecordTexels*patch+rimFirstCorner+rimCornerTexels*corner:]
}

func (r rims) edge(side geom.Side) []texel {
	return r[rimRecordTexels*int(side.Primitive)+rimEdgeTexels*int(side.Edge):]
}

func (r rims) fillCorners(surface *geom.Surface) {
	const perPatch = len(patchCorners)
	var positions []r3.Vec
	for p := range surface.Patches {
		for _, corner := range patchCorners {
			positions = append(positions, surface.Patches[p][corner.point])
		}
	}
	for i, id := range geom.PositionIDs(positions) {
		dominantPatch := int(id) / perPatch
		dominantCorner := patchCorners[int(id)%perPatch]
		normal, uv := surface.Shade(dominantPatch, dominantCorner.u, dominantCorner.v)

		record := r.corner(i/perPatch, i%perPatch)
		record[0] = vectorTexel(normal)
		record[rimCornerUV] = uvsTexel(uv, r2.Vec{})
	}
}

func (r rims) setEdge(side geom.Side, edge rimEdge) {
	record := r.edge(side)
	for i, direction := range edge.directions {
		record[i] = vectorTexel(direction)
	}
	record[rimEdgeUVs] = uvsTexel(edge.uvs[0], edge.uvs[1])
}

// collapseEdge gives the whole of an edge that is a point what its first corner has.
func (r rims) collapseEdge(side geom.Side) {
	corner := r.corner(int(side.Primitive), patchEdges[side.Edge].from)
	direction, uv := corner[0], corner[rimCornerUV]

	record := r.edge(side)
	for i := range rimEdgeUVs {
		record[i] = direction
	}
	record[rimEdgeUVs] = texel{uv[0], uv[1], uv[0], uv[1]}
}

// patchEdges are the edges u = 0, v = 0, u = 1 and v = 1, by their ends in patchCorners.
var patchEdges = [4]struct{ from, to int }{
	{from: 0, to: 2},
	{from: 0, to: 1},
	{from: 1, to: 3},
	{from: 2, to: 3},
}

// rimEdge is what one side of an edge samples.
type rimEdge struct {
	directions geom.Curve
	uvs        [2]r2.Vec // of its ends
}

func (e rimEdge) seenFrom(side geom.Side) rimEdge {
	if side.Reversed {
		slices.Reverse(e.directions[:])
		slices.Reverse(e.uvs[:])
	}
	return e
}

// sampleRim takes the direction to be the cubic through four of the edge's normals.
func sampleRim(surface *geom.Surface, side geom.Side) rimEdge {
	from := patchCorners[patchEdges[side.Edge].from]
	to := patchCorners[patchEdges[side.Edge].to]
	var normals [4]r3.Vec
	var uvs [4]r2.Vec
	for i := range normals {
		t := float64(i) / 3
		u, v := from.u+t*(to.u-from.u), from.v+t*(to.v-from.v)
		normals[i], uvs[i] = surface.Shade(int(side.Primitive), u, v)
	}
	return rimEdge{directions: cubic.ThroughThirds(normals), uvs: [2]r2.Vec{uvs[0], uvs[3]}}
}
