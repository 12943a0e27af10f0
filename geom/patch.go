package geom

import (
	"image/color"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// Patch is a bicubic Bézier patch: four rows of four control points.
// u runs along a row and v from row to row. It faces along dP/du × dP/dv.
type Patch [16]r3.Vec

// Curve is a cubic Bézier curve.
type Curve [4]r3.Vec

// Point evaluates the curve.
func (c Curve) Point(t float64) r3.Vec {
	var uncounted Cost
	return uncounted.blend(c, uncounted.bernstein(1-t, t))
}

// Collapsed reports whether the curve is a single point.
func (c Curve) Collapsed() bool { return c[0] == c[1] && c[1] == c[2] && c[2] == c[3] }

// blossom evaluates the curve's polar form: de Casteljau's algorithm with its own parameter for each step.
func (c Curve) blossom(t1, t2, t3 float64) r3.Vec {
	a, b, d := Lerp(c[0], c[1], t1), Lerp(c[1], c[2], t1), Lerp(c[2], c[3], t1)
	return Lerp(Lerp(a, b, t2), Lerp(b, d, t2), t3)
}

// part returns the stretch between two parameters as a curve of its own.
func (c Curve) part(from, to float64) Curve {
	return Curve{
		c.blossom(from, from, from),
		c.blossom(from, from, to),
		c.blossom(from, to, to),
		c.blossom(to, to, to),
	}
}

func (p *Patch) row(j int) Curve    { return Curve(p[4*j : 4*j+4]) }
func (p *Patch) column(i int) Curve { return Curve{p[i], p[4+i], p[8+i], p[12+i]} }

// Edge returns a boundary curve, running the way that its parameter grows.
// The sides are in GL's order: 0 is u = 0, 1 is v = 0, 2 is u = 1 and 3 is v = 1.
func (p *Patch) Edge(side int) Curve {
	if side%2 == 0 {
		return p.column(3 * (side / 2))
	}
	return p.row(3 * (side / 2))
}

// Point evaluates the patch.
func (p *Patch) Point(u, v float64) r3.Vec {
	return Curve{p.row(0).Point(u), p.row(1).Point(u), p.row(2).Point(u), p.row(3).Point(u)}.Point(v)
}

// Part returns the piece between two values of u and two of v as a patch of its own.
func (p *Patch) Part(u0, u1, v0, v1 float64) Patch {
	var part Patch
	for j := range 4 {
		row := p.row(j).part(u0, u1)
		copy(part[4*j:], row[:])
	}
	for i := range 4 {
		for j, point := range part.column(i).part(v0, v1) {
			part[4*j+i] = point
		}
	}
	return part
}

// Jet is a point of a surface with its first and second derivatives.
type Jet struct{ P, Du, Dv, Duu, Duv, Dvv r3.Vec }

// Jet evaluates the patch and its derivatives.
func (p *Patch) Jet(u, v float64) Jet {
	var at, along, bend Curve
	for j := range 4 {
		at[j], along[j], bend[j] = curveJet((*Curve)(p[4*j:]), u)
	}
	var jet Jet
	jet.P, jet.Dv, jet.Dvv = curveJet(&at, v)
	jet.Du, jet.Duv, _ = curveJet(&along, v)
	jet.Duu, _, _ = curveJet(&bend, v)
	return jet
}

// curveJet returns a curve's point and its first two derivatives at t. It works on differences, so that repeated
// control points give exact zeros.
func curveJet(c *Curve, t float64) (point, first, second r3.Vec) {
	s := 1 - t
	d0, d1, d2 := r3.Sub(c[1], c[0]), r3.Sub(c[2], c[1]), r3.Sub(c[3], c[2])
	mix := func(a, b, c float64) r3.Vec {
		return r3.Vec{
			X: a*d0.X + b*d1.X + c*d2.X,
			Y: a*d0.Y + b*d1.Y + c*d2.Y,
			Z: a*d0.Z + b*d1.Z + c*d2.Z,
		}
	}
	if t <= 0.5 {
		point = r3.Add(c[0], mix(1-s*s*s, t*t*(3*s+t), t*t*t))
	} else {
		point = r3.Sub(c[3], mix(s*s*s, s*s*(3*t+s), 1-t*t*t))
	}
	return point, mix(3*s*s, 6*s*t, 3*t*t), mix(-6*s, 6*(s-t), 6*t)
}

// Normal returns the unit normal. Where the derivatives vanish or line up, as at a pole, it is
// the limit on the way in from the patch's middle. A patch with no area gives +Z.
func (p *Patch) Normal(u, v float64) r3.Vec {
	const leastSine = 1e-9 // derivatives at an angle with a smaller sine count as parallel
	for _, inset := range [...]float64{0, 1e-4, 1e-2, 1} {
		jet := p.Jet(u+(0.5-u)*inset, v+(0.5-v)*inset)
		normal := r3.Cross(jet.Du, jet.Dv)
		if norm(normal) > leastSine*(r3.Norm2(jet.Du)+r3.Norm2(jet.Dv)) {
			return UnitOrZero(normal)
		}
	}
	return r3.Vec{Z: 1}
}

// Shading is what a mesh triangle hands down to the patch that was made from it: the normals and
// UVs at (u, v) = (0, 0), (1, 0), (0, 1) and (1, 1), to be blended bilinearly. Zero normals stand for the patch's own.
type Shading struct {
	Normals [4]r3.Vec
	UVs     [4]r2.Vec
}

// Surface is a set of patches. Neighbours have exactly equal control points along their edge.
type Surface struct {
	Patches []Patch
	// Shading is nil or has one entry per patch. Without it, a patch is shaded by its own
	// normal, and its parameters are its UVs.
	Shading []Shading

	Parts   []Part       // nil, or one per patch
	Colours []color.RGBA // nil, or one in sRGB for each corner of each patch, in the order of Shading
}

// Shade returns the unit normal and the UV that a point of a patch is drawn with.
func (s *Surface) Shade(patch int, u, v float64) (r3.Vec, r2.Vec) {
	if s.Shading == nil {
		return s.Patches[patch].Normal(u, v), r2.Vec{X: u, Y: v}
	}
	var normal r3.Vec
	var uv r2.Vec
	corners := &s.Shading[patch]
	for i, weight := range [4]float64{(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v} {
		normal = r3.Add(normal, r3.Scale(weight, corners.Normals[i]))
		uv = r2.Add(uv, r2.Scale(weight, corners.UVs[i]))
	}
	normal = UnitOrZero(normal)
	if normal == (r3.Vec{}) {
		normal = s.Patches[patch].Normal(u, v)
	}
	return normal, uv
}
