package fit

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
)

// tangents returns the direction along a side at a place, and the one into its patch.
func (s *patchSide) tangents(t float64) (along, inwards combination) {
	for k, weight := range bernstein(t) {
		inwards = append(inwards, term{node: s.inner[k], weight: weight}, term{node: s.edge[k], weight: -weight})
	}
	for k, weight := range [3]float64{(1 - t) * (1 - t), 2 * t * (1 - t), t * t} {
		along = append(along, term{node: s.edge[k+1], weight: weight}, term{node: s.edge[k], weight: -weight})
	}
	return along, inwards
}

// placesOnAnEdge gather at its ends, where normals turn fastest.
var placesOnAnEdge = [...]float64{0, 0.12, 0.3, 0.5, 0.7, 0.88, 1}

// smoothnessElements penalise the angle between neighbours along each smooth edge, and around each pole.
func (n *patchNet) smoothnessElements(ofAnEdge float64) []element {
	elements := make([]element, len(n.joins))
	stiffness := ofAnEdge / float64(len(placesOnAnEdge))
	parallel.For(len(elements), primitivesPerTask, func(start, end int) {
		for i := start; i < end; i++ {
			a, b := &n.joins[i][0], &n.joins[i][1]
			elements[i] = newElement(distinct(slices.Concat(a.edge[:], a.inner[:], b.inner[:])))
			for _, t := range placesOnAnEdge {
				along, intoA := a.tangents(t)
				_, intoB := b.tangents(t)
				n.addFlatness(&elements[i], along, [2]combination{intoA, intoB}, stiffness)
			}
		}
	})

	for patch, face := range n.faces {
		if len(face) == 4 {
			continue
		}
		side := sideOf(&n.controls[patch], collapsedSide)
		pole, fan := side.edge[0], side.inner
		e := newElement(distinct(append(fan[:], pole)))
		for _, middle := range fan[1:3] {
			n.addFlatness(&e, difference(middle, pole),
				[2]combination{difference(fan[0], pole), difference(fan[3], pole)}, stiffness)
		}
		elements = append(elements, e)
	}
	return elements
}

func distinct(nodes []int32) []int32 { return slices.Compact(slices.Sorted(slices.Values(nodes))) }

// addFlatness penalises the fold between two half-planes that share a hinge. Each is given by a vector in it.
func (n *patchNet) addFlatness(e *element, hinge combination, wings [2]combination, stiffness float64) {
	axis := hinge.of(n.nodes)
	var across [2]r3.Vec // the wings, at right angles to the hinge
	var skew [2]float64
	for i, wing := range wings {
		vector := wing.of(n.nodes)
		skew[i] = r3.Dot(vector, axis) / r3.Norm2(axis)
		across[i] = r3.Sub(vector, r3.Scale(skew[i], axis))
	}
	if !(min(length(across[0]), length(across[1])) > 0) {
		return
	}
	normal := geom.UnitOrZero(r3.Cross(axis, r3.Sub(geom.UnitOrZero(across[0]), geom.UnitOrZero(across[1]))))
	fold := r3.Dot(normal, r3.Add(geom.UnitOrZero(across[0]), geom.UnitOrZero(across[1])))

	var room [3 * mostControlPoints]float64
	derivatives := room[:len(e.gradient)]
	for i, wing := range wings {
		wing.differentiate(derivatives, e, r3.Scale(1/length(across[i]), normal))
		hinge.differentiate(derivatives, e, r3.Scale(-skew[i]/length(across[i]), normal))
	}
	e.add(derivatives, stiffness*fold, stiffness)
}

// openingElements keep a patch's two tangents long, and apart, along its edges and at its corners. Otherwise its normal
// would flip there, in a strip too narrow for the facets to show.
func (n *patchNet) openingElements(stiffness float64) []element {
	found := make([][]element, len(n.faces))
	parallel.For(len(n.faces), primitivesPerTask, func(start, end int) {
		for patch := start; patch < end; patch++ {
			for s := range patchSides {
				found[patch] = append(found[patch], n.openingOfSide(patch, s, stiffness)...)
			}
		}
	})
	return slices.Concat(found...)
}

func (n *patchNet) openingOfSide(patch, s int, stiffness float64) (elements []element) {
	const leastOpening = 0.25 // of what a rectangle has
	side, opposite := sideOf(&n.controls[patch], s), sideOf(&n.controls[patch], (s+2)%4)
	chord := length(difference(side.edge[3], side.edge[0]).of(n.nodes))
	for _, t := range placesOnAnEdge {
		// If the patch were a rectangle, its tangents would each be a third of a side.
		width := length(r3.Sub(side.pointAt(t).of(n.nodes), opposite.pointAt(1-t).of(n.nodes)))
		usual := chord * width / 9
		along, inwards := side.tangents(t)
		a, b := along.of(n.nodes), inwards.of(n.nodes)
		facing := geom.UnitOrZero(geom.Lerp(n.cornerNormals[patch][s], n.cornerNormals[patch][(s+1)%4], t))
		shortfall := leastOpening - r3.Dot(r3.Cross(a, b), facing)/usual
		if !(shortfall > 0 && usual > 0) {
			continue
		}
		e := newElement(distinct(slices.Concat(side.edge[:], side.inner[:])))
		derivatives := make([]float64, len(e.gradient))
		along.differentiate(derivatives, &e, r3.Scale(1/usual, r3.Cross(b, facing)))
		inwards.differentiate(derivatives, &e, r3.Scale(1/usual, r3.Cross(facing, a)))
		e.add(derivatives, -stiffness*shortfall, stiffness)
		elements = append(elements, e)
	}
	return elements
}

func (s *patchSide) pointAt(t float64) (point combination) {
	for k, weight := range bernstein(t) {
		point = append(point, term{node: s.edge[k], weight: weight})
	}
	return point
}

// evennessElements resist the bunching of a patch's control points along its rows and columns.
func (n *patchNet) evennessElements(m *matching, weight float64) (elements []element) {
	for patch, c := range n.controls {
		stiffness := weight * m.areas[patch] / m.mean
		for i := range 4 {
			row, column := c[4*i:][:4], []int32{c[i], c[4+i], c[8+i], c[12+i]}
			elements = append(elements, n.evennessOf(row, stiffness), n.evennessOf(column, stiffness))
		}
	}
	return elements
}

// evennessOf penalises a line's second differences, but only along the line, so that it is free to bend.
func (n *patchNet) evennessOf(line []int32, stiffness float64) element {
	e := newElement(distinct(line))
	for k := range len(line) - 2 {
		bend := combination{{node: line[k], weight: 1}, {node: line[k+1], weight: -2}, {node: line[k+2], weight: 1}}
		along := geom.UnitOrZero(difference(line[k+2], line[k]).of(n.nodes))
		derivatives := make([]float64, len(e.gradient))
		bend.differentiate(derivatives, &e, along)
		e.add(derivatives, stiffness*r3.Dot(bend.of(n.nodes), along), stiffness)
	}
	return e
}
