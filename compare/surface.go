package compare

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Surface is an exact surface that distances can be measured to. It is safe for concurrent use.
type Surface struct {
	patches []geom.Patch
	tree    *cellBVH
}

// Locator turns where a vertex was made into a place on the patches that is near it. It makes the
// search faster and does not change the answer. A nil Locator means that it was made on them.
type Locator func(geom.Source) geom.Source

// NewSurface indexes and keeps patches, which must not change afterwards.
func NewSurface(patches []geom.Patch) *Surface {
	return &Surface{patches: patches, tree: newCellBVH(cutIntoCells(patches))}
}

// closestPoint is the point of the surface that is nearest to another, of those found so far.
type closestPoint struct {
	offset          r3.Vec // from the foot to the other point
	squaredDistance float64
	patch           uint32
	u, v            float64
	// settled says that the offset is at right angles to the surface, and not merely stopped by an edge.
	converged bool
}

// projector searches a surface, starting from where a point is said to have been made.
type projector struct {
	patches []geom.Patch
	*cellBVH
	locate Locator
}

func (s *Surface) newProjector(locate Locator) projector {
	return projector{patches: s.patches, cellBVH: s.tree, locate: locate}
}

// stackEntry is a node that waits to be searched.
type stackEntry struct {
	node            int32
	squaredDistance float64
}

// offset returns the vector to p from the nearest point of the whole surface. The source only
// saves time: a good first answer rules out nearly all of the tree.
func (f *projector) offset(p r3.Vec, source geom.Source) r3.Vec {
	if f.locate != nil {
		source = f.locate(source)
	}
	search := newtonSearch{patches: f.patches, point: p, noise: f.noise, best: closestPoint{squaredDistance: math.Inf(1)}}
	u, v := float64(source.U), float64(source.V)
	if int(source.Primitive) < len(f.patches) && !math.IsNaN(u+v) {
		search.descendFrom(source.Primitive, clamp(u), clamp(v))
	}

	toBeat := search.toBeat()
	var storage [maxTreeDepth + 1]stackEntry
	for stack := storage[:1]; len(stack) > 0; {
		next := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if next.squaredDistance >= toBeat {
			continue
		}
		node := &f.nodes[next.node]
		if node.cells == 0 {
			near := stackEntry{node: node.first, squaredDistance: f.nodes[node.first].squaredDistance(p)}
			far := stackEntry{node: node.first + 1, squaredDistance: f.nodes[node.first+1].squaredDistance(p)}
			if far.squaredDistance < near.squaredDistance {
				near, far = far, near
			}
			if far.squaredDistance < toBeat {
				stack = append(stack, far)
			}
			stack = append(stack, near)
			continue
		}
		for _, index := range f.order[node.first : node.first+node.cells] {
			if c := &f.cells[index]; !c.surrounds(&search.best) && c.squaredDistance(p) < toBeat {
				u, v := c.guess(p)
				search.descendFrom(c.patch, u, v)
				toBeat = search.toBeat()
			}
		}
	}
	return search.best.offset
}

func clamp(t float64) float64 {
	if t < 0 {
		return 0
	}
	if t > 1 {
		return 1
	}
	return t
}

// length is r3.Norm without its slow guard against overflow.
func length(v r3.Vec) float64 { return math.Sqrt(r3.Norm2(v)) }
