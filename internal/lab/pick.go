package lab

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/bvh"
)

// Picked describes how a method tessellated the one patch or triangle that the user clicked on.
type Picked struct {
	Kind      string // "patch" or "triangle"
	Number    uint32
	Levels    []int // the segments along each of its edges
	Vertices  int
	Triangles int
	Edges     []geom.Segment
}

// Pick describes the primitive that lies nearest to a point, or returns nil if nothing was made.
func (c *Capture) Pick(point r3.Vec) *Picked {
	sourceOf := func(vertex uint32) geom.Source { return c.Sources[vertex] }
	picked := &Picked{Kind: "patch"}
	switch {
	case c.Against == OwnPatches && c.Locate != nil:
		sourceOf = func(vertex uint32) geom.Source { return c.Locate(c.Sources[vertex]) }
	case c.onTriangles:
		picked.Kind = "triangle"
	}

	least := math.Inf(1)
	for t := range c.Triangles() {
		if distance := bvh.SquaredDistance(c.Corners(t), point); distance < least {
			least = distance
			picked.Number = sourceOf(c.Indices[3*t]).Primitive
		}
	}

	vertices, edges := map[r3.Vec]bool{}, map[geom.Segment]bool{}
	var levels [4]int
	for t := range c.Triangles() {
		corners := c.Indices[3*t:][:3]
		if sourceOf(corners[0]).Primitive != picked.Number {
			continue
		}
		picked.Triangles++
		for k, from := range corners {
			to := corners[(k+1)%3]
			edge := geom.Segment{c.Positions[from], c.Positions[to]}
			vertices[edge[0]] = true
			if !edges[edge] && !edges[geom.Segment{edge[1], edge[0]}] {
				edges[edge] = true
				picked.Edges = append(picked.Edges, edge)
			}
			for side, lies := range edgesContaining(sourceOf(from), picked.Kind) {
				if lies && edgesContaining(sourceOf(to), picked.Kind)[side] {
					levels[side]++
				}
			}
		}
	}
	if picked.Triangles == 0 {
		return nil
	}
	picked.Vertices = len(vertices)
	picked.Levels = levels[:len(edgesContaining(geom.Source{}, picked.Kind))]
	return picked
}

// edgesContaining reports, for each edge of a primitive, whether a source lies on it.
func edgesContaining(s geom.Source, kind string) []bool {
	const rounding = 1e-5
	is := func(value, wanted float32) bool { return math.Abs(float64(value-wanted)) < rounding }
	if kind == "triangle" {
		return []bool{is(s.V, 0), is(s.U+s.V, 1), is(s.U, 0)}
	}
	return []bool{is(s.U, 0), is(s.V, 0), is(s.U, 1), is(s.V, 1)}
}
