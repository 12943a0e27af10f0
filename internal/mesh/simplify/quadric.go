package simplify

import "gonum.org/v1/gonum/spatial/r3"

// quadric is a weighted sum of squared distances from planes: p·Ap + 2b·p + c.
type quadric struct {
	xx, yy, zz, xy, xz, yz float64 // A
	b                      r3.Vec
	c                      float64
}

func planeQuadric(normal, through r3.Vec, weight float64) quadric {
	n := r3.Scale(weight, normal)
	d := -r3.Dot(normal, through)
	return quadric{
		xx: n.X * normal.X, yy: n.Y * normal.Y, zz: n.Z * normal.Z,
		xy: n.X * normal.Y, xz: n.X * normal.Z, yz: n.Y * normal.Z,
		b: r3.Scale(d, n),
		c: weight * d * d,
	}
}

func (q *quadric) add(other *quadric) {
	q.xx += other.xx
	q.yy += other.yy
	q.zz += other.zz
	q.xy += other.xy
	q.xz += other.xz
	q.yz += other.yz
	q.b = r3.Add(q.b, other.b)
	q.c += other.c
}

// weight returns the total weight of the quadric's planes.
func (q *quadric) weight() float64 { return q.xx + q.yy + q.zz }

// timesA returns Av.
func (q *quadric) timesA(v r3.Vec) r3.Vec {
	return r3.Vec{
		X: q.xx*v.X + q.xy*v.Y + q.xz*v.Z,
		Y: q.xy*v.X + q.yy*v.Y + q.yz*v.Z,
		Z: q.xz*v.X + q.yz*v.Y + q.zz*v.Z,
	}
}

func (q *quadric) at(p *r3.Vec) float64 {
	x := q.xx*p.X + 2*(q.xy*p.Y+q.xz*p.Z+q.b.X)
	y := q.yy*p.Y + 2*(q.yz*p.Z+q.b.Y)
	z := q.zz*p.Z + 2*q.b.Z
	return x*p.X + y*p.Y + z*p.Z + q.c
}

// lowestAlong returns the point of a line where the quadric is least, or p if it is level that way.
func (q *quadric) lowestAlong(p, direction r3.Vec) r3.Vec {
	const leastStiffness = 0.05 // as a share of the quadric's weight
	stiffness := r3.Dot(direction, q.timesA(direction))
	if !(stiffness > leastStiffness*q.weight()) {
		return p
	}
	slope := r3.Dot(direction, r3.Add(q.timesA(p), q.b))
	return r3.Sub(p, r3.Scale(slope/stiffness, direction))
}
