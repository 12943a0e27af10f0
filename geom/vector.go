package geom

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// UnitOrZero returns v at unit length, or zero where v has no direction.
func UnitOrZero(v r3.Vec) r3.Vec {
	length := norm(v)
	if !(length > 0) || math.IsInf(length, 0) {
		return r3.Vec{}
	}
	return r3.Scale(1/length, v)
}

// Lerp goes from a at t = 0 to b at t = 1.
func Lerp(a, b r3.Vec, t float64) r3.Vec { return r3.Add(r3.Scale(1-t, a), r3.Scale(t, b)) }

// Bounds returns the box around points.
func Bounds(points []r3.Vec) r3.Box {
	if len(points) == 0 {
		return r3.Box{}
	}
	low, high := points[0], points[0]
	for _, p := range points {
		if p.X >= low.X && p.Y >= low.Y && p.Z >= low.Z && p.X <= high.X && p.Y <= high.Y && p.Z <= high.Z {
			continue // much faster than min and max, which must mind NaN and -0
		}
		low = r3.Vec{X: min(low.X, p.X), Y: min(low.Y, p.Y), Z: min(low.Z, p.Z)}
		high = r3.Vec{X: max(high.X, p.X), Y: max(high.Y, p.Y), Z: max(high.Z, p.Z)}
	}
	return r3.Box{Min: low, Max: high}
}

// Sphere is a bounding sphere. Its radius is the unit of camera distances and displacements.
type Sphere struct {
	Centre r3.Vec
	Radius float64
}

// BoundingSphere returns the smallest sphere around points that is centred on their box.
func BoundingSphere(points []r3.Vec) Sphere {
	centre := Bounds(points).Center()
	var squaredRadius float64
	for _, p := range points {
		squaredRadius = max(squaredRadius, r3.Norm2(r3.Sub(p, centre)))
	}
	return Sphere{Centre: centre, Radius: math.Sqrt(squaredRadius)}
}

// norm is r3.Norm without its slow guard against overflow.
func norm(v r3.Vec) float64 { return math.Sqrt(r3.Norm2(v)) }
