package compare

import "gonum.org/v1/gonum/spatial/r3"

// cellBVH is a bounding volume hierarchy over a surface's cells. Its first node is the root.
type cellBVH struct {
	nodes []node
	cells []cell
	order []int32 // cell indices, grouped by leaf
	noise float64 // a distance that a float32's rounding alone can make
}

// node is a box of a cellBVH. A leaf holds the cells order[first:first+cells]. An inner node has cells == 0, and its
// children are nodes first and first+1.
type node struct {
	r3.Box
	first, cells int32
}

const (
	cellsPerLeaf = 3
	// Past this depth nodes are split by count and not by position, so 31 more levels are always enough.
	maxSpatialDepth = 32
	maxTreeDepth    = maxSpatialDepth + 31
)

func newCellBVH(cells []cell, boxes []r3.Box) *cellBVH {
	t := &cellBVH{nodes: make([]node, 1, 1+len(cells)), cells: cells, order: make([]int32, len(cells))}
	centroids := make([]cellCentroid, len(cells))
	for i := range centroids {
		centre := boxes[i].Center()
		centroids[i].centre = [3]float32{float32(centre.X), float32(centre.Y), float32(centre.Z)}
		centroids[i].cell = int32(i)
	}
	if len(cells) > 0 {
		t.grow(0, centroids, 0, boxes, 0)
	}
	const float32Rounding = 5e-8
	t.noise = float32Rounding * length(t.nodes[0].Size())
	return t
}

// cellCentroid is a cell and the centre of its box, by which it is sorted while the BVH is built.
type cellCentroid struct {
	centre [3]float32
	cell   int32
}

// grow builds the subtree at a node from some cells, which fill the order from first on.
func (t *cellBVH) grow(index int, centroids []cellCentroid, first int, boxes []r3.Box, depth int) {
	if len(centroids) <= cellsPerLeaf {
		box := boxes[centroids[0].cell]
		for i, m := range centroids {
			t.order[first+i] = m.cell
			box = union(box, boxes[m.cell])
		}
		t.nodes[index] = node{Box: box, first: int32(first), cells: int32(len(centroids))}
		return
	}
	lower := partition(centroids)
	if lower == 0 || lower == len(centroids) || depth >= maxSpatialDepth {
		lower = len(centroids) / 2
	}
	child := len(t.nodes)
	t.nodes = append(t.nodes, node{}, node{})
	t.grow(child, centroids[:lower], first, boxes, depth+1)
	t.grow(child+1, centroids[lower:], first+lower, boxes, depth+1)
	t.nodes[index] = node{Box: union(t.nodes[child].Box, t.nodes[child+1].Box), first: int32(child)}
}

// partition moves the centroids in the lower half of their longest extent to the front, and counts them.
func partition(centroids []cellCentroid) (lower int) {
	low, high := centroids[0].centre, centroids[0].centre
	for i := range centroids {
		for k, t := range &centroids[i].centre {
			if t < low[k] {
				low[k] = t
			} else if t > high[k] {
				high[k] = t
			}
		}
	}
	axis := 0
	for k := range 3 {
		if high[k]-low[k] > high[axis]-low[axis] {
			axis = k
		}
	}
	middle := (low[axis] + high[axis]) / 2
	for i := range centroids {
		if centroids[i].centre[axis] < middle {
			centroids[i], centroids[lower] = centroids[lower], centroids[i]
			lower++
		}
	}
	return lower
}

// union differs from r3.Box.Union in that it keeps boxes with no volume.
func union(a, b r3.Box) r3.Box {
	return r3.Box{
		Min: r3.Vec{X: min(a.Min.X, b.Min.X), Y: min(a.Min.Y, b.Min.Y), Z: min(a.Min.Z, b.Min.Z)},
		Max: r3.Vec{X: max(a.Max.X, b.Max.X), Y: max(a.Max.Y, b.Max.Y), Z: max(a.Max.Z, b.Max.Z)},
	}
}

func (n *node) squaredDistance(p r3.Vec) float64 {
	x, y, z := gap(p.X, n.Min.X, n.Max.X), gap(p.Y, n.Min.Y, n.Max.Y), gap(p.Z, n.Min.Z, n.Max.Z)
	return x*x + y*y + z*z
}
