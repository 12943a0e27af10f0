// Package rsptools traces, profiles and debugs microcode.
package rsptools

import (
	"fmt"
	"strings"

	"tesslab/rspemu"
	"tesslab/rspemu/asm"
)

// Target is a chip that is ready to run, and the source of its program if that is known.
type Target struct {
	Chip     *rspemu.RSP
	Program  *asm.Program // empty for a raw image
	Sections []Section    // nil unless an ELF was loaded
	Limit    uint64       // the most cycles that one run may take
}

const wordSize = 4

// addressAfter is the address a number of instructions after pc. It wraps at the end of IMEM.
func addressAfter(pc uint32, instructions int) uint32 {
	return (pc + wordSize*uint32(instructions)) % rspemu.MemorySize
}

// each steps until the program halts or visit returns false.
func (t Target) each(visit func(rspemu.Group) bool) error {
	start := t.Chip.Cycles
	for !t.Chip.Halted() {
		if t.Chip.Cycles-start >= t.Limit {
			return &rspemu.RunawayError{PC: t.Chip.PC(), Cycles: t.Chip.Cycles}
		}
		if !visit(t.Chip.Step()) {
			break
		}
	}
	return nil
}

// stalls lists the cycles that a group lost, by cause.
func stalls(g rspemu.Group) string {
	var parts []string
	add := func(cycles int, cause string) {
		if cycles > 0 {
			parts = append(parts, fmt.Sprintf("+%d %s", cycles, cause))
		}
	}
	add(g.ScalarStall, "scalar load")
	add(g.VectorStall, "vector result")
	add(g.StoreStall, "store after load")
	add(g.Bubble, "taken branch")
	return strings.TrimSpace(strings.Join(parts, ", ") + " " + g.WaitsFor)
}
