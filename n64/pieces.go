package n64

import (
	"sync/atomic"

	"tesslab/geom"
	"tesslab/internal/parallel"
)

const (
	pagePatches  = 16 // how many patches' commands our microcodes fetch at once
	piecePatches = 8 * pagePatches
)

// piece is a run of a task's patches that is emulated as a task of its own.
//
// Our microcodes never branch on data, and each page of commands starts with DMA idle. So every
// whole page costs the same, and a task costs what its pieces do, less the starting and stopping
// of all but one. Nothing says that of a user's microcode, so its tasks stay whole.
type piece struct {
	start, end int
	continues  bool // the task of the piece before it
}

func (m *Microcode) pieces(patches int) (pieces []piece) {
	size := PatchesPerTask
	if m.splittable {
		size = piecePatches
	}
	for task := 0; task < patches; task += PatchesPerTask {
		taskEnd := min(task+PatchesPerTask, patches)
		for start := task; start < taskEnd; {
			end := start + size
			if end+pagePatches > taskEnd { // less than a page would be left
				end = taskEnd
			}
			pieces = append(pieces, piece{start: start, end: end, continues: start > task})
			start = end
		}
	}
	return pieces
}

// measureOverhead returns what it costs to cut a task in two.
func (m *Microcode) measureOverhead() (cost, error) {
	patches := make([]geom.Patch, 2*pagePatches)
	at := Placement{Scale: 1}
	half, err := m.runTask(patches[:pagePatches], 0, at, nil)
	if err != nil {
		return cost{}, err
	}
	whole, err := m.runTask(patches, 0, at, nil)
	return half.plus(half).minus(whole), err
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
	for i, p := range pieces {
		if errs[i] != nil {
			return errs[i]
		}
		total = total.plus(costs[i])
		if !p.continues {
			r.Tasks++
			continue
		}
		overhead, err := m.overhead()
		if err != nil {
			return err
		}
		total = total.minus(overhead)
	}
	r.Cycles = total.cycles
	r.Instructions = total.instructions
	return nil
}
