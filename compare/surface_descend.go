package compare

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

const (
	maxDescentSteps = 60
	// After a Newton step this short, a Taylor series gives the foot to a billionth of the patch.
	finalStep = 5e-4
)

// descend walks from (u, v) down to the locally nearest point of a patch by Newton's method,
// and moves the foot there if that is nearer to p.
func (f *foot) descend(patches []geom.Patch, index uint32, p r3.Vec, u, v, noise float64) {
	patch := &patches[index]
	try := func(u, v float64, jet *geom.Jet) float64 {
		*jet = patch.Jet(u, v)
		offset := r3.Sub(p, jet.P)
		square := r3.Norm2(offset)
		if square < f.square {
			*f = foot{offset, square, index, u, v, false}
		}
		return square
	}
	var jet geom.Jet
	square := try(u, v, &jet)
	// A pole has no slope that shows the way out of it, so the walk keeps off such places.
	if singular(&jet) && square > noise*noise {
		u, v = u+(0.5-u)/64, v+(0.5-v)/64
		square = try(u, v, &jet)
	}
	hasArea := !singular(&jet)
	for steps := 0; ; {
		offset := r3.Sub(p, jet.P)
		du, dv, free := newtonStep(&jet, offset, u, v)
		size, gain := math.Abs(du)+math.Abs(dv), du*r3.Dot(offset, jet.Du)+dv*r3.Dot(offset, jet.Dv)
		if free && size < finalStep && clamp(u+du) == u+du && clamp(v+dv) == v+dv {
			if offset, upright := offsetAfter(&jet, p, du, dv); upright {
				// Rounding must not let a point on the way beat the point that it led to.
				if r3.Norm2(offset) <= f.square*(1+1e-9) {
					*f = foot{offset, r3.Norm2(offset), index, u + du, v + dv, true}
				}
				return
			}
		}
		if square <= noise*noise || gain < 1e-6*square && (!free || size < finalStep) {
			return
		}
		for share := 1 / max(1, 2*size); ; {
			if steps++; !(share*size > 1e-9) || steps > maxDescentSteps {
				return
			}
			nextU, nextV := clamp(u+share*du), clamp(v+share*dv)
			next := try(nextU, nextV, &jet)
			if next < square && hasArea && singular(&jet) {
				nextU, nextV = nextU+(u-nextU)/16, nextV+(v-nextV)/16
				next = try(nextU, nextV, &jet)
			}
			if next < square {
				if square-next < 1e-7*square {
					return
				}
				u, v, square = nextU, nextV, next
				break
			}
			share /= 4
		}
	}
}

func singular(jet *geom.Jet) bool {
	scale := r3.Norm2(jet.Du) + r3.Norm2(jet.Dv)
	return r3.Norm2(r3.Cross(jet.Du, jet.Dv)) <= 1e-16*scale*scale
}

// newtonStep returns a step that shortens the offset. It is free if no edge of the patch held it back.
func newtonStep(jet *geom.Jet, offset r3.Vec, u, v float64) (du, dv float64, free bool) {
	pullU, pullV := r3.Dot(offset, jet.Du), r3.Dot(offset, jet.Dv)
	e, f, g := r3.Norm2(jet.Du), r3.Dot(jet.Du, jet.Dv), r3.Norm2(jet.Dv)
	uu, uv, vv := e-r3.Dot(offset, jet.Duu), f-r3.Dot(offset, jet.Duv), g-r3.Dot(offset, jet.Dvv)
	if uu <= 0 || uu*vv-uv*uv <= 1e-12*e*g {
		// Not a bowl, so Newton would head for a saddle: take the tangent plane's answer.
		if uv = f; e*g-f*f <= 1e-12*e*g {
			uv = 0
		}
		uu, vv = max(uu, e), max(vv, g)
	}
	blocked := func(t, step float64) bool { return t == 0 && step < 0 || t == 1 && step > 0 }
	if determinant := uu*vv - uv*uv; determinant > 0 {
		du, dv = (pullU*vv-pullV*uv)/determinant, (pullV*uu-pullU*uv)/determinant
		if !blocked(u, du) && !blocked(v, dv) {
			return du, dv, !singular(jet)
		}
	}
	alone := func(t, pull, stiffness float64) float64 {
		if stiffness <= 0 || blocked(t, pull) {
			return 0
		}
		return pull / stiffness
	}
	if du, dv = alone(u, pullU, uu), alone(v, pullV, vv); du*pullU > dv*pullV {
		return du, 0, false
	}
	return 0, dv, false
}

// offsetAfter returns the offset of p from the surface a very short step away, along the normal.
// It is not upright where the surface ends before the foot, as at a repeated row of control points.
func offsetAfter(jet *geom.Jet, p r3.Vec, du, dv float64) (_ r3.Vec, upright bool) {
	bendU := r3.Add(r3.Scale(du, jet.Duu), r3.Scale(dv, jet.Duv))
	bendV := r3.Add(r3.Scale(du, jet.Duv), r3.Scale(dv, jet.Dvv))
	moved := r3.Add(r3.Scale(du, r3.Add(jet.Du, r3.Scale(0.5, bendU))), r3.Scale(dv, r3.Add(jet.Dv, r3.Scale(0.5, bendV))))
	offset := r3.Sub(r3.Sub(p, jet.P), moved)
	normal := r3.Cross(r3.Add(jet.Du, bendU), r3.Add(jet.Dv, bendV))
	along := r3.Scale(r3.Dot(offset, normal)/r3.Norm2(normal), normal)
	return along, r3.Norm2(r3.Sub(offset, along)) <= 1e-6*r3.Norm2(offset)+1e-4*r3.Norm2(moved)
}
