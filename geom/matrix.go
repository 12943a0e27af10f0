package geom

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Mat4 is a 4×4 matrix in column-major order, as GL and glTF store it.
type Mat4 [16]float64

// Ident4 returns the identity.
func Ident4() Mat4 { return Scale3D(1, 1, 1) }

// Scale3D scales along the axes.
func Scale3D(x, y, z float64) Mat4 {
	return Mat4{
		x, 0, 0, 0,
		0, y, 0, 0,
		0, 0, z, 0,
		0, 0, 0, 1,
	}
}

// Translate3D moves by (x, y, z).
func Translate3D(x, y, z float64) Mat4 {
	return Mat4{
		1, 0, 0, 0,
		0, 1, 0, 0,
		0, 0, 1, 0,
		x, y, z, 1,
	}
}

// HomogRotate3D turns by angle radians, anticlockwise seen from the tip of axis.
func HomogRotate3D(angle float64, axis r3.Vec) Mat4 {
	a := r3.Unit(axis)
	sin, cos := math.Sincos(angle)
	k := 1 - cos
	return Mat4{
		a.X*a.X*k + cos, a.X*a.Y*k + a.Z*sin, a.X*a.Z*k - a.Y*sin, 0,
		a.X*a.Y*k - a.Z*sin, a.Y*a.Y*k + cos, a.Y*a.Z*k + a.X*sin, 0,
		a.X*a.Z*k + a.Y*sin, a.Y*a.Z*k - a.X*sin, a.Z*a.Z*k + cos, 0,
		0, 0, 0, 1,
	}
}

// Mul4 returns m·n: n acts first.
func (m Mat4) Mul4(n Mat4) Mat4 {
	var product Mat4
	for col := range 4 {
		for row := range 4 {
			for k := range 4 {
				product[4*col+row] += m[4*k+row] * n[4*col+k]
			}
		}
	}
	return product
}

// Point transforms a position by an affine m.
func (m Mat4) Point(p r3.Vec) r3.Vec { return r3.Add(m.Direction(p), m.column(3)) }

// Direction transforms a direction: the translation is left out.
func (m Mat4) Direction(d r3.Vec) r3.Vec {
	return r3.Vec{
		X: m[0]*d.X + m[4]*d.Y + m[8]*d.Z,
		Y: m[1]*d.X + m[5]*d.Y + m[9]*d.Z,
		Z: m[2]*d.X + m[6]*d.Y + m[10]*d.Z,
	}
}

// Normal transforms a normal by the inverse transpose of an affine m, and returns it at unit
// length, or zero where m flattens it away.
func (m Mat4) Normal(n r3.Vec) r3.Vec {
	x, y, z := m.column(0), m.column(1), m.column(2)
	sum := r3.Scale(n.X, r3.Cross(y, z))
	sum = r3.Add(sum, r3.Scale(n.Y, r3.Cross(z, x)))
	sum = r3.Add(sum, r3.Scale(n.Z, r3.Cross(x, y)))
	if m.Mirrors() {
		sum = r3.Scale(-1, sum)
	}
	return UnitOrZero(sum)
}

// Mirrors reports whether m turns a right hand into a left one.
func (m Mat4) Mirrors() bool { return r3.Dot(m.column(0), r3.Cross(m.column(1), m.column(2))) < 0 }

func (m Mat4) column(i int) r3.Vec { return r3.Vec{X: m[4*i], Y: m[4*i+1], Z: m[4*i+2]} }
