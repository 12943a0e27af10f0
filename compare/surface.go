package compare

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Surface is an exact surface that distances can be measured to. It is safe for concurrent use.
type Surface struct {
	patches []geom.Patch
	tree    *tree
}

// Locator turns where a vertex was made into a place on the patches that is near it. It makes the
// search faster and does not change the answer. A nil Locator means that it was made on them.
type Locator func(geom.Source) geom.Source

// NewSurface indexes and keeps patches, which must not change afterwards.
func NewSurface(patches []geom.Patch) *Surface {
	return &Surface{patches: patches, tree: newTree(cutIntoCells(patches))}
}

// foot is the point of the surface that is nearest to another, of those found so far.
type foot struct {
	offset          r3.Vec // from the foot to the other point
	squaredDistance float64
	patch           uint32
	u, v            float64
	// settled says that the offset is at right angles to the surface, and not merely stopped by an edge.
	settled bool
}

// finder searches a surface, starting from where a point is said to have been made.
type finder struct {
	patches []geom.Patch
	*tree
	locate Locator
}

func (s *Surface) finder(locate Locator) finder {
	return finder{patches: s.patches, tree: s.tree, locate: locate}
}

// visit is a node that waits to be searched.
type visit struct {
	node            int32
	squaredDistance float64
}

// offset returns the vector to p from the nearest point of the whole surface. The source only
// saves time: a good first answer rules out nearly all of the tree.
func (f *finder) offset(p r3.Vec, source geom.Source) r3.Vec {
	if f.locate != nil {
		source = f.locate(source)
	}
	search := descent{patches: f.patches, point: p, noise: f.noise, best: foot{squaredDistance: math.Inf(1)}}
	u, v := float64(source.U), float64(source.V)
	if int(source.Primitive) < len(f.patches) && !math.IsNaN(u+v) {
		search.from(source.Primitive, clamp(u), clamp(v))
	}

	toBeat := search.toBeat()
	var room [maxTreeDepth + 1]visit
	for stack := room[:1]; len(stack) > 0; {
		next := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if next.squaredDistance >= toBeat {
			continue
		}
		node := &f.nodes[next.node]
		if node.cells == 0 {
			near := visit{node: node.first, squaredDistance: f.nodes[node.first].squaredDistance(p)}
			far := visit{node: node.first + 1, squaredDistance: f.nodes[node.first+1].squaredDistance(p)}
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
				search.from(c.patch, u, v)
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
