package fit

import (
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/internal/base/parallel"
)

// element is some terms of the energy that share a few nodes, as a dense gradient and Gauss-Newton Hessian.
type element struct {
	nodes    []int32
	gradient []float64 // three for each node
	hessian  []float64 // its lower triangle, row by row
}

func newElement(nodes []int32) element {
	size := 3 * len(nodes)
	room := make([]float64, size+size*(size+1)/2)
	return element{nodes: nodes, gradient: room[:size], hessian: room[size:]}
}

// add takes a term by its residual's derivatives, and the loss's slope and curvature at that residual.
func (e *element) add(derivatives []float64, slope, curvature float64) {
	rest := e.hessian
	for i, d := range derivatives {
		e.gradient[i] += slope * d
		row, scaled := rest[:i+1], curvature*d
		for j, other := range derivatives[:len(row)] {
			row[j] += scaled * other
		}
		rest = rest[i+1:]
	}
}

func (e *element) at(i, j int) float64 {
	if i < j {
		i, j = j, i
	}
	return e.hessian[i*(i+1)/2+j]
}

// block is a 3×3 matrix, row by row.
type block [9]float64

func (b *block) times(v r3.Vec) r3.Vec {
	return r3.Vec{
		X: b[0]*v.X + b[1]*v.Y + b[2]*v.Z,
		Y: b[3]*v.X + b[4]*v.Y + b[5]*v.Z,
		Z: b[6]*v.X + b[7]*v.Y + b[8]*v.Z,
	}
}

// addAcross adds a stiffness in the plane at right angles to a unit normal.
func (b *block) addAcross(normal r3.Vec, weight float64) {
	b.addIdentity(weight)
	parts := [3]float64{normal.X, normal.Y, normal.Z}
	for i := range b {
		b[i] -= weight * parts[i/3] * parts[i%3]
	}
}

func (b *block) addIdentity(weight float64) {
	b[0] += weight
	b[4] += weight
	b[8] += weight
}

// inverse is for a symmetric block. That of a singular one is zero.
func (b *block) inverse() (inverse block) {
	row := func(i int) r3.Vec { return r3.Vec{X: b[3*(i%3)], Y: b[3*(i%3)+1], Z: b[3*(i%3)+2]} }
	determinant := r3.Dot(row(0), r3.Cross(row(1), row(2)))
	if !(determinant > 0) {
		return block{}
	}
	for i := range 3 {
		cofactors := r3.Scale(1/determinant, r3.Cross(row(i+1), row(i+2)))
		inverse[3*i], inverse[3*i+1], inverse[3*i+2] = cofactors.X, cofactors.Y, cofactors.Z
	}
	return inverse
}

// system is the sparse normal equations of one step, with a row of blocks for each node.
type system struct {
	rows     [][]entry // the diagonal is first
	gradient []r3.Vec
}

type entry struct {
	column int32
	block
}

const nodesPerTask = 256

func assemble(nodes int, elements []element) *system {
	type use struct{ element, place int32 }
	uses := make([][]use, nodes)
	for e := range elements {
		for place, node := range elements[e].nodes {
			uses[node] = append(uses[node], use{element: int32(e), place: int32(place)})
		}
	}

	s := &system{rows: make([][]entry, nodes), gradient: make([]r3.Vec, nodes)}
	parallel.For(nodes, nodesPerTask, func(start, end int) {
		var row []entry
		for node := start; node < end; node++ {
			row = append(row[:0], entry{column: int32(node)})
			for _, u := range uses[node] {
				e, first := &elements[u.element], 3*int(u.place)
				g := e.gradient[first:]
				s.gradient[node] = r3.Add(s.gradient[node], r3.Vec{X: g[0], Y: g[1], Z: g[2]})
				for place, column := range e.nodes {
					at := 0
					for at < len(row) && row[at].column != column {
						at++
					}
					if at == len(row) {
						row = append(row, entry{column: column})
					}
					for i := range row[at].block {
						row[at].block[i] += e.at(first+i/3, 3*place+i%3)
					}
				}
			}
			s.rows[node] = append([]entry(nil), row...)
		}
	})
	return s
}

func (s *system) diagonal(node int) *block { return &s.rows[node][0].block }

// solve returns the step that minimises the energy, by conjugate gradients under a block Jacobi preconditioner.
// Locked nodes do not move.
func (s *system) solve(kinds []nodeKind, mostIterations int) []r3.Vec {
	const reduction = 1e-4 // of the squared residual
	count := len(s.rows)
	inverses := make([]block, count)
	step, residual := make([]r3.Vec, count), make([]r3.Vec, count)
	direction, product := make([]r3.Vec, count), make([]r3.Vec, count)
	for i := range s.rows {
		if kinds[i] != lockedNode {
			inverses[i] = s.diagonal(i).inverse()
		}
		residual[i] = r3.Scale(-1, s.gradient[i])
	}

	var first, last float64
	for iteration := range mostIterations {
		var size float64
		for i := range residual {
			product[i] = inverses[i].times(residual[i])
			size += r3.Dot(product[i], residual[i])
		}
		if iteration == 0 {
			first, last = size, size
		}
		if !(size > reduction*first) {
			break
		}
		for i := range direction {
			direction[i] = r3.Add(product[i], r3.Scale(size/last, direction[i]))
		}
		last = size

		s.multiply(direction, product)
		var curvature float64
		for i := range direction {
			curvature += r3.Dot(direction[i], product[i])
		}
		for i := range step {
			step[i] = r3.Add(step[i], r3.Scale(size/curvature, direction[i]))
			residual[i] = r3.Sub(residual[i], r3.Scale(size/curvature, product[i]))
		}
	}
	return step
}

func (s *system) multiply(v, product []r3.Vec) {
	parallel.For(len(v), 2*nodesPerTask, func(start, end int) {
		for i := start; i < end; i++ {
			var sum r3.Vec
			row := s.rows[i]
			for k := range row {
				sum = r3.Add(sum, row[k].times(v[row[k].column]))
			}
			product[i] = sum
		}
	})
}
