package formats

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
)

// maxFan is the most faces at a vertex that are compared pair by pair.
const maxFan = 512

// creaseRounding is subtracted from the crease angle's cosine, so that faces at exactly that angle stay smooth.
const creaseRounding = 1e-9

// facet is one face around a vertex, with what it contributes to the vertex's normal.
type facet struct {
	corner int32
	group  int32
	normal r3.Vec
	weight float64 // grows with the corner's angle, so that how a face is cut up matters little
	// doubled says that a reversed copy of this face is at the vertex too, as in a two-sided sheet.
	doubled bool
}

// makeNormals gives each corner that lacks a normal the mean of the faces that it is smooth with:
// those of its smoothing group or, with no groups, those within the crease angle.
func (m *meshBuilder) makeNormals(creaseAngle float64) {
	if !slices.ContainsFunc(m.corners, func(c corner) bool { return c.normal == absent }) {
		return
	}
	lacking := newPositionLists(len(m.positions), len(m.corners))
	for _, c := range m.corners {
		if c.normal == absent {
			lacking.add(c.position)
		} else {
			lacking.skip()
		}
	}
	m.makeSharedNormals(&lacking, creaseAngle)
	m.makeCornerNormals(&lacking, creaseAngle)
}

// makeSharedNormals gives one normal to each position that is smooth all round, and takes it out of lacking.
func (m *meshBuilder) makeSharedNormals(lacking *positionLists, creaseAngle float64) {
	const positionsPerTask = 1 << 13
	cosHalfCrease := math.Cos(creaseAngle * math.Pi / 360)
	first := len(m.normals)
	m.normals = append(m.normals, make([]r3.Vec, len(m.positions))...)
	parallel.For(len(m.positions), positionsPerTask, func(start, end int) {
		var fan []facet
		for position := start; position < end; position++ {
			fan = m.appendFan(fan[:0], lacking, position)
			normal, smooth := sharedNormal(fan, cosHalfCrease)
			if !smooth {
				continue
			}
			m.normals[first+position] = normal
			lacking.latest[position] = absent
			for _, f := range fan {
				m.corners[f.corner].normal = int32(first + position)
			}
		}
	})
}

// sharedNormal returns a fan's mean normal, if that serves all its faces.
func sharedNormal(fan []facet, cosHalfCrease float64) (mean r3.Vec, smooth bool) {
	for _, f := range fan {
		mean = r3.Add(mean, r3.Scale(f.weight, f.normal))
	}
	mean = geom.UnitOrZero(mean)
	for _, f := range fan {
		creased := f.group == byCrease && r3.Dot(f.normal, mean) < cosHalfCrease
		mayBeDoubled := r3.Dot(f.normal, mean) < 0
		if creased || mayBeDoubled || f.group == faceted || f.group != fan[0].group {
			return r3.Vec{}, false
		}
	}
	return mean, mean != r3.Vec{}
}

// makeCornerNormals gives each lacking corner a normal of its own.
func (m *meshBuilder) makeCornerNormals(lacking *positionLists, creaseAngle float64) {
	cosCrease := math.Cos(creaseAngle*math.Pi/180) - creaseRounding
	var fan []facet
	for position := range m.positions {
		fan = m.appendFan(fan[:0], lacking, position)
		markDoubled(fan)
		for _, f := range fan {
			normal := cmp.Or(f.smoothedWith(fan, cosCrease), r3.Vec{Z: 1})
			m.corners[f.corner].normal = m.addNormal(normal)
		}
	}
}

func markDoubled(fan []facet) {
	if len(fan) > maxFan {
		return
	}
	for i, f := range fan {
		isReverse := func(other facet) bool { return r3.Dot(f.normal, other.normal) < creaseRounding-1 }
		fan[i].doubled = f.group != byCrease && slices.ContainsFunc(fan, isReverse)
	}
}

func (m *meshBuilder) appendFan(fan []facet, corners *positionLists, position int) []facet {
	for c := corners.latest[position]; c != absent; c = corners.earlier[c] {
		normal, weight := m.weightedNormal(c)
		if m.flipped != nil && m.flipped[c/3] {
			normal = r3.Scale(-1, normal)
		}
		fan = append(fan, facet{corner: c, group: m.groups[c/3], normal: normal, weight: weight})
	}
	return fan
}

// weightedNormal returns the unit normal of a corner's face, and a weight that grows with the corner's angle. Both
// are zero for a face with no area.
func (m *meshBuilder) weightedNormal(c int32) (normal r3.Vec, weight float64) {
	apex := m.positions[m.corners[c].position]
	a := r3.Sub(m.positionAfter(int(c), 1), apex)
	b := r3.Sub(m.positionAfter(int(c), 2), apex)
	cross := r3.Cross(a, b)
	sine, cosine := math.Sqrt(r3.Norm2(cross)), r3.Dot(a, b) // both times the sides' lengths
	if !(sine > 1e-12*math.Abs(cosine)) {
		return r3.Vec{}, 0
	}
	return r3.Scale(1/sine, cross), 1 - cosine/(sine+math.Abs(cosine))
}

func (f facet) smoothedWith(fan []facet, cosCrease float64) (sum r3.Vec) {
	if f.group == faceted || len(fan) > maxFan {
		return f.normal
	}
	for _, other := range fan {
		if other.group != f.group || other.doubled && r3.Dot(other.normal, f.normal) < 0 {
			continue
		}
		if f.group != byCrease || f.weight == 0 || r3.Dot(other.normal, f.normal) >= cosCrease {
			sum = r3.Add(sum, r3.Scale(other.weight, other.normal))
		}
	}
	return geom.UnitOrZero(sum)
}
