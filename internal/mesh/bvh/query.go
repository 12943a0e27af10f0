package bvh

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/spatial/r3"
)

// Hit is the point of the mesh that a query found.
type Hit struct {
	Triangle int
	U, V     float64 // the weights of its second and third corners
	Point    r3.Vec
	Distance float64
}

// NoHint tells Closest that no nearby triangle is known. It is also the Triangle of a search in an empty tree.
const NoHint = -1

// roundingSlack keeps float32 from ruling out a box that float64 would not.
const roundingSlack = 1 + 1e-5

// traversalStack holds the children that are still to be searched, with the nearest on top.
type traversalStack struct {
	entries [lanes * maxDepth]stackEntry
	size    int
}

const maxDepth = 10 // for a thousand million triangles

// stackEntry is a child on the traversalStack, with the distance to its box.
type stackEntry struct {
	child    int32
	distance float32
}

// push adds the children of a node that mask selects, farthest first.
func (f *traversalStack) push(n *node, mask uint32, distances *[lanes]float32) {
	first := f.size
	for mask &= n.used; mask != 0; mask &= mask - 1 {
		lane := bits.TrailingZeros32(mask) % lanes
		place := f.size
		for ; place > first && f.entries[place-1].distance < distances[lane]; place-- {
			f.entries[place] = f.entries[place-1]
		}
		f.entries[place] = stackEntry{child: n.children[lane], distance: distances[lane]}
		f.size++
	}
}

// pop returns the next child that is within bound.
func (f *traversalStack) pop(bound float32) (child int32, found bool) {
	for f.size > 0 {
		f.size--
		if w := f.entries[f.size]; w.distance <= bound {
			return w.child, true
		}
	}
	return 0, false
}

func (l *leaf) nearest(point *[3]float32) (squaredDistance float32, lane int) {
	if l.hasSliver {
		return plainNearestLane(l, point)
	}
	return nearestLane(l, point)
}

// Closest returns the nearest point. The hint is a triangle that is probably near, and changes only the speed.
func (t *Tree) Closest(p r3.Vec, hint int) Hit {
	nearest := hint
	bound := float32(math.MaxFloat32)
	if hint != NoHint {
		_, _, squaredDistance := t.closestOn(hint, &p)
		bound = float32(squaredDistance * t.scale * t.scale)
	}

	point := t.inTree(p)
	var distances [lanes]float32
	var f traversalStack
	for child, found := int32(0), true; found; child, found = f.pop(bound) {
		if child >= 0 {
			n := &t.nodes[child]
			f.push(n, squaredDistances(n, &point, bound, &distances), &distances)
			continue
		}
		l := &t.leaves[^child]
		if least, lane := l.nearest(&point); least < bound {
			bound = least
			nearest = int(l.triangles[lane])
		}
	}
	if nearest == NoHint {
		return Hit{Triangle: NoHint, Distance: math.Inf(1)}
	}

	u, v, squaredDistance := t.closestOn(nearest, &p)
	hit := Hit{Triangle: nearest, U: u, V: v, Distance: math.Sqrt(squaredDistance)}
	hit.Point = t.pointOf(&hit)
	return hit
}

// Cross returns where the line through origin, both ways, crosses an accepted triangle nearest to origin and
// within reach. The direction is a unit vector, and the hit's distance is signed.
func (t *Tree) Cross(origin, direction r3.Vec, reach float64, accept func(triangle int) bool) (best Hit, met bool) {
	const leastSlope = 1e-20 // keeps a reciprocal finite
	reciprocal := func(d float64) float32 { return float32(1 / math.Copysign(max(math.Abs(d), leastSlope), d)) }
	l := line{
		origin:  t.inTree(origin),
		inverse: [3]float32{reciprocal(direction.X), reciprocal(direction.Y), reciprocal(direction.Z)},
	}

	bound := float32(reach * t.scale * roundingSlack)
	var distances [lanes]float32
	var f traversalStack
	for child, found := int32(0), true; found; child, found = f.pop(bound) {
		if child >= 0 {
			n := &t.nodes[child]
			f.push(n, lineDistances(n, &l, bound, &distances), &distances)
			continue
		}
		for _, triangle := range &t.leaves[^child].triangles {
			hit, crosses := t.crossing(int(triangle), origin, direction)
			if crosses && math.Abs(hit.Distance) <= reach && accept(hit.Triangle) {
				best = hit
				met = true
				reach = math.Abs(hit.Distance)
				bound = float32(reach * t.scale * roundingSlack)
			}
		}
	}
	return best, met
}
