package compare

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

const (
	maxDescentSteps = 60
	// After a Newton step this short, a Taylor series gives the closest point to a billionth of the patch.
	finalStep = 5e-4
	leastStep = 1e-9

	// Improvements below these shares of the distance, or of its square, end the search.
	negligibleGain  = 1e-5
	negligibleSlope = 1e-6
	negligibleStep  = 1e-7
	roundingSlack   = 1e-9

	// A search that lands on a pole backs off by these shares: towards the patch's middle, or back along its step.
	offPoleAtStart  = 1.0 / 64
	offPoleOnTheWay = 1.0 / 16
)

// newtonSearch looks for the point of the surface closest to one query point, by Newton's method from several
// starts.
type newtonSearch struct {
	patches []geom.Patch
	point   r3.Vec
	noise   float64
	best    closestPoint
}

// toBeat returns the squared distance that another point must be under to be worth finding.
func (d *newtonSearch) toBeat() float64 {
	if distance := math.Sqrt(d.best.squaredDistance)*(1-negligibleGain) - d.noise; distance > 0 {
		return distance * distance
	}
	return 0
}

// try evaluates a patch at (u, v) into jet, records the point if it is the closest yet, and returns its squared
// distance.
func (d *newtonSearch) try(patch uint32, u, v float64, jet *geom.Jet) float64 {
	*jet = d.patches[patch].Jet(u, v)
	offset := r3.Sub(d.point, jet.P)
	squaredDistance := r3.Norm2(offset)
	if squaredDistance < d.best.squaredDistance {
		d.best = closestPoint{offset: offset, squaredDistance: squaredDistance, patch: patch, u: u, v: v}
	}
	return squaredDistance
}

// descendFrom walks from (u, v) down to the locally nearest point of a patch, by Newton's method.
func (d *newtonSearch) descendFrom(patch uint32, u, v float64) {
	var jet geom.Jet
	current := d.try(patch, u, v, &jet)
	// A pole has no slope that shows the way out of it, so the walk keeps off such places.
	if singular(&jet) && current > d.noise*d.noise {
		u, v = u+(0.5-u)*offPoleAtStart, v+(0.5-v)*offPoleAtStart
		current = d.try(patch, u, v, &jet)
	}
	hasArea := !singular(&jet)

	for steps := 0; ; {
		offset := r3.Sub(d.point, jet.P)
		du, dv, free := newtonStep(&jet, offset, u, v)
		size := math.Abs(du) + math.Abs(dv)
		if free && size < finalStep && d.converge(patch, &jet, u, v, du, dv) {
			return
		}
		pull := du*r3.Dot(offset, jet.Du) + dv*r3.Dot(offset, jet.Dv)
		if current <= d.noise*d.noise || pull < negligibleSlope*current && (!free || size < finalStep) {
			return
		}

		// Shorten the step until it leads downhill.
		for share := 1 / max(1, 2*size); ; share /= 4 {
			steps++
			if !(share*size > leastStep) || steps > maxDescentSteps {
				return
			}
			nextU, nextV := clamp(u+share*du), clamp(v+share*dv)
			next := d.try(patch, nextU, nextV, &jet)
			if next < current && hasArea && singular(&jet) {
				nextU, nextV = nextU+(u-nextU)*offPoleOnTheWay, nextV+(v-nextV)*offPoleOnTheWay
				next = d.try(patch, nextU, nextV, &jet)
			}
			if !(next < current) {
				continue
			}
			if current-next < negligibleStep*current {
				return
			}
			u, v = nextU, nextV
			current = next
			break
		}
	}
}

// converge takes a last, very short step without evaluating the patch, and reports whether that ends the search.
func (d *newtonSearch) converge(patch uint32, jet *geom.Jet, u, v, du, dv float64) bool {
	u, v = u+du, v+dv
	if clamp(u) != u || clamp(v) != v {
		return false
	}
	offset, upright := offsetAfter(jet, d.point, du, dv)
	// Rounding must not let a point on the way beat the point that it led to.
	if upright && r3.Norm2(offset) <= d.best.squaredDistance*(1+roundingSlack) {
		d.best = closestPoint{
			offset: offset, squaredDistance: r3.Norm2(offset), patch: patch, u: u, v: v, converged: true,
		}
	}
	return upright
}

// singular reports whether the tangents vanish or are parallel, as at a pole.
func singular(jet *geom.Jet) bool {
	const leastSquaredSine = 1e-16
	scale := r3.Norm2(jet.Du) + r3.Norm2(jet.Dv)
	return r3.Norm2(r3.Cross(jet.Du, jet.Dv)) <= leastSquaredSine*scale*scale
}

// newtonStep returns a step that shortens the offset. It is free if no edge of the patch held it back.
func newtonStep(jet *geom.Jet, offset r3.Vec, u, v float64) (du, dv float64, free bool) {
	const nearlySingular = 1e-12
	pullU, pullV := r3.Dot(offset, jet.Du), r3.Dot(offset, jet.Dv)
	// The first fundamental form, and the Hessian of half the squared distance.
	e, f, g := r3.Norm2(jet.Du), r3.Dot(jet.Du, jet.Dv), r3.Norm2(jet.Dv)
	uu, uv, vv := e-r3.Dot(offset, jet.Duu), f-r3.Dot(offset, jet.Duv), g-r3.Dot(offset, jet.Dvv)
	if uu <= 0 || uu*vv-uv*uv <= nearlySingular*e*g {
		// The Hessian is not positive definite, so Newton would head for a saddle. Use the tangent plane instead.
		uu, uv, vv = max(uu, e), f, max(vv, g)
		if e*g-f*f <= nearlySingular*e*g {
			uv = 0
		}
	}

	blocked := func(t, step float64) bool { return t == 0 && step < 0 || t == 1 && step > 0 }
	if determinant := uu*vv - uv*uv; determinant > 0 {
		du, dv = (pullU*vv-pullV*uv)/determinant, (pullV*uu-pullU*uv)/determinant
		if !blocked(u, du) && !blocked(v, dv) {
			return du, dv, !singular(jet)
		}
	}

	// Slide along whichever parameter gains more.
	alone := func(t, pull, stiffness float64) float64 {
		if stiffness <= 0 || blocked(t, pull) {
			return 0
		}
		return pull / stiffness
	}
	du, dv = alone(u, pullU, uu), alone(v, pullV, vv)
	if du*pullU > dv*pullV {
		return du, 0, false
	}
	return 0, dv, false
}

// offsetAfter returns the offset of p from the surface a very short step away, along the normal.
// upright is false if the offset is not perpendicular to the surface, as at a repeated row of control points.
func offsetAfter(jet *geom.Jet, p r3.Vec, du, dv float64) (_ r3.Vec, upright bool) {
	// The tangential part of the offset may be this large, in squared shares of the offset and of the step.
	const leanOfOffset, leanOfStep = 1e-6, 1e-4

	bendU := r3.Add(r3.Scale(du, jet.Duu), r3.Scale(dv, jet.Duv))
	bendV := r3.Add(r3.Scale(du, jet.Duv), r3.Scale(dv, jet.Dvv))
	movedU := r3.Scale(du, r3.Add(jet.Du, r3.Scale(0.5, bendU)))
	movedV := r3.Scale(dv, r3.Add(jet.Dv, r3.Scale(0.5, bendV)))
	moved := r3.Add(movedU, movedV)

	offset := r3.Sub(r3.Sub(p, jet.P), moved)
	normal := r3.Cross(r3.Add(jet.Du, bendU), r3.Add(jet.Dv, bendV))
	along := r3.Scale(r3.Dot(offset, normal)/r3.Norm2(normal), normal)
	return along, r3.Norm2(r3.Sub(offset, along)) <= leanOfOffset*r3.Norm2(offset)+leanOfStep*r3.Norm2(moved)
}
