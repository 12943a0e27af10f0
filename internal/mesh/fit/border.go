package fit

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/bvh"
)

// border is the edges along which a surface ends, each as a triangle with no area.
type border[Owner int32 | rimSide] struct {
	segments geom.Mesh
	owners   []Owner // by segment
}

// rimSide is the side of a facet that is on a primitive's border.
type rimSide struct {
	primitive int
	facetSide
}

func (b *border[Owner]) add(from, to r3.Vec, owner Owner) {
	first := uint32(len(b.segments.Positions))
	b.segments.Positions = append(b.segments.Positions, from, to)
	b.segments.Indices = append(b.segments.Indices, first, first+1, first+1)
	b.owners = append(b.owners, owner)
}

// pointAt returns the point at a share of the way along a segment.
func (b *border[Owner]) pointAt(segment int, along float64) r3.Vec {
	return geom.Lerp(b.segments.Positions[2*segment], b.segments.Positions[2*segment+1], along)
}

func (d *drawn) border() (b border[rimSide]) {
	pattern := d.net.pattern
	for i, p := range d.net.primitives {
		for edge, isBorder := range p.isBorder {
			if !isBorder {
				continue
			}
			for _, side := range pattern.rims[edge] {
				facet, vertices := pattern.facets[side.facet], d.verticesOf(i)
				b.add(vertices[facet[side.corner]], vertices[facet[(side.corner+1)%3]],
					rimSide{primitive: i, facetSide: side})
			}
		}
	}
	return b
}

// matchBorders pairs each border with the other surface's. Closest points alone would leave a hole's rim wherever the
// surface beside it happens to be near, and the fit could not then open or close the hole.
func (t *target) matchBorders(m *matching, round int) (pairs []pair) {
	const pairsOnADrawnSegment, shareOfPrimitive = 3, 0.1
	ours := m.border()
	if ours.owners == nil || t.border.owners == nil {
		return nil
	}
	random := rand.New(rand.NewPCG(uint64(round), 0))
	add := func(segment int, along float64, point r3.Vec, theirs int) {
		side := ours.owners[segment]
		s := siteOnSide(side.facet, side.corner, along)
		p, _ := t.pairUp(m, side.primitive, s, point, int(t.border.owners[theirs]))
		// Any farther, and this is a border that the other surface lacks.
		if p.distance < math.Sqrt(max(m.areas[side.primitive], m.meanPrimitiveArea))/2 {
			p.area = shareOfPrimitive * m.areas[side.primitive]
			pairs = append(pairs, p)
		}
	}

	theirTree, ourTree := bvh.NewTree(&t.border.segments), bvh.NewTree(&ours.segments)
	for segment := range ours.owners {
		for range pairsOnADrawnSegment {
			along := random.Float64()
			if hit := theirTree.Closest(ours.pointAt(segment, along), bvh.NoHint); hit.Triangle != bvh.NoHint {
				add(segment, along, hit.Point, hit.Triangle)
			}
		}
	}
	for segment := range t.border.owners {
		point := t.border.pointAt(segment, random.Float64())
		if hit := ourTree.Closest(point, bvh.NoHint); hit.Triangle != bvh.NoHint {
			add(hit.Triangle, hit.U+hit.V, point, segment)
		}
	}
	return pairs
}
