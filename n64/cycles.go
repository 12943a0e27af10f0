package n64

import (
	"cmp"
	"fmt"
	"slices"
	"sync/atomic"

	"tesslab/geom"
	"tesslab/rspemu"
)

// CycleRange is what the same work takes under the fastest and the slowest of the DMA models.
type CycleRange struct {
	Least uint64 `json:"least"`
	Most  uint64 `json:"most"`
}

// With returns the range widened to include a cycle count. The zero range is empty.
func (r CycleRange) With(cycles uint64) CycleRange {
	return CycleRange{Least: min(cmp.Or(r.Least, cycles), cycles), Most: max(r.Most, cycles)}
}

// WithDMA returns the microcode on a chip that has another DMA model than the ideal one.
func (m *Microcode) WithDMA(model rspemu.DMAModel) *Microcode {
	other := *m
	other.dma = model
	return &other
}

// cost is the cycles and instructions that a run of microcode took.
type cost struct{ cycles, instructions uint64 }

func (c cost) plus(other cost) cost {
	return cost{cycles: c.cycles + other.cycles, instructions: c.instructions + other.instructions}
}

func (c cost) minus(other cost) cost {
	return cost{cycles: c.cycles - other.cycles, instructions: c.instructions - other.instructions}
}

// regularCost extrapolates the cost of a number of patches from a few short runs. It needs m.isRegular.
func (m *Microcode) regularCost(patches int) (total cost, err error) {
	const twoPages, threePages = 2 * pagePatches, 3 * pagePatches
	two, errTwo := m.measuredCost(twoPages)
	three, errThree := m.measuredCost(threePages)
	for ; patches > 0; patches -= PatchesPerTask {
		left := min(patches, PatchesPerTask)
		for ; left >= threePages; left -= pagePatches {
			total = total.plus(three.minus(two))
		}
		rest, err := m.measuredCost(left)
		if err != nil {
			return cost{}, err
		}
		total = total.plus(rest)
	}
	return total, cmp.Or(errTwo, errThree)
}

// costKey identifies a measured run in Microcode.costCache.
type costKey struct {
	dma     rspemu.DMAModel
	patches int
}

// measuredCost runs a task of all-zero patches for its cost, and caches the answer.
func (m *Microcode) measuredCost(patches int) (cost, error) {
	key := costKey{dma: m.dma, patches: patches}
	if known, found := m.costCache.Load(key); found {
		return known.(cost), nil
	}
	measured, err := m.runTask(make([]geom.Patch, patches), 0, Placement{Scale: 1}, nil)
	if err == nil {
		m.costCache.Store(key, measured)
	}
	return measured, err
}

// findRange sets r.CycleRange from every DMA model. A user's microcode is run again under each, and gets a warning if
// its vertices depend on the model.
func (m *Microcode) findRange(patches []geom.Patch, r *Result) error {
	var hazard atomic.Pointer[rspemu.Hazard]
	for _, model := range rspemu.DMAModels() {
		other := m.WithDMA(model)
		if m.isRegular {
			spent, err := other.regularCost(len(patches))
			if err != nil {
				return err
			}
			r.CycleRange = r.CycleRange.With(spent.cycles)
			continue
		}

		other.onHazard = func(h rspemu.Hazard) { hazard.CompareAndSwap(nil, &h) }
		again := Result{Placement: r.Placement, Vertices: make([]Vtx, len(r.Vertices))}
		err := other.run(patches, &again)
		if err == nil {
			r.CycleRange = r.CycleRange.With(again.Cycles)
		}
		if err != nil || !slices.Equal(again.Vertices, r.Vertices) {
			r.Warnings = append(r.Warnings, m.Name+" fails, or gives other vertices, with dma="+model.Name)
		}
	}
	if h := hazard.Load(); h != nil {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s: %s", m.lineAt(h.PC), h))
	}
	return nil
}
