package compare

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/sampling"
)

// sample is a point of a drawn triangle, with its true offset from the surface.
type sample struct {
	point, offset r3.Vec
	source        geom.Source
}

// distancePair is a distance measured twice: in model units and in pixels.
type distancePair [sampling.Units]float64

const inUnits, inPixels = sampling.InUnits, sampling.InPixels

// raise keeps the larger value in each unit.
func (p *distancePair) raise(to distancePair) {
	for i := range p {
		if to[i] > p[i] {
			p[i] = to[i]
		}
	}
}

// subTriangle is a drawn triangle, or a piece of one, with its measured distance from the surface. The offset is
// found exactly at ten points, and a cubic interpolates between them.
type subTriangle struct {
	corners     [3]sample
	mean        float64      // the mean distance
	uncertainty float64      // how wrong the cubic may be: the size of its highest terms
	upperBound  distancePair // on the distance anywhere in this triangle
}

// errorSampler measures how far points and triangles lie from the surface, and records the greatest distance seen.
type errorSampler struct {
	projector
	view *geom.View
	sampling.Maxima
}

func (m *errorSampler) sample(point r3.Vec, source geom.Source) sample {
	offset := m.offset(point, source)
	distance := distancePair{inUnits: length(offset)}
	if m.view.Focal > 0 {
		distance[inPixels] = distance[inUnits] * m.view.PixelsPerUnit(point)
	}
	for unit, value := range distance {
		m.Raise(unit, value, point)
	}
	return sample{point: point, offset: offset, source: source}
}

func (m *errorSampler) between(a, b *sample, t float64) sample {
	return m.sample(blend(a, b, t))
}

func blend(a, b *sample, t float64) (r3.Vec, geom.Source) {
	from, to := a.source, b.source
	return geom.Lerp(a.point, b.point, t), geom.Source{
		Primitive: from.Primitive, U: from.U + float32(t)*(to.U-from.U), V: from.V + float32(t)*(to.V-from.V),
	}
}

// measure samples a triangle's offsets, and returns its mean distance and an upper bound.
func (m *errorSampler) measure(corners [3]sample) subTriangle {
	var cubic offsetCubic
	var halfway sample
	halfway.point, halfway.source = blend(&corners[0], &corners[1], 0.5)
	cubic[middleNode] = m.between(&halfway, &corners[2], 1.0/3).offset
	var longestSquared float64
	for e := range 3 {
		from, to := &corners[e], &corners[(e+1)%3]
		cubic[e] = from.offset
		cubic[firstEdgeNode+2*e] = m.between(from, to, 1.0/3).offset
		cubic[firstEdgeNode+2*e+1] = m.between(from, to, 2.0/3).offset
		longestSquared = max(longestSquared, r3.Norm2(r3.Sub(from.point, to.point)))
	}
	mean, highest := cubic.scan()
	overshoot, uncertainty := cubic.roughness()

	// Where the offset jumps from one sheet of the surface to another, the cubic is useless, but no distance
	// changes faster than the point moves, which gives a second bound.
	wayToANode := math.Sqrt(longestSquared / 27)
	bound := min(highest+uncertainty+overshoot, cubic.highestNode()+wayToANode)
	return subTriangle{
		corners:     corners,
		mean:        mean,
		uncertainty: uncertainty,
		upperBound:  distancePair{inUnits: bound, inPixels: bound * m.mostPixelsPerUnit(&corners)},
	}
}

// split cuts a piece in four of equal area.
func (m *errorSampler) split(p *subTriangle) [4]subTriangle {
	a, b, c := p.corners[0], p.corners[1], p.corners[2]
	ab, bc, ca := m.between(&a, &b, 0.5), m.between(&b, &c, 0.5), m.between(&c, &a, 0.5)
	return [4]subTriangle{
		m.measure([3]sample{a, ab, ca}),
		m.measure([3]sample{ab, b, bc}),
		m.measure([3]sample{ca, bc, c}),
		m.measure([3]sample{ab, bc, ca}),
	}
}

// mostPixelsPerUnit bounds View.PixelsPerUnit over a triangle.
func (m *errorSampler) mostPixelsPerUnit(corners *[3]sample) float64 {
	v := m.view
	if v.Focal == 0 {
		return 0
	}
	const frustumPlanes = 6
	allOutside := 1<<frustumPlanes - 1
	nearest := math.Inf(1)
	for i := range corners {
		offset, depth := r3.Sub(corners[i].point, v.Eye), v.Depth(corners[i].point)
		x, y := 2*v.Focal*r3.Dot(offset, v.Right), 2*v.Focal*r3.Dot(offset, v.Up)
		width, height := depth*float64(v.Width), depth*float64(v.Height)
		outside := [frustumPlanes]bool{depth < v.Near, depth > v.Far, x < -width, x > width, y < -height, y > height}
		for plane := range outside {
			if !outside[plane] {
				allOutside &^= 1 << plane
			}
		}
		nearest = min(nearest, depth)
	}
	if allOutside != 0 {
		return 0
	}
	return v.Focal / max(nearest, v.Near)
}
