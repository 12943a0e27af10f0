package compare

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// sample is a point of a drawn triangle, with its true offset from the surface.
type sample struct {
	point, offset r3.Vec
	source        geom.Source
}

// peaks holds a distance in model units and one in pixels.
type peaks [2]float64

func (p *peaks) raise(to peaks) {
	for i := range p {
		if to[i] > p[i] {
			p[i] = to[i]
		}
	}
}

// piece is a drawn triangle, or a part of one. Ten true offsets fix a cubic, which stands in for
// the offset between them.
type piece struct {
	corners [3]sample
	mean    float64 // of the distance
	doubt   float64 // how far the cubic may be off: the size of its highest terms
	ceiling peaks   // what the distance can rise to anywhere in the piece
}

// meter measures pieces, and remembers the greatest true distances that it has seen.
type meter struct {
	finder
	view *geom.View
	seen peaks
}

func (m *meter) sample(point r3.Vec, source geom.Source) sample {
	offset := m.offset(point, source)
	distance := peaks{length(offset)}
	if m.view.Focal > 0 {
		distance[1] = distance[0] * m.view.PixelsPerUnit(point)
	}
	m.seen.raise(distance)
	return sample{point, offset, source}
}

func (m *meter) between(a, b *sample, t float64) sample {
	return m.sample(blend(a, b, t))
}

func blend(a, b *sample, t float64) (r3.Vec, geom.Source) {
	from, to := a.source, b.source
	return geom.Lerp(a.point, b.point, t), geom.Source{
		Primitive: from.Primitive, U: from.U + float32(t)*(to.U-from.U), V: from.V + float32(t)*(to.V-from.V),
	}
}

func (m *meter) piece(corners [3]sample) piece {
	// The nodes are in the order of geom.CubicTriangle.
	var nodes [10]r3.Vec
	var middle sample
	middle.point, middle.source = blend(&corners[0], &corners[1], 0.5)
	nodes[9] = m.between(&middle, &corners[2], 1.0/3).offset
	bulge := nodes[9] // ends as what a quadratic would miss at the centre
	var second, third, side float64
	for e := range 3 {
		from, to := &corners[e], &corners[(e+1)%3]
		near, far := m.between(from, to, 1.0/3).offset, m.between(from, to, 2.0/3).offset
		nodes[e], nodes[3+2*e], nodes[4+2*e] = from.offset, near, far
		bendNear, bendFar := r3.Sub(r3.Add(from.offset, far), r3.Scale(2, near)), r3.Sub(r3.Add(near, to.offset), r3.Scale(2, far))
		second, third = max(second, r3.Norm2(bendNear), r3.Norm2(bendFar)), max(third, r3.Norm2(r3.Sub(bendNear, bendFar)))
		side = max(side, r3.Norm2(r3.Sub(from.point, to.point)))
		bulge = r3.Add(bulge, r3.Sub(r3.Scale(1.0/6, from.offset), r3.Scale(1.0/4, r3.Add(near, far))))
	}
	p := piece{corners: corners, doubt: max(math.Sqrt(third)/4, length(bulge))}
	var highest, highestNode float64
	for i := range lattice {
		var offset r3.Vec
		for k, weight := range &lattice[i].basis {
			offset = r3.Add(offset, r3.Scale(weight, nodes[k]))
		}
		distance := length(offset)
		p.mean += lattice[i].weight * distance
		if distance > highest {
			highest = distance
		}
	}
	for _, offset := range &nodes {
		highestNode = max(highestNode, r3.Norm2(offset))
	}
	// The cubic can peak between lattice points. And where the offset jumps from one sheet of the
	// surface to another, the cubic is useless, but no distance grows faster than the way walked.
	ceiling := min(highest+p.doubt+math.Sqrt(second)/24, math.Sqrt(highestNode)+math.Sqrt(side/27))
	p.ceiling = peaks{ceiling, ceiling * m.mostPixelsPerUnit(&corners)}
	return p
}

// split cuts a piece in four of equal area.
func (m *meter) split(p *piece) [4]piece {
	a, b, c := p.corners[0], p.corners[1], p.corners[2]
	ab, bc, ca := m.between(&a, &b, 0.5), m.between(&b, &c, 0.5), m.between(&c, &a, 0.5)
	return [4]piece{m.piece([3]sample{a, ab, ca}), m.piece([3]sample{ab, b, bc}), m.piece([3]sample{ca, bc, c}), m.piece([3]sample{ab, bc, ca})}
}

// mostPixelsPerUnit bounds View.PixelsPerUnit over a triangle.
func (m *meter) mostPixelsPerUnit(corners *[3]sample) float64 {
	if m.view.Focal == 0 {
		return 0
	}
	v, nearest, allOutside := m.view, math.Inf(1), ^0
	for i := range corners {
		offset, depth := r3.Sub(corners[i].point, v.Eye), v.Depth(corners[i].point)
		x, y := 2*v.Focal*r3.Dot(offset, v.Right), 2*v.Focal*r3.Dot(offset, v.Up)
		width, height := depth*float64(v.Width), depth*float64(v.Height)
		for side, outside := range [6]bool{depth < v.Near, depth > v.Far, x < -width, x > width, y < -height, y > height} {
			if !outside {
				allOutside &^= 1 << side
			}
		}
		nearest = min(nearest, depth)
	}
	if allOutside&63 != 0 {
		return 0
	}
	return v.Focal / max(nearest, v.Near)
}

type latticePoint struct {
	basis  [10]float64 // Lagrange's, for the cubic's nodes
	weight float64
}

// lattice covers a triangle in eighths. Its weights are the edge-midpoint rule on sixteen parts.
var lattice = func() (points []latticePoint) {
	const n = 8
	for i := range n + 1 {
		for j := range n + 1 - i {
			w := [3]float64{float64(i) / n, float64(j) / n, float64(n-i-j) / n}
			var point latticePoint
			for e := range 3 {
				a, b := w[e], w[(e+1)%3]
				point.basis[e] = a * (3*a - 1) * (3*a - 2) / 2
				point.basis[3+2*e], point.basis[4+2*e] = 4.5*a*b*(3*a-1), 4.5*a*b*(3*b-1)
			}
			point.basis[9] = 27 * w[0] * w[1] * w[2]
			if i%2 != 0 || j%2 != 0 {
				point.weight = 2.0 / 48
				if point.basis[9] == 0 {
					point.weight /= 2
				}
			}
			points = append(points, point)
		}
	}
	return points
}()
