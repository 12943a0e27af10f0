package n64

import (
	"sync/atomic"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
)

const (
	pagePatches  = 16 // how many patches' commands our microcodes fetch at once
	chunkPatches = 8 * pagePatches
)

// patchChunk is a range of patches that is emulated as a task of its own, so that chunks can run in parallel.
//
// Our microcodes are regular: they never branch on data, and each page of commands starts with DMA idle. So every
// whole page costs the same, and a few short runs give the cost of any task. Nothing says that of a user's
// microcode, so its tasks stay whole.
type patchChunk struct{ start, end int }

func (m *Microcode) chunks(patches int) (chunks []patchChunk) {
	size := PatchesPerTask
	if m.isRegular {
		size = chunkPatches
	}
	for start := 0; start < patches; start += size {
		chunks = append(chunks, patchChunk{start: start, end: min(start+size, patches)})
	}
	return chunks
}

// run computes the positions of r's vertices on every core, and gives r the cost that one RSP would have.
func (m *Microcode) run(patches []geom.Patch, r *Result) error {
	chunks := m.chunks(len(patches))
	costs := make([]cost, len(chunks))
	errs := make([]error, len(chunks))

	// Chunks after one that failed are skipped. Those before it still run, so the error is always the first.
	var skipFrom atomic.Int64
	skipFrom.Store(int64(len(chunks)))
	parallel.For(len(chunks), 1, func(i, _ int) {
		if int64(i) >= skipFrom.Load() {
			return
		}
		p := chunks[i]
		vertices := r.Vertices[p.start*gridVertices : p.end*gridVertices]
		costs[i], errs[i] = m.runTask(patches[p.start:p.end], p.start, r.Placement, vertices)
		if errs[i] != nil {
			skipFrom.Store(int64(i + 1))
		}
	})

	var total cost
	for i := range chunks {
		if errs[i] != nil {
			return errs[i]
		}
		total = total.plus(costs[i])
	}
	var err error
	if m.isRegular && len(chunks) > 1 {
		total, err = m.regularCost(len(patches))
	}
	r.Tasks = (len(patches) + PatchesPerTask - 1) / PatchesPerTask
	r.Cycles = total.cycles
	r.Instructions = total.instructions
	return err
}
