//go:build unix || windows

package rspemu

import (
	"slices"

	"tesslab/rspemu/internal/isa"
)

// liveness is which vector lanes and accumulator parts may be read before the block overwrites them. Dead values need
// not be computed: even if a group falls to the plain path, nothing can stop the chip short of the block's end.
type liveness struct {
	lanes        [32]uint8
	lower, upper bool // the accumulator's low 16 bits, and the rest
}

const allLanes = 1<<laneCount - 1

var everything = liveness{
	lanes: [32]uint8(slices.Repeat([]uint8{allLanes}, 32)),
	lower: true,
	upper: true,
}

func (b *block) markLiveness() {
	live := everything
	for _, g := range slices.Backward(b.groups) {
		for i, m := range slices.Backward(g.instructions) {
			g.instructions[i].live = live
			live = live.before(m.instruction)
		}
	}
}

func (l liveness) before(in *instruction) liveness {
	switch name := in.spec.Name; {
	case in.is(isa.WritesVD):
		destination := in.sa // vd has the bits of the shift amount
		l.lanes[destination] = 0
		l.lower = false
		multiply, isMultiply := multiplications[name]
		readsAccumulator := name == "vsar" || multiply.accumulates
		if readsAccumulator {
			l.lower, l.upper = true, true
		} else if isMultiply {
			l.upper = false
		}
	case in.is(isa.WritesVT) && name != "lqv": // how much lqv writes depends on its address
		l.lanes[in.rt] &^= transferredLanes(in)
	}
	for v := range l.lanes {
		if in.uses.needs.has(uint8(v)) {
			l.lanes[v] = allLanes
		}
	}
	return l
}
