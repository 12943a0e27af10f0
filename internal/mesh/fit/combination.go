package fit

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// combination is a weighted sum of nodes, such as a tangent.
type combination []term

type term struct {
	node   int32
	weight float64
}

func (c combination) of(nodes []r3.Vec) (sum r3.Vec) {
	for _, t := range c {
		sum = r3.Add(sum, r3.Scale(t.weight, nodes[t.node]))
	}
	return sum
}

// differentiate adds to an element's derivatives those of the combination's dot product with a vector.
func (c combination) differentiate(derivatives []float64, e *element, v r3.Vec) {
	for _, t := range c {
		ofNode := derivatives[3*slices.Index(e.nodes, t.node):]
		ofNode[0] += t.weight * v.X
		ofNode[1] += t.weight * v.Y
		ofNode[2] += t.weight * v.Z
	}
}

func difference(to, from int32) combination {
	return combination{{node: to, weight: 1}, {node: from, weight: -1}}
}
