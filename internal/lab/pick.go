package lab

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/bvh"
	"tesslab/internal/ui/figure"
)

// Picked is what a method made of one patch or triangle, counted in its very triangles.
type Picked struct {
	Kind      string // "patch" or "triangle"
	Number    uint32
	Levels    []int // the segments along each of its edges
	Vertices  int
	Triangles int
	Edges     []geom.Segment
}

// Pick describes the primitive that lies nearest to a point, or returns nil if nothing was made.
func (o *Output) Pick(point r3.Vec) *Picked {
	sourceOf := func(vertex uint32) geom.Source { return o.Sources[vertex] }
	picked := &Picked{Kind: "patch"}
	switch {
	case o.Against == OwnPatches && o.Locate != nil:
		sourceOf = func(vertex uint32) geom.Source { return o.Locate(o.Sources[vertex]) }
	case o.onTriangles:
		picked.Kind = "triangle"
	}

	least := math.Inf(1)
	for t := range o.Triangles() {
		if distance := bvh.SquaredDistance(o.Corners(t), point); distance < least {
			least = distance
			picked.Number = sourceOf(o.Indices[3*t]).Primitive
		}
	}

	vertices, edges := map[r3.Vec]bool{}, map[geom.Segment]bool{}
	var levels [4]int
	for t := range o.Triangles() {
		corners := o.Indices[3*t:][:3]
		if sourceOf(corners[0]).Primitive != picked.Number {
			continue
		}
		picked.Triangles++
		for k, from := range corners {
			to := corners[(k+1)%3]
			edge := geom.Segment{o.Positions[from], o.Positions[to]}
			vertices[edge[0]] = true
			if !edges[edge] && !edges[geom.Segment{edge[1], edge[0]}] {
				edges[edge] = true
				picked.Edges = append(picked.Edges, edge)
			}
			for side, lies := range rimsOf(sourceOf(from), picked.Kind) {
				if lies && rimsOf(sourceOf(to), picked.Kind)[side] {
					levels[side]++
				}
			}
		}
	}
	if picked.Triangles == 0 {
		return nil
	}
	picked.Vertices = len(vertices)
	picked.Levels = levels[:len(rimsOf(geom.Source{}, picked.Kind))]
	return picked
}

// rimsOf says which of its primitive's edges a place lies on.
func rimsOf(s geom.Source, kind string) []bool {
	const rounding = 1e-5
	is := func(value, wanted float32) bool { return math.Abs(float64(value-wanted)) < rounding }
	if kind == "triangle" {
		return []bool{is(s.V, 0), is(s.U+s.V, 1), is(s.U, 0)}
	}
	return []bool{is(s.U, 0), is(s.V, 0), is(s.U, 1), is(s.V, 1)}
}

func (p *Picked) String() string {
	levels := strings.Trim(fmt.Sprint(p.Levels), "[]")
	return fmt.Sprintf("%s %d · levels %s · %s vertices", p.Kind, p.Number, levels, figure.Count(p.Vertices))
}
