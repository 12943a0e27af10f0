package gpu

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// frame brings a model to about unit size around the origin, so that float32 serves it however
// tiny, huge or far away it is. Its unit is a power of two and its origin a round number, so
// that coordinates which float32 can hold mostly come back unchanged.
type frame struct {
	origin r3.Vec
	unit   float64
}

func frameAround(bounds geom.Sphere) frame {
	_, exponent := math.Frexp(bounds.Radius)
	unit := math.Ldexp(1, exponent)
	round := func(x float64) float64 { return math.Round(x/unit) * unit }
	origin := r3.Vec{X: round(bounds.Centre.X), Y: round(bounds.Centre.Y), Z: round(bounds.Centre.Z)}
	return frame{origin: origin, unit: unit}
}

func (f frame) in(p r3.Vec) r3.Vec  { return r3.Scale(1/f.unit, r3.Sub(p, f.origin)) }
func (f frame) out(p r3.Vec) r3.Vec { return r3.Add(f.origin, r3.Scale(f.unit, p)) }

func (f frame) view(v geom.View) geom.View {
	v.Eye = f.in(v.Eye)
	v.Near /= f.unit
	v.Far /= f.unit
	return v
}

func narrow(v r3.Vec) [3]float32 { return [3]float32{float32(v.X), float32(v.Y), float32(v.Z)} }
func widen(v [3]float32) r3.Vec  { return r3.Vec{X: float64(v[0]), Y: float64(v[1]), Z: float64(v[2])} }
