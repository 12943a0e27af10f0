package scenes

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// primitiveBounds is the bounding sphere of a triangle or patch, weighted by how much of the model it counts for.
type primitiveBounds struct {
	geom.Sphere
	weight float64
}

// framingWarning says how to see a model that a few stray or vast parts would shrink to a dot, or returns "".
func (s *Scene) framingWarning() string {
	const smallestBulk = 0.08 // of the radius
	whole := s.Model.Bounds
	byArea := s.Model.samplePrimitives()
	byCount := slices.Clone(byArea)
	for i := range byCount {
		byCount[i].weight = 1
	}
	for _, samples := range [][]primitiveBounds{byArea, byCount} {
		bulk := bulkOf(samples)
		if share := bulk.Radius / whole.Radius; share > 0 && share < smallestBulk {
			target := r3.Scale(1/whole.Radius, r3.Sub(bulk.Centre, whole.Centre))
			return fmt.Sprintf("%s: most of it is %.2g of the size of the whole, as a part lies far out; to see that, "+
				"give --target=%.6g,%.6g,%.6g --camera=%g,%g,%.3g", s.source, share,
				target.X, target.Y, target.Z, s.Camera.Yaw, s.Camera.Pitch, share*s.Camera.Distance)
		}
	}
	return ""
}

// samplePrimitives returns an even sample of the primitives, weighed by their areas.
func (m *Model) samplePrimitives() (samples []primitiveBounds) {
	const most = 2000
	add := func(corners [3]r3.Vec, points []r3.Vec) {
		area := r3.Norm(r3.Triangle(corners).Normal())
		samples = append(samples, primitiveBounds{Sphere: geom.BoundingSphere(points), weight: area})
	}
	for p := 0; p < len(m.Patches); p += 1 + len(m.Patches)/most {
		patch := &m.Patches[p]
		add([3]r3.Vec{patch.Point(0.1, 0.1), patch.Point(0.9, 0.1), patch.Point(0.5, 0.9)}, patch[:])
	}
	for t := 0; m.Mesh != nil && t < m.Mesh.Triangles(); t += 1 + m.Mesh.Triangles()/most {
		corners := m.Mesh.Corners(t)
		add(corners, corners[:])
	}
	return samples
}

// bulkOf returns a sphere around the median centre that holds nearly all of the weight.
func bulkOf(samples []primitiveBounds) geom.Sphere {
	const median, nearlyAll = 0.5, 0.9
	centre := r3.Vec{
		X: quantile(samples, median, func(s primitiveBounds) float64 { return s.Centre.X }),
		Y: quantile(samples, median, func(s primitiveBounds) float64 { return s.Centre.Y }),
		Z: quantile(samples, median, func(s primitiveBounds) float64 { return s.Centre.Z }),
	}
	reach := func(s primitiveBounds) float64 { return math.Sqrt(r3.Norm2(r3.Sub(s.Centre, centre))) + s.Radius }
	return geom.Sphere{Centre: centre, Radius: quantile(samples, nearlyAll, reach)}
}

func quantile(samples []primitiveBounds, share float64, value func(primitiveBounds) float64) float64 {
	slices.SortFunc(samples, func(a, b primitiveBounds) int { return cmp.Compare(value(a), value(b)) })
	var left float64
	for _, s := range samples {
		left += share * s.weight
	}
	for _, s := range samples {
		left -= s.weight
		if left <= 0 {
			return value(s)
		}
	}
	return math.NaN()
}

// lookFrom turns the camera so that it looks from a direction.
func (s *Scene) lookFrom(direction r3.Vec) {
	level := geom.Orbit{Distance: 1, FOV: s.Camera.FOV}.View(s.Model.Bounds, s.Up, 1, 1)
	degrees := func(radians float64) float64 { return math.Round(radians*180/math.Pi*1e6) / 1e6 }
	s.Camera.Yaw = degrees(math.Atan2(r3.Dot(direction, level.Right), r3.Dot(direction, level.Back)))
	s.Camera.Pitch = degrees(math.Asin(min(max(r3.Dot(direction, s.Up), -1), 1)))
}
