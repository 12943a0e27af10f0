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

// Locator maps a vertex's source to a nearby place on the patches, where the search for its closest point starts. It
// affects only the speed. A nil Locator means that sources already refer to these patches.
type Locator func(geom.Source) geom.Source

// NewSurface indexes and keeps patches, which must not change afterwards.
func NewSurface(patches []geom.Patch) *Surface {
	return &Surface{patches: patches, tree: newCellBVH(cutIntoCells(patches))}
}

// closestPoint is the point of the surface nearest to a query point, among those found so far.
type closestPoint struct {
	offset          r3.Vec // from this point to the query point
	squaredDistance float64
	patch           uint32
	u, v            float64
	// converged says that the offset is at right angles to the surface, and not merely stopped by an edge.
	converged bool
}

// projector finds the closest point of a surface to any point, starting from the point's source as a first guess.
type projector struct {
	patches []geom.Patch
	*cellBVH
	locate Locator
}

func (s *Surface) newProjector(locate Locator) projector {
	return projector{patches: s.patches, cellBVH: s.tree, locate: locate}
}

// stackEntry is a BVH node that is still to be searched, with the distance to its box.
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
	noneYet := closestPoint{squaredDistance: math.Inf(1)}
	search := newtonSearch{patches: f.patches, point: p, noise: f.noise, best: noneYet}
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
