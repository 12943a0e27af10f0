package n64

import (
	"sync/atomic"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
)

const (
	pagePatches  = 16 // how many patches' commands our microcodes fetch at once
	piecePatches = 8 * pagePatches
)

// piece is a run of a task's patches that is emulated as a task of its own.
//
// Our microcodes are regular: they never branch on data, and each page of commands starts with DMA idle. So every
// whole page costs the same, and a few short trials give the cost of any task. Nothing says that of a user's
// microcode, so its tasks stay whole.
type piece struct{ start, end int }

func (m *Microcode) pieces(patches int) (pieces []piece) {
	size := PatchesPerTask
	if m.isRegular {
		size = piecePatches
	}
	for start := 0; start < patches; start += size {
		pieces = append(pieces, piece{start: start, end: min(start+size, patches)})
	}
	return pieces
}

// run gives r's vertices their positions, on every core, and r the cost on one chip.
func (m *Microcode) run(patches []geom.Patch, r *Result) error {
	pieces := m.pieces(len(patches))
	costs := make([]cost, len(pieces))
	errs := make([]error, len(pieces))

	// Pieces after one that failed are skipped. Those before it still run, so the error is always the first.
	var skipFrom atomic.Int64
	skipFrom.Store(int64(len(pieces)))
	parallel.For(len(pieces), 1, func(i, _ int) {
		if int64(i) >= skipFrom.Load() {
			return
		}
		p := pieces[i]
		vertices := r.Vertices[p.start*gridVertices : p.end*gridVertices]
		costs[i], errs[i] = m.runTask(patches[p.start:p.end], p.start, r.Placement, vertices)
		if errs[i] != nil {
			skipFrom.Store(int64(i + 1))
		}
	})

	var total cost
	for i := range pieces {
		if errs[i] != nil {
			return errs[i]
		}
		total = total.plus(costs[i])
	}
	var err error
	if m.isRegular && len(pieces) > 1 {
		total, err = m.regularCost(len(patches))
	}
	r.Tasks = (len(patches) + PatchesPerTask - 1) / PatchesPerTask
	r.Cycles = total.cycles
	r.Instructions = total.instructions
	return err
}
