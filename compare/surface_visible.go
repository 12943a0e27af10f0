package compare

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
)

// fillFrom sets each pixel from what two methods show there.
func (f *Field) fillFrom(a, b *geom.Visible, value func(a, b *geom.Fragment) float32) *Field {
	for i := range f.Values {
		f.Values[i] = value(&a.Fragments[i], &b.Fragments[i])
	}
	return f
}

func covered(f *geom.Fragment) bool { return f.Depth > 0 }

// Depth returns how much nearer a is than b.
func Depth(a, b *geom.Visible) *Field {
	field := newField(a.View.Width, a.View.Height, "model units", true)
	return field.fillFrom(a, b, func(p, q *geom.Fragment) float32 {
		if !covered(p) || !covered(q) {
			return noValue
		}
		return q.Depth - p.Depth
	})
}

func normalOf(f *geom.Fragment) r3.Vec {
	return r3.Vec{X: float64(f.Normal[0]), Y: float64(f.Normal[1]), Z: float64(f.Normal[2])}
}

// Normal returns the angle between the shading normals.
func Normal(a, b *geom.Visible) *Field {
	field := newField(a.View.Width, a.View.Height, "degrees", false)
	return field.fillFrom(a, b, func(p, q *geom.Fragment) float32 {
		if !covered(p) || !covered(q) {
			return noValue
		}
		// The chord is precise at small angles, where the cosine is not.
		chord := length(r3.Sub(normalOf(p), normalOf(q)))
		return float32(360 / math.Pi * math.Asin(min(chord/2, 1)))
	})
}

// Silhouette returns 1 where only a covers a pixel, -1 where only b does, and 0 where both do.
func Silhouette(a, b *geom.Visible) *Field {
	field := newField(a.View.Width, a.View.Height, "coverage", true)
	return field.fillFrom(a, b, func(p, q *geom.Fragment) float32 {
		switch {
		case covered(p) && covered(q):
			return 0
		case covered(p):
			return 1
		case covered(q):
			return -1
		}
		return noValue
	})
}

// Distances returns how far each pixel's point lies from the surface: positive on the side that is seen.
func (s *Surface) Distances(v *geom.Visible, locate Locator) *Field {
	const pixelsPerTask = 4096
	f := newField(v.View.Width, v.View.Height, "model units", true)
	projector := s.newProjector(locate)
	parallel.For(len(f.Values), pixelsPerTask, func(start, end int) {
		for i := start; i < end; i++ {
			f.Values[i] = s.distance(v, &projector, i%f.Width, i/f.Width)
		}
	})
	return f
}

// Distance is one pixel of Distances.
func (s *Surface) Distance(v *geom.Visible, locate Locator, x, y int) float32 {
	return s.distance(v, new(s.newProjector(locate)), x, y)
}

func (s *Surface) distance(v *geom.Visible, projector *projector, x, y int) float32 {
	p, drawn := v.Position(x, y)
	if !drawn || len(s.patches) == 0 {
		return noValue
	}
	fragment := &v.Fragments[y*v.View.Width+x]
	offset := projector.offset(p, fragment.Source)
	return float32(math.Copysign(length(offset), r3.Dot(offset, normalOf(fragment))))
}
