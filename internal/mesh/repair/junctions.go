package repair

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
)

// A T-junction is the end of an open edge that lies inside another open edge, and runs along it.
// It may be this far off, as files round their numbers.
const (
	slackInSizes   = 1e-4 // of the box's diagonal
	slackInLengths = 2e-3 // of the edge that it lies in
	slackInPlaces  = 1e-6 // of its distance from the origin, if that is more than the first
	leastCosine    = 0.999
)

// junction is a T-junction: a corner of one primitive that lies inside another's edge.
type junction struct {
	side   geom.Side
	t      float64 // from the side's start to its end
	vertex uint32  // the mesh's vertex at the corner
}

// openEdge is a side of a primitive that has no neighbour, with its curve.
type openEdge struct {
	side  geom.Side
	curve geom.Curve
}

// leaving is the direction in which the edge leaves its first end, or its last.
func (e *openEdge) leaving(last bool) r3.Vec {
	curve := e.curve
	if last {
		slices.Reverse(curve[:])
	}
	const nudge = 1e-3 // past any control points that repeat
	return geom.UnitOrZero(r3.Sub(pointOn(curve, nudge), curve[0]))
}

func pointOn(c geom.Curve, t float64) r3.Vec {
	a, b, d := geom.Lerp(c[0], c[1], t), geom.Lerp(c[1], c[2], t), geom.Lerp(c[2], c[3], t)
	return geom.Lerp(geom.Lerp(a, b, t), geom.Lerp(b, d, t), t)
}

// findJunctions finds the T-junctions among open edges, each approximated by so many straight pieces. In the result,
// a vertex is the index of an edge's end: 2e or 2e+1 for edge e.
func findJunctions(edges []openEdge, size float64, pieces int) []junction {
	if len(edges) == 0 {
		return nil
	}
	ends := make([]numberedPoint, 2*len(edges))
	for i := range ends {
		ends[i] = numberedPoint{Vec: edges[i/2].curve[3*(i%2)], number: i}
	}
	tree := newPointTree(ends)

	const edgesPerTask = 1024
	found := make([][]junction, len(edges)/edgesPerTask+1)
	parallel.For(len(edges), edgesPerTask, func(start, end int) {
		task := start / edgesPerTask
		for i := start; i < end; i++ {
			found[task] = append(found[task], edges[i].junctions(edges, tree, size, pieces)...)
		}
	})
	return slices.Concat(found...)
}

// junctions returns the T-junctions in this edge, in order along it, with one for each position.
func (e *openEdge) junctions(edges []openEdge, ends *pointTree, size float64, pieces int) (found []junction) {
	c := e.curve
	length := r3.Norm(r3.Sub(c[1], c[0])) + r3.Norm(r3.Sub(c[2], c[1])) + r3.Norm(r3.Sub(c[3], c[2]))
	slack := min(max(slackInSizes*size, slackInPlaces*r3.Norm(c[0])), slackInLengths*length)
	isAnEnd := func(p r3.Vec) bool { return min(r3.Norm2(r3.Sub(p, c[0])), r3.Norm2(r3.Sub(p, c[3]))) <= slack*slack }

	for piece := range pieces {
		at := func(t float64) float64 { return (float64(piece) + t) / float64(pieces) }
		segment := geom.Segment{pointOn(c, at(0)), pointOn(c, at(1))}
		ends.eachNear(segment, slack, func(p numberedPoint) {
			other := &edges[p.number/2]
			if isAnEnd(p.Vec) || other.side.Primitive == e.side.Primitive {
				return
			}
			inwards := other.leaving(p.number%2 == 1)
			if math.Abs(r3.Dot(inwards, geom.UnitOrZero(r3.Sub(segment[1], segment[0])))) >= leastCosine {
				t, _ := placeOn(segment, p.Vec)
				found = append(found, junction{side: e.side, t: at(t), vertex: uint32(p.number)})
			}
		})
	}

	slices.SortFunc(found, func(a, b junction) int {
		return cmp.Or(cmp.Compare(a.t, b.t), cmp.Compare(a.vertex, b.vertex))
	})
	position := func(j junction) r3.Vec { return edges[j.vertex/2].curve[3*(j.vertex%2)] }
	return slices.CompactFunc(found, func(a, b junction) bool { return position(a) == position(b) })
}

func openEdges(seams geom.Seams, isOpen func([]geom.Side) bool, curveOf func(geom.Side) geom.Curve) (edges []openEdge) {
	for _, sides := range seams.Edges {
		if !isOpen(sides) {
			continue
		}
		for _, side := range sides {
			edges = append(edges, openEdge{side: side, curve: curveOf(side)})
		}
	}
	return edges
}

func isAlone(sides []geom.Side) bool { return len(sides) == 1 }

// PatchJunctions counts the T-junctions between patches.
func PatchJunctions(patches []geom.Patch, seams geom.Seams, bounds geom.Sphere) int {
	const pieces = 128
	curveOf := func(side geom.Side) geom.Curve { return patches[side.Primitive].Edge(int(side.Edge)) }
	edges := openEdges(seams, isAlone, curveOf)
	return len(findJunctions(edges, 2*bounds.Radius, pieces))
}

// MeshJunctions counts the T-junctions of a mesh.
func MeshJunctions(mesh *geom.Mesh, seams geom.Seams) int { return len(meshJunctions(mesh, seams)) }

func meshJunctions(mesh *geom.Mesh, seams geom.Seams) []junction {
	isOpen := isAlone
	if MayHaveDoubles(seams) {
		isOpen = func(sides []geom.Side) bool { return isFolded(mesh, sides) }
	}
	edges := openEdges(seams, isOpen, func(side geom.Side) geom.Curve {
		from, to := mesh.Positions[vertexOf(mesh, side, 0)], mesh.Positions[vertexOf(mesh, side, 1)]
		return geom.Curve{from, geom.Lerp(from, to, 1.0/3), geom.Lerp(from, to, 2.0/3), to}
	})
	junctions := findJunctions(edges, r3.Norm(geom.Bounds(mesh.Positions).Size()), 1)
	for i, j := range junctions {
		junctions[i].vertex = vertexOf(mesh, edges[j.vertex/2].side, j.vertex%2)
	}
	return junctions
}

func vertexOf(mesh *geom.Mesh, side geom.Side, end uint32) uint32 {
	return mesh.Indices[3*side.Primitive+(uint32(side.Edge)+end)%3]
}
