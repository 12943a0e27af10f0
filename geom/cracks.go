package geom

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// Segment is a straight line between two points.
type Segment [2]r3.Vec

// Crack is an edge that is shared in the input and open in the output.
type Crack struct {
	Sides []Side
	Open  []Segment // the output's edges along it
	// Width is the farthest that a vertex of one side lies from another side, and At is that
	// vertex. It can be 0, where a vertex lies on its neighbour's edge but is not one of its own.
	Width float64
	At    r3.Vec
}

// Cracks returns, widest first, the shared edges whose sides do not have exactly the same
// segments, and the collapsed edges that have opened. The model's own borders are no cracks.
func (t *Tessellation) Cracks(seams Seams) []Crack {
	outlines := t.outlines(seams.Corners)
	outline := func(side Side) []Segment {
		return outlines.segments(t, int(side.Primitive)*seams.Corners+int(side.Edge))
	}

	var cracks []Crack
	for _, sides := range seams.Edges {
		if len(sides) < 2 {
			continue
		}
		first := outline(sides[0])
		crack := Crack{Sides: sides}
		for _, side := range sides[1:] {
			if other := outline(side); !slices.Equal(first, other) {
				crack.Open = append(crack.Open, other...)
				crack.widen(first, other)
				crack.widen(other, first)
			}
		}
		if crack.Open != nil || crack.Width > 0 {
			crack.Open = append(crack.Open, first...)
			cracks = append(cracks, crack)
		}
	}
	for _, side := range seams.Collapsed {
		if opened := outline(side); len(opened) > 0 {
			crack := Crack{Sides: []Side{side}, Open: opened}
			crack.widen(opened, nil)
			cracks = append(cracks, crack)
		}
	}
	slices.SortStableFunc(cracks, func(a, b Crack) int { return cmp.Compare(b.Width, a.Width) })
	return cracks
}

// widen measures from one side to another. Where the other is missing, the hole is as wide as
// this side is long.
func (c *Crack) widen(from, to []Segment) {
	if len(to) == 0 && len(from) > 0 {
		to = []Segment{{from[0][0], from[0][0]}}
	}
	for _, segment := range from {
		for _, p := range segment {
			nearest := math.Inf(1)
			for _, other := range to {
				nearest = min(nearest, other.distance(p))
			}
			if nearest >= c.Width {
				c.Width = nearest
				c.At = p
			}
		}
	}
}

func (s Segment) distance(p r3.Vec) float64 {
	along := r3.Sub(s[1], s[0])
	offset := r3.Sub(p, s[0])
	if squaredLength := r3.Norm2(along); squaredLength > 0 {
		t := min(max(r3.Dot(offset, along)/squaredLength, 0), 1)
		offset = r3.Sub(offset, r3.Scale(t, along))
	}
	return norm(offset)
}

// outlines has, for each side of each primitive, the triangle edges that lie along it.
type outlines [][][2]uint32

func (t *Tessellation) outlines(corners int) outlines {
	var found outlines
	for h, a := range t.Indices {
		b := t.Indices[nextCorner(uint32(h))]
		both := t.Sources[a].sides(corners) & t.Sources[b].sides(corners)
		if both == 0 || t.Positions[a] == t.Positions[b] {
			continue
		}
		for edge := range corners {
			if both&(1<<edge) == 0 {
				continue
			}
			side := int(t.Sources[a].Primitive)*corners + edge
			for len(found) <= side {
				found = append(found, nil)
			}
			found[side] = append(found[side], [2]uint32{a, b})
		}
	}
	return found
}

// segments returns one side's outline in an order that does not depend on its direction.
func (o outlines) segments(t *Tessellation, side int) []Segment {
	if side >= len(o) {
		return nil
	}
	segments := make([]Segment, len(o[side]))
	for i, ends := range o[side] {
		a, b := t.Positions[ends[0]], t.Positions[ends[1]]
		if comparePositions(a, b) > 0 {
			a, b = b, a
		}
		segments[i] = Segment{a, b}
	}
	slices.SortFunc(segments, func(a, b Segment) int {
		return cmp.Or(comparePositions(a[0], b[0]), comparePositions(a[1], b[1]))
	})
	// An edge that two of the primitive's own triangles share is closed. Fractional spacing makes
	// those, when it squeezes a ring of vertices right onto the rim.
	open := segments[:0]
	for _, segment := range segments {
		if last := len(open) - 1; last >= 0 && open[last] == segment {
			open = open[:last]
		} else {
			open = append(open, segment)
		}
	}
	return open
}

// sides has bit e set if s lies on its primitive's edge e.
func (s Source) sides(corners int) uint8 {
	on := [4]bool{s.U == 0, s.V == 0, s.U == 1, s.V == 1}
	if corners == 3 {
		on = [4]bool{s.V == 0, s.U+s.V == 1, s.U == 0}
	}
	var mask uint8
	for e, lies := range on {
		if lies {
			mask |= 1 << e
		}
	}
	return mask
}
