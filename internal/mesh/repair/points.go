package repair

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// pointTree finds the points near a segment. A leaf has points, and any other node two halves.
type pointTree struct {
	ball   geom.Sphere
	points []numberedPoint
	halves [2]*pointTree
}

// numberedPoint is a point with its index from before the pointTree reordered it.
type numberedPoint struct {
	r3.Vec
	number int
}

func newPointTree(points []numberedPoint) *pointTree {
	const pointsPerLeaf = 16
	box := r3.Box{Min: points[0].Vec, Max: points[0].Vec}
	for _, p := range points {
		box.Min = r3.Vec{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y), Z: min(box.Min.Z, p.Z)}
		box.Max = r3.Vec{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y), Z: max(box.Max.Z, p.Z)}
	}
	size, centre := box.Size(), box.Center()
	tree := &pointTree{ball: geom.Sphere{Centre: centre, Radius: r3.Norm(size) / 2}}

	axis := slices.MaxFunc([]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}, func(a, b r3.Vec) int {
		return cmp.Compare(r3.Dot(a, size), r3.Dot(b, size))
	})
	lower := 0
	for i, p := range points {
		if r3.Dot(r3.Sub(p.Vec, centre), axis) < 0 {
			points[i], points[lower] = points[lower], p
			lower++
		}
	}
	if len(points) <= pointsPerLeaf || lower == 0 || lower == len(points) {
		tree.points = points
	} else {
		tree.halves = [2]*pointTree{newPointTree(points[:lower]), newPointTree(points[lower:])}
	}
	return tree
}

func (t *pointTree) eachNear(segment geom.Segment, reach float64, visit func(numberedPoint)) {
	isWithin := func(p r3.Vec, distance float64) bool {
		_, squaredDistance := placeOn(segment, p)
		return squaredDistance <= distance*distance
	}
	if !isWithin(t.ball.Centre, t.ball.Radius+reach) {
		return
	}
	for _, p := range t.points {
		if isWithin(p.Vec, reach) {
			visit(p)
		}
	}
	if t.points == nil {
		t.halves[0].eachNear(segment, reach, visit)
		t.halves[1].eachNear(segment, reach, visit)
	}
}

// placeOn finds the point of a segment that is nearest to p, from 0 to 1.
func placeOn(segment geom.Segment, p r3.Vec) (t, squaredDistance float64) {
	along, offset := r3.Sub(segment[1], segment[0]), r3.Sub(p, segment[0])
	if squaredLength := r3.Norm2(along); squaredLength > 0 {
		t = min(max(r3.Dot(offset, along)/squaredLength, 0), 1)
	}
	return t, r3.Norm2(r3.Sub(offset, r3.Scale(t, along)))
}
