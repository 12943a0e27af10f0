package rsptools

import (
	"fmt"

	"tesslab/rspemu"
)

// WarnOfHazards has the chip tell of each instruction that uses memory which a transfer owns, once.
func (t Target) WarnOfHazards(warn func(string)) {
	const mostWarnings = 50
	warned := map[instructionKey]bool{}
	t.Chip.OnHazard = func(h rspemu.Hazard) {
		key := t.keyOf(h.PC)
		if warned[key] {
			return
		}
		warned[key] = true
		warn(fmt.Sprintf("%s: in cycle %d %s", t.placeOf(h.PC).source, t.Chip.Cycles, h))
		if len(warned) == mostWarnings {
			warn("further uses of memory that a transfer owns are not shown")
			t.Chip.OnHazard = func(rspemu.Hazard) {}
		}
	}
}

// instructionKey tells apart the instructions that an address has had.
type instructionKey struct{ address, word, origin uint32 }

func (t Target) keyOf(address uint32) instructionKey {
	origin, _ := t.Chip.Origin(address)
	return instructionKey{address: address, word: t.wordAt(address), origin: origin}
}
