package rsptools

import (
	"fmt"

	"tesslab/rspemu"
)

// WarnOfHazards warns once for each instruction that uses memory which an unfinished DMA transfer covers.
func (t Target) WarnOfHazards(warn func(string)) {
	const mostWarnings = 50
	warned := map[instructionKey]bool{}
	t.Chip.OnHazard = func(h rspemu.Hazard) {
		key := t.keyOf(h.PC)
		if warned[key] {
			return
		}
		warned[key] = true
		warn(fmt.Sprintf("%s: in cycle %d %s", t.locationOf(h.PC).source, t.Chip.Cycles, h))
		if len(warned) == mostWarnings {
			warn("further uses of memory that a transfer owns are not shown")
			t.Chip.OnHazard = func(rspemu.Hazard) {}
		}
	}
}

// instructionKey identifies an instruction even when overlays put different code at the same IMEM address.
type instructionKey struct{ address, word, origin uint32 }

func (t Target) keyOf(address uint32) instructionKey {
	origin, _ := t.Chip.Origin(address)
	return instructionKey{address: address, word: t.wordAt(address), origin: origin}
}
