// Package bvh finds the point of a mesh that is nearest to another, or where a line first crosses it.
//
// Its tree has eight boxes to a node and eight triangles to a leaf, in float32, which AVX tests at once.
// So of triangles within about 1e-7 of the model's size of each other, either may be found.
// The point on it is worked out in float64.
package bvh

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// lanes is how many boxes a node has and how many triangles a leaf has: the width of an AVX register.
const lanes = 8

// box is a bounding box in the tree's own coordinates, in which the mesh is centred and at most one unit across.
type box struct{ low, high [3]float32 }

// node is an inner node: the boxes of up to eight children, laid out for AVX.
type node struct {
	low, high [3][lanes]float32
	children  [lanes]int32 // a node's index, or the bitwise complement of a leaf's
	used      uint32       // a bit for each lane
	_         [7]uint32    // pads the node to whole cache lines
}

// leaf holds eight triangles, each as a corner and the two edges that leave it. Spare lanes repeat the last
// triangle.
type leaf struct {
	a, ab, ac [3][lanes]float32
	triangles [lanes]int32
	hasSliver bool // some triangle is too thin to test in float32
}

// Tree is a bounding volume hierarchy over a mesh, which must not change. It is safe for concurrent use.
type Tree struct {
	mesh   *geom.Mesh
	nodes  []node // the root is first
	leaves []leaf
	centre r3.Vec
	scale  float64
}

// centroid is a triangle and its centre, by which it is sorted while the tree is built.
type centroid struct {
	centre   [3]float32
	triangle int32
}

// NewTree builds the hierarchy. It leaves out triangles that are not finite.
func NewTree(mesh *geom.Mesh) *Tree {
	t := &Tree{mesh: mesh}
	t.fitUnitBox()
	items := make([]centroid, 0, mesh.Triangles())
	for triangle := range mesh.Triangles() {
		c := mesh.Corners(triangle)
		if centre := r3.Scale(1.0/3, r3.Add(r3.Add(c[0], c[1]), c[2])); isFinite(centre) {
			items = append(items, centroid{centre: t.inTree(centre), triangle: int32(triangle)})
		}
	}
	t.nodes = make([]node, nodesFor(len(items)))
	t.leaves = make([]leaf, (len(items)+lanes-1)/lanes)
	t.build(0, items, 0)
	return t
}

// isFinite relies on 0 × NaN and 0 × ∞ being NaN.
func isFinite(v r3.Vec) bool { return r3.Scale(0, v) == r3.Vec{} }

func (t *Tree) fitUnitBox() {
	var bounds r3.Box
	empty := true
	for _, p := range t.mesh.Positions {
		switch {
		case !isFinite(p):
		case empty:
			bounds = r3.Box{Min: p, Max: p}
			empty = false
		default:
			bounds = geom.Bounds([]r3.Vec{bounds.Min, bounds.Max, p})
		}
	}
	t.centre = bounds.Center()
	t.scale = 1 / max(r3.Norm(bounds.Size()), math.SmallestNonzeroFloat32)
}

func (t *Tree) inTree(p r3.Vec) [3]float32 {
	p = r3.Scale(t.scale, r3.Sub(p, t.centre))
	return [3]float32{float32(p.X), float32(p.Y), float32(p.Z)}
}

// childSize returns how many triangles go to each child of a node but the last, so that nodes are full.
func childSize(items int) int {
	size := lanes
	for size*lanes < items {
		size *= lanes
	}
	return size
}

func nodesFor(items int) int {
	size := childSize(items)
	if size == lanes {
		return 1
	}
	nodes := 1 + items/size*nodesFor(size)
	if rest := items % size; rest > lanes {
		nodes += nodesFor(rest)
	}
	return nodes
}

// build fills a node, and those after it that its items need, and returns its box.
func (t *Tree) build(index int, items []centroid, firstLeaf int) box {
	const itemsWorthACore = 1 << 12
	size := childSize(len(items))
	sortIntoRuns(items, size)

	n := &t.nodes[index]
	boxes := make([]box, 0, lanes)
	var workers sync.WaitGroup
	next := index + 1
	for lane := 0; lane*size < len(items); lane++ {
		run := items[lane*size : min((lane+1)*size, len(items))]
		leaf := firstLeaf + lane*size/lanes
		if len(run) <= lanes {
			n.children[lane] = ^int32(leaf)
			boxes = append(boxes, t.fillLeaf(&t.leaves[leaf], run))
			continue
		}
		child := next
		next += nodesFor(len(run))
		n.children[lane] = int32(child)
		boxes = append(boxes, box{})
		place := &boxes[lane]
		if len(run) >= itemsWorthACore {
			workers.Go(func() { *place = t.build(child, run, leaf) })
		} else {
			*place = t.build(child, run, leaf)
		}
	}
	workers.Wait()
	return n.setBoxes(boxes)
}

func (n *node) setBoxes(boxes []box) box {
	whole := emptyBox
	for lane, b := range boxes {
		n.used |= 1 << lane
		whole.include(&b.low)
		whole.include(&b.high)
		for axis := range 3 {
			n.low[axis][lane] = b.low[axis]
			n.high[axis][lane] = b.high[axis]
		}
	}
	return whole
}

var emptyBox = box{low: [3]float32{1, 1, 1}, high: [3]float32{-1, -1, -1}}

func (b *box) include(p *[3]float32) {
	for axis, value := range p {
		if value < b.low[axis] {
			b.low[axis] = value
		}
		if value > b.high[axis] {
			b.high[axis] = value
		}
	}
}

func (t *Tree) fillLeaf(l *leaf, items []centroid) box {
	const rounding = 2e-7 // pads the box for the rounding of both it and a query point
	b := emptyBox
	for lane := range lanes {
		l.triangles[lane] = items[min(lane, len(items)-1)].triangle
		var corners [3][3]float32
		wide, isSliver := widestCornerFirst(t.mesh.Corners(int(l.triangles[lane])))
		l.hasSliver = l.hasSliver || isSliver
		for k, corner := range wide {
			corners[k] = t.inTree(corner)
			b.include(&corners[k])
		}
		for axis, a := range corners[0] {
			l.a[axis][lane] = a
			l.ab[axis][lane] = corners[1][axis] - a
			l.ac[axis][lane] = corners[2][axis] - a
		}
	}
	for axis := range 3 {
		b.low[axis] -= rounding
		b.high[axis] += rounding
	}
	return b
}

// widestCornerFirst turns a triangle so that its first two edges are as far from parallel as can be.
func widestCornerFirst(c [3]r3.Vec) (turned [3]r3.Vec, isSliver bool) {
	const leastSquaredSine = 1e-3
	facingA := r3.Norm2(r3.Sub(c[1], c[2]))
	facingB := r3.Norm2(r3.Sub(c[2], c[0]))
	facingC := r3.Norm2(r3.Sub(c[0], c[1]))
	switch {
	case facingB > facingA && facingB > facingC:
		c = [3]r3.Vec{c[1], c[2], c[0]}
	case facingC > facingA:
		c = [3]r3.Vec{c[2], c[0], c[1]}
	}
	ab, ac := r3.Sub(c[1], c[0]), r3.Sub(c[2], c[0])
	return c, r3.Norm2(r3.Cross(ab, ac)) < leastSquaredSine*r3.Norm2(ab)*r3.Norm2(ac)
}

// sortIntoRuns halves the items along their longest extent, again and again, until each run of size is compact.
func sortIntoRuns(items []centroid, size int) {
	runs := (len(items) + size - 1) / size
	if runs < 2 {
		return
	}
	half := runs / 2 * size
	selectLowest(items, half, longestAxis(items))
	sortIntoRuns(items[:half], size)
	sortIntoRuns(items[half:], size)
}

func longestAxis(items []centroid) (longest int) {
	const enoughToJudge = 64
	b := emptyBox
	for i := 0; i < len(items); i += 1 + len(items)/enoughToJudge {
		b.include(&items[i].centre)
	}
	for axis := range 3 {
		if b.high[axis]-b.low[axis] > b.high[longest]-b.low[longest] {
			longest = axis
		}
	}
	return longest
}

// selectLowest moves the count items that are lowest along an axis to the front, by Hoare's method.
func selectLowest(items []centroid, count, axis int) {
	first, last := 0, len(items)-1
	for first < last {
		pivot := items[count].centre[axis]
		i, j := first, last
		for i <= j {
			for items[i].centre[axis] < pivot {
				i++
			}
			for items[j].centre[axis] > pivot {
				j--
			}
			if i <= j {
				items[i], items[j] = items[j], items[i]
				i++
				j--
			}
		}
		if j < count {
			first = i
		}
		if count < i {
			last = j
		}
	}
}
