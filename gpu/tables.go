package gpu

import (
	"math"
	"slices"

	"github.com/go-gl/gl/v4.1-core/gl"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/lab/density"
)

type texel [4]float32

func vectorTexel(v r3.Vec) texel { return texel{float32(v.X), float32(v.Y), float32(v.Z)} }

// bindTables binds the per-primitive data that a variant reads, making it the first time.
func (c *Context) bindTables(g *Geometry, v variant) (err error) {
	if v.rule == ByError && g.densities[v.technique].texture == 0 {
		made, err := newTable(c, gl.RGBA32F, g.densityTexels(v.technique))
		if err != nil {
			return err
		}
		if g.densities == nil {
			g.densities = map[geom.Technique]table{}
		}
		g.densities[v.technique] = made
	}
	if v.dominant && g.input == patchInput && g.rims.texture == 0 {
		if g.rims, err = newTable(c, gl.RGBA32F, rimTexels(g.surface)); err != nil {
			return err
		}
	}
	g.densities[v.technique].bind(densitiesUnit)
	g.rims.bind(rimsUnit)
	g.edgeFlags.bind(edgeFlagsUnit)
	return nil
}

func (g *Geometry) densityTexels(technique geom.Technique) []texel {
	var levels []density.Levels
	if g.input == patchInput {
		levels = density.Patches(g.surface.Patches, geom.PatchSeams(g.surface.Patches))
	} else {
		levels = density.Triangles(g.mesh.Curved(technique), geom.MeshSeams(g.mesh))
	}
	inFrame := func(d float64) float32 { return float32(d / math.Sqrt(g.frame.unit)) }
	texels := make([]texel, 0, 2*len(levels))
	for _, l := range levels {
		texels = append(texels,
			texel{inFrame(l.Edges[0]), inFrame(l.Edges[1]), inFrame(l.Edges[2]), inFrame(l.Edges[3])},
			texel{inFrame(l.Inner[0]), inFrame(l.Inner[1])})
	}
	return texels
}

// rimTexels is the table "rims" of bezier.tese.glsl. The first patch to have an edge or a corner
// is its dominant side.
func rimTexels(surface *geom.Surface) []texel {
	const perPatch, perEdge, firstCorner = 28, 5, 20
	texels := make([]texel, perPatch*len(surface.Patches))
	var corners []r3.Vec
	for p := range surface.Patches {
		for _, i := range patchCorners {
			corners = append(corners, surface.Patches[p][i])
		}
	}
	for i, id := range geom.PositionIDs(corners) {
		normal, uv := surface.Shade(int(id/4), float64(id%2), float64(id%4/2))
		copy(texels[perPatch*(i/4)+firstCorner+2*(i%4):], []texel{vectorTexel(normal), {float32(uv.X), float32(uv.Y)}})
	}
	edgeOf := func(side geom.Side) []texel { return texels[perPatch*int(side.Primitive)+perEdge*int(side.Edge):] }
	seams := geom.PatchSeams(surface.Patches)
	for _, sides := range seams.Edges {
		dominant := sampleRim(surface, sides[0])
		for _, side := range sides {
			rim := edgeOf(side)
			copy(rim, dominant[:])
			if side.Reversed {
				slices.Reverse(rim[:4])
				rim[4] = texel{rim[4][2], rim[4][3], rim[4][0], rim[4][1]}
			}
		}
	}
	for _, side := range seams.Collapsed {
		corner := texels[perPatch*int(side.Primitive)+firstCorner+2*[4]int{0, 0, 1, 2}[side.Edge]:]
		direction, uv := corner[0], corner[1]
		copy(edgeOf(side), []texel{direction, direction, direction, direction, {uv[0], uv[1], uv[0], uv[1]}})
	}
	return texels
}

// sampleRim returns the cubic through four of an edge's normals, and the UVs of its ends.
func sampleRim(surface *geom.Surface, side geom.Side) (rim [5]texel) {
	var n [4]r3.Vec
	for i := range n {
		u, v := float64(i)/3, float64(side.Edge/2)
		if side.Edge%2 == 0 {
			u, v = v, u
		}
		normal, uv := surface.Shade(int(side.Primitive), u, v)
		n[i] = normal
		if i%3 == 0 {
			rim[4][i/3*2], rim[4][i/3*2+1] = float32(uv.X), float32(uv.Y)
		}
	}
	inner := func(a, b, c, d r3.Vec) texel {
		return vectorTexel(r3.Add(r3.Sub(r3.Scale(3, b), r3.Scale(1.5, c)), r3.Sub(r3.Scale(1.0/3, d), r3.Scale(5.0/6, a))))
	}
	rim[0], rim[1], rim[2], rim[3] = vectorTexel(n[0]), inner(n[0], n[1], n[2], n[3]), inner(n[3], n[2], n[1], n[0]), vectorTexel(n[3])
	return rim
}
