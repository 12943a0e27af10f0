package geom

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/internal/base/parallel"
)

// Segment is a straight line between two points.
type Segment [2]r3.Vec

// Crack is a gap between primitives that should meet: they share an edge in the input, but not after tessellation.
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
	boundaries := newBoundaryEdges(t, seams.Corners)
	const edgesPerTask = 4096
	found := make([][]Crack, len(seams.Edges)/edgesPerTask+1)
	parallel.For(len(seams.Edges), edgesPerTask, func(start, end int) {
		var first, other []Segment
		for _, sides := range seams.Edges[start:end] {
			if len(sides) < 2 {
				continue
			}
			first = boundaries.segments(sides[0], first)
			crack := Crack{Sides: sides}
			sidesDiffer := false
			for _, side := range sides[1:] {
				other = boundaries.segments(side, other)
				if !slices.Equal(first, other) {
					sidesDiffer = true
					crack.Open = append(crack.Open, other...)
					crack.widen(first, other)
					crack.widen(other, first)
				}
			}
			if sidesDiffer {
				crack.Open = append(crack.Open, first...)
				found[start/edgesPerTask] = append(found[start/edgesPerTask], crack)
			}
		}
	})

	cracks := slices.Concat(found...)
	for _, side := range seams.Collapsed {
		if opened := boundaries.segments(side, nil); len(opened) > 0 {
			crack := Crack{Sides: []Side{side}, Open: opened}
			crack.widen(opened, nil)
			cracks = append(cracks, crack)
		}
	}
	slices.SortStableFunc(cracks, func(a, b Crack) int { return cmp.Compare(b.Width, a.Width) })
	return cracks
}

// widen raises the crack's width to the farthest distance from a vertex in from to the segments in to. If to is
// empty, the gap is as wide as from is long.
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

// boundaryEdges indexes the tessellated triangle edges that lie along each side of each primitive.
type boundaryEdges struct {
	*Tessellation
	corners   int      // sides per primitive: 3 or 4
	starts    []uint32 // where each side's run of halfEdges starts, and then the total
	halfEdges []uint32
}

func newBoundaryEdges(t *Tessellation, corners int) *boundaryEdges {
	const verticesPerTask = 1 << 14
	onSides := make([]uint8, len(t.Sources))
	parallel.For(len(onSides), verticesPerTask, func(start, end int) {
		for i := start; i < end; i++ {
			onSides[i] = t.Sources[i].sides(corners)
		}
	})
	eachOnASide := func(visit func(side int, h uint32)) {
		for h, a := range t.Indices {
			both := onSides[a] & onSides[t.Indices[nextCorner(uint32(h))]]
			for ; both != 0; both &= both - 1 {
				visit(int(t.Sources[a].Primitive)*corners+bits.TrailingZeros8(both), uint32(h))
			}
		}
	}

	primitives := 0
	for _, source := range t.Sources {
		primitives = max(primitives, int(source.Primitive)+1)
	}
	o := &boundaryEdges{Tessellation: t, corners: corners, starts: make([]uint32, primitives*corners+1)}
	eachOnASide(func(side int, _ uint32) { o.starts[side]++ })
	for side := 1; side < len(o.starts); side++ {
		o.starts[side] += o.starts[side-1]
	}
	// This is a counting sort: each start now points at the end of its run, and moves back as the run fills.
	o.halfEdges = make([]uint32, o.starts[len(o.starts)-1])
	eachOnASide(func(side int, h uint32) {
		o.starts[side]--
		o.halfEdges[o.starts[side]] = h
	})
	return o
}

// segments returns the segments along one side, in an order that does not depend on the side's direction. It reuses
// buffer's memory.
func (o *boundaryEdges) segments(side Side, buffer []Segment) []Segment {
	segments := buffer[:0]
	number := int(side.Primitive)*o.corners + int(side.Edge)
	if number+1 >= len(o.starts) {
		return segments
	}
	for _, h := range o.halfEdges[o.starts[number]:o.starts[number+1]] {
		a, b := o.Positions[o.Indices[h]], o.Positions[o.Indices[nextCorner(h)]]
		if comparePositions(a, b) > 0 {
			a, b = b, a
		}
		if a != b {
			segments = append(segments, Segment{a, b})
		}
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

// sides returns a mask in which bit e is set if s lies on its primitive's edge e.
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
