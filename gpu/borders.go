package gpu

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/cubic"
	"tesslab/internal/mesh/direction"
)

// borderTable is the table "borders" of layout.glsl: the directions and UVs that displace each patch's edges and
// corners. Neighbours all use those of the dominant side, the first patch to have the edge or corner, so none crack.
type borderTable []texel

// newBorderTable builds the table. A crease gets its dominant side's direction or, if averaged, the mean of all sides'.
func newBorderTable(surface *geom.Surface, seams geom.Seams, averaged bool) borderTable {
	r := make(borderTable, borderRecordTexels*len(surface.Patches))
	r.fillCorners(surface, averaged)

	for _, sides := range seams.Edges {
		voters := sides[:1]
		if averaged {
			voters = sides
		}
		dominant := sampleBorder(surface, voters)
		for _, side := range sides {
			r.setEdge(side, dominant.seenFrom(side))
		}
	}
	for _, side := range seams.Collapsed {
		r.collapseEdge(side)
	}
	return r
}

func (r borderTable) corner(patch, corner int) []texel {
	return r[borderRecordTexels*patch+borderFirstCorner+borderCornerTexels*corner:]
}

func (r borderTable) edge(side geom.Side) []texel {
	return r[borderRecordTexels*int(side.Primitive)+borderEdgeTexels*int(side.Edge):]
}

func (r borderTable) fillCorners(surface *geom.Surface, averaged bool) {
	const perPatch = len(patchCorners)
	var corners geom.Mesh
	for p := range surface.Patches {
		for _, corner := range patchCorners {
			normal, uv := surface.Shade(p, corner.u, corner.v)
			corners.Positions = append(corners.Positions, surface.Patches[p][corner.point])
			corners.Normals = append(corners.Normals, normal)
			corners.UVs = append(corners.UVs, uv)
		}
	}
	directions := corners.Normals
	if averaged {
		directions = direction.OfVertices(&corners)
	}
	for i, dominant := range geom.PositionIDs(corners.Positions) {
		record := r.corner(i/perPatch, i%perPatch)
		record[0] = vectorTexel(directions[dominant])
		record[borderCornerUV] = uvsTexel(corners.UVs[dominant], r2.Vec{})
	}
}

func (r borderTable) setEdge(side geom.Side, edge borderEdge) {
	record := r.edge(side)
	for i, direction := range edge.directions {
		record[i] = vectorTexel(direction)
	}
	record[borderEdgeUVs] = uvsTexel(edge.uvs[0], edge.uvs[1])
}

// collapseEdge gives an edge of zero length the direction and UV of its first corner.
func (r borderTable) collapseEdge(side geom.Side) {
	corner := r.corner(int(side.Primitive), patchEdges[side.Edge].from)
	direction, uv := corner[0], corner[borderCornerUV]

	record := r.edge(side)
	for i := range borderEdgeUVs {
		record[i] = direction
	}
	record[borderEdgeUVs] = texel{uv[0], uv[1], uv[0], uv[1]}
}

// patchEdges are the edges u = 0, v = 0, u = 1 and v = 1, by their ends in patchCorners.
var patchEdges = [4]struct{ from, to int }{
	{from: 0, to: 2},
	{from: 0, to: 1},
	{from: 1, to: 3},
	{from: 2, to: 3},
}

// borderEdge is the displacement directions and UVs along one side of a patch's edge.
type borderEdge struct {
	directions geom.Curve
	uvs        [2]r2.Vec // of its ends
}

func (e borderEdge) seenFrom(side geom.Side) borderEdge {
	if side.Reversed {
		slices.Reverse(e.directions[:])
		slices.Reverse(e.uvs[:])
	}
	return e
}

// sampleBorder returns an edge with the first side's UVs. Its direction is the cubic through the sides' mean normals
// at four points.
func sampleBorder(surface *geom.Surface, sides []geom.Side) borderEdge {
	shade := func(side geom.Side, t float64) (r3.Vec, r2.Vec) {
		if side.Reversed {
			t = 1 - t
		}
		from, to := patchCorners[patchEdges[side.Edge].from], patchCorners[patchEdges[side.Edge].to]
		return surface.Shade(int(side.Primitive), from.u+t*(to.u-from.u), from.v+t*(to.v-from.v))
	}
	var normals [4]r3.Vec
	var uvs [4]r2.Vec
	for i := range normals {
		normals[i], uvs[i] = shade(sides[0], float64(i)/3)
		sum := normals[i]
		for _, side := range sides[1:] {
			normal, _ := shade(side, float64(i)/3)
			sum = r3.Add(sum, normal)
		}
		normals[i] = direction.FromSum(sum, normals[i])
	}
	return borderEdge{directions: cubic.ThroughThirds(normals), uvs: [2]r2.Vec{uvs[0], uvs[3]}}
}
