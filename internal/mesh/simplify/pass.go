package simplify

import (
	"math"
	"slices"

	"tesslab/internal/base/parallel"
)

// collapse moves a point into a neighbour.
type collapse struct {
	from, into uint32
	cost       float32
}

// pass holds what one round of collapses needs, for the next to use again.
type pass struct {
	*simplifier
	collapses, sorted []collapse // one for each point that may still move
	touched           []bool     // its fan or its quadric has changed in this pass
	blocked           []bool     // its cheapest collapse was not allowed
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

// run takes out up to about so many faces, and reports whether another pass could take more.
func (p *pass) run(excess int) bool {
	const (
		pointsPerTask = 4096
		cheapShare    = 0.75 // of the collapses are tried, so that costly ones wait their turn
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

// cheapestFrom has into set to none if there is no way. Checks are costly, so only a blocked point's are made now.
func (p *pass) cheapestFrom(from uint32) collapse {
	own := &p.quadrics[from]
	// As a mean squared distance, and not a sum by area, the cost spares a small ear as it does a broad back.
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

// allows reports whether a collapse keeps the lines, and the surface a manifold with no face turned over.
func (p *pass) allows(c collapse) bool {
	const (
		mostFaces       = 64 // round a point; this also keeps the work linear
		usualNeighbours = 24
	)
	fan, otherFan := p.cornersAt.of(c.from), p.cornersAt.of(c.into)
	if len(fan) > mostFaces || len(otherFan) > mostFaces || p.wouldCollapseFeatureLoop(c) {
		return false
	}

	// Beside the edge lie the faces that go, each with a point across from it.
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

	// Any other neighbour that the two share would be pinched, and a face on both points across doubled.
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

// wouldCollapseFeatureLoop is true of a loop of three edges, which cannot be shorter.
func (p *pass) wouldCollapseFeatureLoop(c collapse) bool {
	if p.points[c.from].kind != border {
		return false
	}
	into := &p.points[c.into]
	return into.kind == border && slices.Contains(into.along[:], p.behind(c))
}

// apply returns how many faces go.
func (p *pass) apply(c collapse) (removed int) {
	// Each side of a seam has a wedge of its own, and the face that goes there says what it becomes.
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
