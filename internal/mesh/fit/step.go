package fit

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
)

// loss returns the slope and the curvature of a pair's share of the energy. Its first term is the distance, weighted
// by area and rounded off near zero. The second starts at a few times the mean, and rises so steeply that one far pair
// outweighs all its neighbours.
func (m *matching) loss(p *pair, peakWeight float64) (slope, curvature float64) {
	const (
		roundedWithin     = 0.5    // of the mean
		ofMean, ofLargest = 3, 0.6 // the second term starts at the lower of these
		leastOfMean       = 1.5    // but not so low as to hold back a surface that is evenly off
	)
	curvature = p.area / math.Sqrt(p.distance*p.distance+roundedWithin*roundedWithin*m.mean*m.mean)
	slope = curvature * p.distance

	threshold := max(min(ofMean*m.mean, ofLargest*m.largest), leastOfMean*m.mean)
	if excess := p.distance/threshold - 1; excess > 0 {
		slope += peakWeight * m.meanArea * excess * excess
		curvature += 2 * peakWeight * m.meanArea * excess / threshold
	}
	return slope, curvature
}

// influence is how a control point moves with one of its primitive's nodes, along each axis.
type influence struct {
	control, node int
	along         [3]r3.Vec
}

// influences differentiates a primitive's control points numerically, which serves every technique alike.
func (m *matching) influences(primitive int, found []influence) []influence {
	const nudge = 1e-5
	net, controls := m.net, m.controlsOf(primitive)
	var room, moved [mostControlPoints]r3.Vec
	own := net.ownValues(primitive, net.nodes, room[:])
	for place, node := range net.primitives[primitive].nodes {
		size := nudge
		if net.kinds[node] == lockedNode {
			continue
		} else if net.kinds[node] != normalNode {
			size *= math.Sqrt(m.areas[primitive]) + m.mean
		}

		var along [mostControlPoints][3]r3.Vec
		for axis, direction := range [3]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
			own[place] = r3.Add(net.nodes[node], r3.Scale(size, direction))
			if net.kinds[node] == normalNode {
				own[place] = geom.UnitOrZero(own[place])
			}
			net.controlPoints(primitive, own, moved[:len(controls)])
			for k := range controls {
				along[k][axis] = r3.Scale(1/size, r3.Sub(moved[k], controls[k]))
			}
		}
		own[place] = net.nodes[node]
		for k := range controls {
			if along[k] != [3]r3.Vec{} {
				found = append(found, influence{control: k, node: place, along: along[k]})
			}
		}
	}
	return found
}

// distanceElements has one element for each primitive, with the terms of its pairs.
func (m *matching) distanceElements(peakWeight float64) []element {
	elements := make([]element, len(m.pairs))
	parallel.For(len(elements), primitivesPerTask, func(start, end int) {
		var influences []influence
		var room [3 * mostControlPoints]float64
		for primitive := start; primitive < end; primitive++ {
			influences = m.influences(primitive, influences[:0])
			e := newElement(m.net.primitives[primitive].nodes)
			derivatives := room[:len(e.gradient)]
			for i := range m.pairs[primitive] {
				p := &m.pairs[primitive][i]
				w := m.net.pattern.weightsAt(p.site)
				clear(derivatives)
				addDerivatives(derivatives, influences, &w, p.away)
				slope, curvature := m.loss(p, peakWeight)
				e.add(derivatives, slope, curvature)
			}
			m.addUnfolding(&e, primitive, influences)
			elements[primitive] = e
		}
	})
	return elements
}

// neighbourhood is what a node's primitives add up to.
type neighbourhood struct {
	area   float64 // its share of theirs
	normal r3.Vec  // unit
	reach  float64 // their mean size
	count  float64
}

func (m *matching) neighbourhoods() []neighbourhood {
	const leastReach = 2 // times the largest distance, or small triangles could never cross it
	around := make([]neighbourhood, len(m.net.nodes))
	for i, p := range m.net.primitives {
		normal := sumOfNormals(m.verticesOf(i), m.net.pattern)
		for _, node := range p.nodes {
			around[node].area += m.areas[i] / float64(m.net.pattern.controls)
			around[node].reach += max(math.Sqrt(m.areas[i]), leastReach*m.largest)
			around[node].count++
			around[node].normal = r3.Add(around[node].normal, normal)
		}
	}
	for i := range around {
		around[i].reach /= max(around[i].count, 1)
		around[i].normal = geom.UnitOrZero(around[i].normal)
	}
	return around
}

func sumOfNormals(vertices []r3.Vec, p *pattern) (sum r3.Vec) {
	for _, facet := range p.facets {
		sum = r3.Add(sum, areaNormal(vertices, facet))
	}
	return sum
}

// damp keeps a step short, as Levenberg and Marquardt do. Distances hardly resist sliding along the surface, so this
// is all that holds a node in place there.
func (m *matching) damp(s *system, around []neighbourhood, damping float64) {
	const seamStiffness, normalStiffness = 10, 3
	for node, kind := range m.net.kinds {
		stiffness := damping * around[node].area / m.mean
		switch kind {
		case normalNode:
			stiffness *= around[node].area * normalStiffness // which turns an angle into a distance
		case seamNode:
			s.diagonal(node).addAcross(around[node].normal, seamStiffness*around[node].area/m.mean)
		}
		s.diagonal(node).addIdentity(stiffness)
	}
}

// addUnfolding resists the folding and crushing of facets. Seen along the way that it should face, a facet must keep a
// least height over its longest side.
func (m *matching) addUnfolding(e *element, primitive int, influences []influence) {
	const leastAspect, leastCosine, weight = 0.04, 0.3, 5
	pattern, vertices := m.net.pattern, m.verticesOf(primitive)
	var room [3 * mostControlPoints]float64
	for f, facet := range pattern.facets {
		var sides [3]r3.Vec // across from each corner
		for k := range sides {
			sides[k] = r3.Sub(vertices[facet[(k+2)%3]], vertices[facet[(k+1)%3]])
		}
		longest := math.Sqrt(max(r3.Norm2(sides[0]), r3.Norm2(sides[1]), r3.Norm2(sides[2])))
		normal := areaNormal(vertices, facet)
		facing := m.net.facing(primitive, f)
		if facing == (r3.Vec{}) || longest == 0 {
			continue
		}
		least := max(leastAspect*longest*longest, leastCosine*length(normal))
		shortfall := (least - r3.Dot(normal, facing)) / longest
		if shortfall <= 0 {
			continue
		}

		derivatives := room[:len(e.gradient)]
		clear(derivatives)
		turnsTo := r3.Sub(facing, r3.Scale(leastCosine, geom.UnitOrZero(normal)))
		for k, vertex := range facet {
			widens := r3.Scale(1/longest, r3.Cross(turnsTo, sides[k]))
			addDerivatives(derivatives, influences, &pattern.atVertex[vertex], widens)
		}
		stiffness := weight * m.meanArea / m.mean
		e.add(derivatives, -stiffness*shortfall, stiffness)
	}
}

// addDerivatives adds, for each of a primitive's nodes, how fast it moves one point along a direction.
func addDerivatives(derivatives []float64, influences []influence, w *weights, direction r3.Vec) {
	for k := range influences {
		in := &influences[k]
		weighted, ofNode := r3.Scale(w[in.control], direction), derivatives[3*in.node:][:3]
		ofNode[0] += r3.Dot(weighted, in.along[0])
		ofNode[1] += r3.Dot(weighted, in.along[1])
		ofNode[2] += r3.Dot(weighted, in.along[2])
	}
}

// take returns the nodes after a step, of which no node takes more than its own primitives can be trusted to follow.
func (m *matching) take(step []r3.Vec, around []neighbourhood) []r3.Vec {
	const mostTurn, mostOfReach = 0.3, 0.2
	moved := make([]r3.Vec, len(step))
	for node, value := range m.net.nodes {
		moved[node] = value
		size := length(step[node])
		switch {
		case !(size > 0):
		case m.net.kinds[node] == normalNode:
			moved[node] = geom.UnitOrZero(r3.Add(value, r3.Scale(min(mostTurn/size, 1), step[node])))
		default:
			moved[node] = r3.Add(value, r3.Scale(min(mostOfReach*around[node].reach/size, 1), step[node]))
		}
	}
	return moved
}
