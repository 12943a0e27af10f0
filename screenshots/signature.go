package screenshots

import (
	"encoding/binary"
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// signature is how a surface is spread through space: a histogram on a coarse grid, with trilinear binning. A point
// that moves shifts its weight between the nodes around it, in proportion, so a small change anywhere shows in a
// few nodes. The order of the triangles makes no difference.
type signature struct {
	grid
	// ByArea says that the surface's area was binned. Otherwise its vertices were, which no choice of diagonals
	// changes, but which only fixed levels and equal spacing make the same on every driver.
	ByArea bool   `json:"by_area"`
	Shares []byte `json:"shares"` // of the whole, at each node: little-endian float32s, with x running fastest
}

// grid is the lattice of cubic cells that a signature is binned on.
type grid struct {
	Origin [3]float64 `json:"origin"`
	Cell   float64    `json:"cell"`
	Nodes  [3]int     `json:"nodes"`
}

const (
	cellsAcross   = 8 // Cells along the model's longest side.
	mostNodes     = cellsAcross + 3
	bytesPerShare = 4
)

// gridAround leaves half a cell or more on each side, for the surface to move into.
func gridAround(box r3.Box) grid {
	size := coordinates(box.Size())
	g := grid{Cell: max(size[0], size[1], size[2]) / cellsAcross}
	for axis, low := range coordinates(box.Min) {
		g.Origin[axis] = low - g.Cell/2
		g.Nodes[axis] = int(math.Ceil(size[axis]/g.Cell)) + 2
	}
	return g
}

func coordinates(v r3.Vec) [3]float64 { return [3]float64{v.X, v.Y, v.Z} }

func (g *grid) nodeCount() int { return g.Nodes[0] * g.Nodes[1] * g.Nodes[2] }

func (g *grid) position(node int) r3.Vec {
	along := func(axis, index int) float64 { return g.Origin[axis] + g.Cell*float64(index%g.Nodes[axis]) }
	return r3.Vec{X: along(0, node), Y: along(1, node/g.Nodes[0]), Z: along(2, node/g.Nodes[0]/g.Nodes[1])}
}

// newSignature bins a surface on the grid of its golden's signature, so that the two can be compared, or on its own
// if that is nil. A surface with no extent has no signature.
func newSignature(mesh *geom.Mesh, byArea bool, golden *signature) *signature {
	s := &signature{ByArea: byArea}
	if golden != nil {
		s.grid = golden.grid
		s.ByArea = golden.ByArea
	} else if len(mesh.Positions) > 0 {
		s.grid = gridAround(geom.Bounds(mesh.Positions))
	}
	if !(s.Cell > 0) || math.IsInf(s.Cell, 0) {
		return nil
	}

	h := histogram{grid: s.grid, weights: make([]float64, s.nodeCount())}
	if s.ByArea {
		for t := range mesh.Triangles() {
			h.addTriangle(mesh.Corners(t))
		}
	} else {
		for _, p := range mesh.Positions {
			h.add(p, 1)
		}
	}
	for _, weight := range h.weights {
		share := weight / max(h.total, math.SmallestNonzeroFloat64)
		s.Shares = binary.LittleEndian.AppendUint32(s.Shares, math.Float32bits(float32(share)))
	}
	return s
}

// histogram accumulates a signature's weight at each node of its grid.
type histogram struct {
	grid
	weights []float64
	total   float64
}

// add shares a weight among the eight nodes around a point. One outside the grid counts as on its side.
func (h *histogram) add(p r3.Vec, weight float64) {
	if math.IsNaN(p.X + p.Y + p.Z + weight) {
		return
	}
	var low [3]int
	var fraction [3]float64
	for axis, value := range coordinates(p) {
		cells := min(max((value-h.Origin[axis])/h.Cell, 0), float64(h.Nodes[axis]-1))
		low[axis] = min(int(cells), h.Nodes[axis]-2)
		fraction[axis] = cells - float64(low[axis])
	}
	for corner := range 1 << len(low) {
		node, stride, part := 0, 1, weight
		for axis := range low {
			step := corner >> axis & 1
			node += stride * (low[axis] + step)
			stride *= h.Nodes[axis]
			part *= [2]float64{1 - fraction[axis], fraction[axis]}[step]
		}
		h.weights[node] += part
	}
	h.total += weight
}

// addTriangle halves a triangle until it is small beside a cell, so that how a surface is cut up hardly matters.
func (h *histogram) addTriangle(t r3.Triangle) {
	const edgesToACell = 4
	// The edge from the first corner to the second is to be the longest.
	length := func(t r3.Triangle) float64 { return r3.Norm(r3.Sub(t[0], t[1])) }
	for _, turned := range []r3.Triangle{{t[1], t[2], t[0]}, {t[2], t[0], t[1]}} {
		if length(turned) > length(t) {
			t = turned
		}
	}

	const farBeyondTheGrid = 4 * mostNodes
	if cells := length(t) / h.Cell; cells*edgesToACell > 1 && cells < farBeyondTheGrid {
		middle := r3.Scale(0.5, r3.Add(t[0], t[1]))
		h.addTriangle(r3.Triangle{t[0], middle, t[2]})
		h.addTriangle(r3.Triangle{middle, t[1], t[2]})
		return
	}
	h.add(t.Centroid(), r3.Norm(t.Normal()))
}

func (s *signature) share(node int) float64 {
	return float64(math.Float32frombits(binary.LittleEndian.Uint32(s.Shares[bytesPerShare*node:])))
}

// change finds where two signatures on one grid differ most. It returns how far all the surface near there would
// have to move for that, as a share of the model's size.
func (s *signature) change(golden *signature) (moved float64, at r3.Vec) {
	occupied := 0
	for node := range s.nodeCount() {
		if golden.share(node) > 0 {
			occupied++
		}
	}
	difference := func(node int) float64 { return math.Abs(s.share(node) - golden.share(node)) }

	// A node that the surface only grazes counts as an average one, or its noise would be magnified.
	averageShare := 1 / float64(max(occupied, 1))
	worst := 0
	for node := range s.nodeCount() {
		cells := difference(node) / max(golden.share(node), averageShare)
		if cells/cellsAcross > moved {
			moved = cells / cellsAcross
			worst = node
		}
	}

	// The weight that one node lost, its neighbours gained, and the change lies between them.
	const neighbourhood = 1.8 // cells: a little more than one's diagonal
	total := 0.0
	for node := range s.nodeCount() {
		if p := s.position(node); r3.Norm(r3.Sub(p, s.position(worst))) < neighbourhood*s.Cell {
			at = r3.Add(at, r3.Scale(difference(node), p))
			total += difference(node)
		}
	}
	return moved, r3.Scale(1/total, at)
}

// check refuses a signature that was damaged in its file.
func (s *signature) check() error {
	for _, nodes := range s.Nodes {
		if nodes < 2 || nodes > mostNodes {
			return errors.New("its signature has a grid of an impossible size")
		}
	}
	if !(s.Cell > 0) || len(s.Shares) != bytesPerShare*s.nodeCount() {
		return errors.New("its signature does not fit its grid")
	}
	return nil
}
