package formats

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// snapCell is the share of a model's size within which positions count as one.
const snapCell = 1e-6

func longestSide(points []r3.Vec) float64 {
	size := geom.Bounds(points).Size()
	return max(size.X, size.Y, size.Z)
}

// snap makes nearly equal positions equal. Of four grids, each shifted by a quarter cell along
// the diagonal, one has any two points that are within a quarter cell in the same cell.
func snap(positions []r3.Vec, cell float64) {
	origin := geom.Bounds(positions).Min
	perCell := 1 / max(cell, 1e-100)
	cells := make([]r3.Vec, len(positions))
	for shift := 0.1; shift < 1; shift += 0.25 {
		for i, p := range positions {
			p = r3.Scale(perCell, r3.Sub(p, origin))
			cells[i] = r3.Vec{X: math.Floor(p.X + shift), Y: math.Floor(p.Y + shift), Z: math.Floor(p.Z + shift)}
		}
		for i, id := range geom.PositionIDs(cells) {
			positions[i] = positions[id]
		}
	}
}

// WithoutNegativeZero makes equal positions equal to the bit.
func WithoutNegativeZero(p r3.Vec) r3.Vec { return r3.Add(p, r3.Vec{}) }

// snapRims joins patches whose boundary control points nearly meet.
func snapRims(patches []geom.Patch, size float64) {
	rim := [...]int{0, 1, 2, 3, 4, 7, 8, 11, 12, 13, 14, 15}
	points := make([]r3.Vec, len(rim)*len(patches))
	for k := range points {
		points[k] = WithoutNegativeZero(patches[k/len(rim)][rim[k%len(rim)]])
	}
	snap(points, snapCell*size)
	for k, p := range points {
		patches[k/len(rim)][rim[k%len(rim)]] = p
	}
}

// joinNeighbours gives corners at one position one index. Only vertices on open edges can lack
// a neighbour, so only they are snapped, and fine detail elsewhere stays as it is.
func (m *meshBuilder) joinNeighbours() {
	for i, p := range m.positions {
		m.positions[i] = WithoutNegativeZero(p)
	}
	ids := geom.PositionIDs(m.positions)
	m.renumber(ids)

	border := m.borderVertices()
	points := make([]r3.Vec, len(border))
	for k, vertex := range border {
		points[k] = m.positions[vertex]
	}
	// A small model on a vast floor must not be snapped at the floor's scale.
	edges := m.sampleEdges()
	snap(points, min(snapCell*longestSide(edges), medianLength(edges)/100))
	for k, id := range geom.PositionIDs(points) {
		ids[border[k]] = border[id]
	}
	m.renumber(ids)
}

func (m *meshBuilder) renumber(ids []uint32) {
	for i := range m.corners {
		m.corners[i].position = int32(ids[m.corners[i].position])
	}
}

// borderVertices returns the vertices on open edges. It needs no table of edges: around an inner vertex each
// neighbour comes up twice, so their hashes cancel.
func (m *meshBuilder) borderVertices() (border []uint32) {
	hash := func(c corner) uint64 {
		x := (uint64(c.position) + 1) * 0x9e3779b97f4a7c15
		high, low := bits.Mul64(x, x^0x243f6a8885a308d3)
		return high ^ low
	}
	unpaired := make([]uint64, len(m.positions))
	for t := range slices.Chunk(m.corners, 3) {
		a, b, c := hash(t[0]), hash(t[1]), hash(t[2])
		unpaired[t[0].position] ^= b ^ c
		unpaired[t[1].position] ^= c ^ a
		unpaired[t[2].position] ^= a ^ b
	}
	for vertex, sum := range unpaired {
		if sum != 0 {
			border = append(border, uint32(vertex))
		}
	}
	return border
}

// sampleEdges returns the ends of up to about a thousand edges, spread over the mesh.
func (m *meshBuilder) sampleEdges() (ends []r3.Vec) {
	for c := 0; c < len(m.corners); c += 1 + len(m.corners)/1000 {
		ends = append(ends, m.positionAfter(c, 0), m.positionAfter(c, 1))
	}
	return ends
}

func medianLength(ends []r3.Vec) float64 {
	var lengths []float64
	for edge := range slices.Chunk(ends, 2) {
		if edge[0] != edge[1] {
			lengths = append(lengths, r3.Norm(r3.Sub(edge[0], edge[1])))
		}
	}
	if lengths == nil {
		return 0
	}
	slices.Sort(lengths)
	return lengths[len(lengths)/2]
}
