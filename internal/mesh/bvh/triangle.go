package bvh

import "gonum.org/v1/gonum/spatial/r3"

func (t *Tree) pointOf(hit *Hit) r3.Vec {
	c := t.mesh.Corners(hit.Triangle)
	return r3.Add(c[0], r3.Add(r3.Scale(hit.U, r3.Sub(c[1], c[0])), r3.Scale(hit.V, r3.Sub(c[2], c[0]))))
}

// share returns part/whole, clamped to [0, 1]. It is 0 if both are 0.
func share(part, whole float64) float64 {
	switch {
	case part <= 0:
		return 0
	case part >= whole:
		return 1
	}
	return part / whole
}

// closestOn returns the weights of the point of a triangle that is nearest to p.
func (t *Tree) closestOn(triangle int, p *r3.Vec) (u, v, squaredDistance float64) {
	c := t.mesh.Corners(triangle)
	return closest(r3.Sub(c[1], c[0]), r3.Sub(c[2], c[0]), r3.Sub(*p, c[0]))
}

// SquaredDistance is from a point to one triangle.
func SquaredDistance(c [3]r3.Vec, p r3.Vec) float64 {
	_, _, squaredDistance := closest(r3.Sub(c[1], c[0]), r3.Sub(c[2], c[0]), r3.Sub(p, c[0]))
	return squaredDistance
}

// closest finds the point of a triangle abc that is nearest to p, given the vectors from a to b, c and p.
func closest(ab, ac, ap r3.Vec) (u, v, squaredDistance float64) {
	bb, bc, cc := r3.Norm2(ab), r3.Dot(ab, ac), r3.Norm2(ac)
	pb, pc := r3.Dot(ap, ab), r3.Dot(ap, ac)

	// The weights of p's projection onto the triangle's plane, times the determinant.
	determinant := bb*cc - bc*bc
	u, v = cc*pb-bc*pc, bb*pc-bc*pb

	const leastSquaredSine = 1e-12
	flat := determinant <= leastSquaredSine*bb*cc
	at := func(u, v float64) float64 { return r3.Norm2(r3.Sub(ap, r3.Add(r3.Scale(u, ab), r3.Scale(v, ac)))) }
	if !flat && u >= 0 && v >= 0 && u+v <= determinant {
		u, v = u/determinant, v/determinant
		return u, v, at(u, v)
	}

	// Otherwise the nearest point is on an edge that the projection lies beyond.
	beyondAB, beyondAC, beyondBC := v < 0 || flat, u < 0 || flat, u+v > determinant || flat
	squaredDistance = at(0, 0)
	u, v = 0, 0
	if beyondAB {
		u = share(pb, bb)
		squaredDistance = at(u, 0)
	}
	if beyondAC {
		along := share(pc, cc)
		if d := at(0, along); d < squaredDistance {
			squaredDistance = d
			u, v = 0, along
		}
	}
	if beyondBC {
		along := share(pc-pb+bb-bc, bb-2*bc+cc)
		if d := at(1-along, along); d < squaredDistance {
			squaredDistance = d
			u, v = 1-along, along
		}
	}
	return u, v, squaredDistance
}

// crossing is Möller and Trumbore's "Fast, Minimum Storage Ray/Triangle Intersection".
func (t *Tree) crossing(triangle int, origin, direction r3.Vec) (hit Hit, crosses bool) {
	const overlap = 1e-9 // so that no line slips between neighbours
	c := t.mesh.Corners(triangle)
	ab, ac, offset := r3.Sub(c[1], c[0]), r3.Sub(c[2], c[0]), r3.Sub(origin, c[0])
	acrossAC, acrossAB := r3.Cross(direction, ac), r3.Cross(offset, ab)
	inverse := 1 / r3.Dot(ab, acrossAC)
	hit = Hit{
		Triangle: triangle,
		U:        r3.Dot(offset, acrossAC) * inverse,
		V:        r3.Dot(direction, acrossAB) * inverse,
		Distance: r3.Dot(ac, acrossAB) * inverse,
	}
	hit.Point = r3.Add(origin, r3.Scale(hit.Distance, direction))
	return hit, hit.U >= -overlap && hit.V >= -overlap && hit.U+hit.V <= 1+overlap
}
