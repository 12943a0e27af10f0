package compare

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/parallel"
)

// Each of these takes what two methods show in one view.

func where(a, b *geom.Visible, unit string, signed, needsBoth bool, value func(a, b *geom.Fragment) float32) *Field {
	f := newField(a.View.Width, a.View.Height, unit, signed)
	for i := range f.Values {
		p, q := &a.Fragments[i], &b.Fragments[i]
		if f.Values[i] = nothing; p.Depth > 0 && q.Depth > 0 || !needsBoth && p.Depth+q.Depth > 0 {
			f.Values[i] = value(p, q)
		}
	}
	return f
}

// Depth returns how much nearer a is than b.
func Depth(a, b *geom.Visible) *Field {
	return where(a, b, "model units", true, true, func(p, q *geom.Fragment) float32 { return q.Depth - p.Depth })
}

func normalOf(f *geom.Fragment) r3.Vec {
	return r3.Vec{X: float64(f.Normal[0]), Y: float64(f.Normal[1]), Z: float64(f.Normal[2])}
}

// Normal returns the angle between the shading normals.
func Normal(a, b *geom.Visible) *Field {
	return where(a, b, "degrees", false, true, func(p, q *geom.Fragment) float32 {
		return float32(360 / math.Pi * math.Asin(min(math.Sqrt(r3.Norm2(r3.Sub(normalOf(p), normalOf(q))))/2, 1)))
	})
}

// Silhouette returns 1 where only a covers a pixel, -1 where only b does, and 0 where both do.
func Silhouette(a, b *geom.Visible) *Field {
	covers := func(f *geom.Fragment) float32 { return float32(math.Ceil(float64(min(f.Depth, 1)))) }
	return where(a, b, "coverage", true, false, func(p, q *geom.Fragment) float32 { return covers(p) - covers(q) })
}

// Distances returns how far each pixel's point lies from the surface: positive on the side that is seen.
func (s *Surface) Distances(v *geom.Visible, locate Locator) *Field {
	f, finder := newField(v.View.Width, v.View.Height, "model units", true), s.finder(locate)
	parallel.For(len(f.Values), 4096, func(start, end int) {
		for i := start; i < end; i++ {
			f.Values[i] = s.distance(v, &finder, i%f.Width, i/f.Width)
		}
	})
	return f
}

// Distance is one pixel of Distances.
func (s *Surface) Distance(v *geom.Visible, locate Locator, x, y int) float32 {
	return s.distance(v, new(s.finder(locate)), x, y)
}

func (s *Surface) distance(v *geom.Visible, finder *finder, x, y int) float32 {
	p, drawn := v.Position(x, y)
	if !drawn || len(s.patches) == 0 {
		return nothing
	}
	fragment := &v.Fragments[y*v.View.Width+x]
	offset := finder.offset(p, fragment.Source)
	return float32(math.Copysign(length(offset), r3.Dot(offset, normalOf(fragment))))
}
