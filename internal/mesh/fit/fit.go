// Package fit moves a coarse mesh, or a set of patches, so that the triangles that are drawn from it lie on a
// detailed mesh.
//
// It alternates two steps, as in Hoppe and others' "Piecewise Smooth Surface Reconstruction". It tessellates the base
// and matches closest points in both directions. Then it takes one damped Gauss-Newton step on their distances, under
// a loss that is the distance itself for most points, and rises steeply towards the largest.
package fit

import (
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/bvh"
)

// Request is what to fit, and how it will be drawn.
type Request struct {
	Base     *geom.Mesh // it needs normals
	Detailed *geom.Mesh
	Tree     *bvh.Tree // over Detailed
	// Level is the uniform level that the result is drawn at, or 0 to fit the limit surface.
	Level    int
	Progress func(done, total int)
}

// nodeKind is what an unknown of the fit stands for.
type nodeKind uint8

const (
	pointNode  nodeKind = iota
	seamNode            // a point on a seam of the UVs, colours or parts, which must hardly slide
	normalNode          // a unit normal
	lockedNode          // a point or a normal that stays as it is
)

// controlNet is a base as the optimiser sees it: vectors that it may move, and the primitives that those shape.
type controlNet struct {
	nodes      []r3.Vec
	kinds      []nodeKind
	primitives []primitive
	pattern    *pattern
	// controlPoints makes a primitive's control points from the values of its own nodes.
	controlPoints func(primitive int, own, into []r3.Vec)
	// facing returns the unit vector that a facet should face along, or zero if any way will do.
	facing func(primitive, facet int) r3.Vec
}

// primitive is a triangle or a patch.
type primitive struct {
	nodes    []int32
	isBorder [4]bool // by edge
}

const mostControlPoints = len(geom.Patch{})

func (n *controlNet) ownValues(primitive int, nodes []r3.Vec, room []r3.Vec) []r3.Vec {
	room = room[:0]
	for _, node := range n.primitives[primitive].nodes {
		room = append(room, nodes[node])
	}
	return room
}

// fitter holds what lasts from one round to the next.
type fitter struct {
	Request
	target *target
	last   *matching // nil before the first
	round  int       // from 0, or -1 before the first
	rounds int
}

func newFitter(r Request, rounds int) *fitter {
	return &fitter{Request: r, target: newTarget(r.Detailed, r.Tree), round: -1, rounds: rounds}
}

// measure begins a round.
func (f *fitter) measure(ctx context.Context, net *controlNet) (*matching, error) {
	f.round++
	f.Progress(min(f.round, f.rounds-1), f.rounds)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	f.last = f.target.match(net, f.round, f.isLate(), f.last)
	return f.last, nil
}

// The late rounds take more samples, and ever shorter steps.
const lateRounds = 8

// untilLate is how many rounds are still to come before the late ones, and is negative after the first of those.
func (f *fitter) untilLate() int { return f.rounds - lateRounds - f.round }

func (f *fitter) isLate() bool { return f.untilLate() <= 0 }

// cooling multiplies the damping.
func (f *fitter) cooling() float64 {
	const eachRound = 1.8
	return math.Pow(eachRound, float64(max(-f.untilLate(), 0)))
}

// peakWeight is how much the farthest pairs count. It starts low, as it slows the fit of the rest.
func (f *fitter) peakWeight() float64 {
	const early, late, eachRound = 15, 200, 3
	return max(early, late/math.Pow(eachRound, float64(max(f.untilLate(), 0))))
}

// isExact is true if every distance is lost in rounding.
func (m *matching) isExact() bool { return m.largest <= m.mean }

// score ranks the results of rounds. The largest distance is usually about this many times the mean.
func (m *matching) score() float64 {
	const usualRatio = 4
	return m.mean + m.largest/usualRatio
}

// length is r3.Norm without its slow guard against overflow.
func length(v r3.Vec) float64 { return math.Sqrt(r3.Norm2(v)) }

// alongside returns v or its opposite, whichever points more along a direction.
func alongside(v, direction r3.Vec) r3.Vec {
	return r3.Scale(math.Copysign(1, r3.Dot(v, direction)), v)
}

// withoutPart removes from v its part along a unit vector.
func withoutPart(v, along r3.Vec) r3.Vec { return r3.Sub(v, r3.Scale(r3.Dot(v, along), along)) }
