package simplify

import (
	"math"
	"slices"

	"tesslab/internal/base/parallel"
)

// collapse is a half-edge collapse: it merges a point into one of its neighbours.
type collapse struct {
	from, into uint32
	cost       float32
}

// pass holds the buffers for one round of collapses, which later rounds reuse.
type pass struct {
	*simplifier
	collapses, sorted []collapse // one for each point that may still move
	touched           []bool     // by point: its faces or its quadric have changed in this pass
	blocked           []bool     // by point: its cheapest collapse was not allowed
}

func newPass(s *simplifier) *pass {
	p := &pass{simplifier: s, touched: make([]bool, len(s.points)), blocked: make([]bool, len(s.points))}
	p.collapses = make([]collapse, 0, len(s.points))
	p.sorted = make([]collapse, len(s.points))
	for vertex, id := range s.ids {
		if uint32(vertex) == id && s.points[id].kind != locked {
			p.collapses = append(p.collapses, collapse{from: id})
		}
	}
	return p
}

// run removes up to about excess faces, and reports whether another pass could remove more.
func (p *pass) run(excess int) bool {
	const (
		pointsPerTask = 4096
		cheapShare    = 0.75 // only this share of the collapses is tried, so that costly ones wait
	)
	p.cornersAt.build(p.faces)
	p.collapses = slices.DeleteFunc(p.collapses, func(c collapse) bool { return len(p.cornersAt.of(c.from)) == 0 })
	parallel.For(len(p.collapses), pointsPerTask, func(start, end int) {
		for i := start; i < end; i++ {
			p.collapses[i] = p.cheapestFrom(p.collapses[i].from)
		}
	})

	clear(p.touched)
	cheapest := p.sortByCost()
	tried := false
	for _, c := range cheapest[:int(math.Ceil(cheapShare*float64(len(cheapest))))] {
		if excess <= 0 {
			break
		}
		tried = true
		if p.touched[c.from] || p.touched[c.into] {
			continue
		}
		p.blocked[c.from] = !p.allows(c)
		if !p.blocked[c.from] {
			excess -= p.apply(c)
		}
	}
	p.dropRemovedFaces()
	return tried
}

// cheapestFrom returns a point's cheapest collapse, whose into is none if there is none. Validity checks are costly,
// so they are made here only for a point that was blocked before.
func (p *pass) cheapestFrom(from uint32) collapse {
	own := &p.quadrics[from]
	// The cost is a mean squared distance and not a sum by area, so small features are kept as well as large ones.
	perWeight := 1 / max(own.weight(), math.SmallestNonzeroFloat32)
	point := &p.points[from]
	blocked := p.blocked[from]
	best := collapse{from: from, into: none, cost: math.MaxFloat32}
	for _, at := range p.cornersAt.of(from) {
		into, before := p.faces[at.face()].others(at)
		if point.kind == border && !slices.Contains(point.along[:], into) {
			into = before
			if !slices.Contains(point.along[:], into) {
				continue
			}
		}
		cost := float32(math.Abs(own.at(&p.positions[into]) * perWeight))
		if cost < best.cost && (!blocked || p.allows(collapse{from: from, into: into})) {
			best.into = into
			best.cost = cost
		}
	}
	return best
}

// sortByCost returns the possible collapses, in order of their costs' top bits.
func (p *pass) sortByCost() []collapse {
	const keyBits = 11
	key := func(c collapse) uint32 { return math.Float32bits(c.cost) >> (31 - keyBits) }
	var starts [1<<keyBits + 1]int32
	for _, c := range p.collapses {
		if c.into != none {
			starts[key(c)+1]++
		}
	}
	for k := range 1 << keyBits {
		starts[k+1] += starts[k]
	}
	for _, c := range p.collapses {
		if c.into != none {
			p.sorted[starts[key(c)]] = c
			starts[key(c)]++
		}
	}
	return p.sorted[:starts[1<<keyBits]]
}

// allows reports whether a collapse preserves the feature edges, keeps the surface manifold and flips no face.
func (p *pass) allows(c collapse) bool {
	const (
		mostFaces       = 64 // round a point; this also keeps the work linear
		usualNeighbours = 24
	)
	fan, otherFan := p.cornersAt.of(c.from), p.cornersAt.of(c.into)
	if len(fan) > mostFaces || len(otherFan) > mostFaces || p.wouldCollapseFeatureLoop(c) {
		return false
	}

	// The faces on the edge are removed. across collects each one's point opposite the edge.
	across := make([]uint32, 0, 4)
	others := make([]uint32, 0, usualNeighbours)
	for _, at := range fan {
		f := &p.faces[at.face()]
		if f.isRemoved() {
			continue
		}
		next, previous := f.others(at)
		switch {
		case next == c.into:
			across = append(across, previous)
		case previous == c.into:
			across = append(across, next)
		case p.flipsFace(at, p.positions[c.into]):
			return false
		default:
			others = append(others, next, previous)
		}
	}
	if len(across) == 0 || len(across) > 2 || len(across) == 2 && across[0] == across[1] {
		return false
	}

	// The link condition: any other shared neighbour would pinch the surface or duplicate a face.
	for _, at := range otherFan {
		f := &p.faces[at.face()]
		if f.isRemoved() {
			continue
		}
		next, previous := f.others(at)
		nextIsAcross, previousIsAcross := slices.Contains(across, next), slices.Contains(across, previous)
		if !nextIsAcross && slices.Contains(others, next) || !previousIsAcross && slices.Contains(others, previous) {
			return false
		}
		if nextIsAcross && previousIsAcross && len(others) == 2 {
			return false
		}
	}
	return true
}

// behind returns a border point's neighbour on the side away from the one that it collapses into.
func (p *pass) behind(c collapse) uint32 {
	along := p.points[c.from].along
	if along[0] == c.into {
		return along[1]
	}
	return along[0]
}

// wouldCollapseFeatureLoop reports whether the collapse is on a closed loop of three feature edges, which cannot get
// shorter.
func (p *pass) wouldCollapseFeatureLoop(c collapse) bool {
	if p.points[c.from].kind != border {
		return false
	}
	into := &p.points[c.into]
	return into.kind == border && slices.Contains(into.along[:], p.behind(c))
}

// apply makes a collapse, and returns how many faces it removed.
func (p *pass) apply(c collapse) (removed int) {
	// Each side of a seam has its own wedge. The face removed on that side gives the wedge that replaces it.
	var oldWedges, newWedges [2]uint32
	fan := p.cornersAt.of(c.from)
	for _, at := range fan {
		if f := &p.faces[at.face()]; !f.isRemoved() && slices.Contains(f.points[:], c.into) {
			oldWedges[removed] = f.wedges[at.own()]
			newWedges[removed] = f.wedges[slices.Index(f.points[:], c.into)]
			f.points[0] = none
			removed++
		}
	}
	for _, at := range fan {
		if f := &p.faces[at.face()]; !f.isRemoved() {
			f.points[at.own()] = c.into
			f.wedges[at.own()] = newWedges[max(slices.Index(oldWedges[:removed], f.wedges[at.own()]), 0)]
		}
	}

	if p.points[c.from].kind == border {
		behind := p.behind(c)
		p.points[c.into].relink(c.from, behind)
		p.points[behind].relink(c.from, c.into)
		p.touched[behind] = true
	}
	p.points[c.into].creased = p.points[c.into].creased || p.points[c.from].creased
	p.quadrics[c.into].add(&p.quadrics[c.from])
	p.touched[c.from] = true
	p.touched[c.into] = true
	return removed
}

func (p *point) relink(old, replacement uint32) {
	if i := slices.Index(p.along[:], old); i >= 0 {
		p.along[i] = replacement
	}
}
