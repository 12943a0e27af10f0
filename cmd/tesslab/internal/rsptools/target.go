// Package rsptools traces, profiles and debugs microcode.
package rsptools

import (
	"encoding/binary"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"tesslab/rspemu"
	"tesslab/rspemu/asm"
)

// Target is a chip that is ready to run, and the source of its program if that is known.
type Target struct {
	Chip    *rspemu.RSP
	Program *asm.Program // empty for a raw image
	Limit   uint64       // of cycles
}

func (t Target) word(address uint32) string {
	address %= rspemu.MemorySize
	return asm.Disassemble(binary.BigEndian.Uint32(t.Chip.IMEM[address:]), int(address))
}

// describe gives an instruction as the chip sees it, and as it was written.
func (t Target) describe(address uint32) string {
	if i := int(address / 4); i < len(t.Program.Lines) {
		line := t.Program.Lines[i]
		return fmt.Sprintf("%-34s # %s:%d  %s", t.word(address), filepath.Base(line.File), line.Number, line.Text)
	}
	return t.word(address)
}

// each steps until the program halts or visit returns false.
func (t Target) each(visit func(rspemu.Group) bool) error {
	for end := t.Chip.Cycles + t.Limit; !t.Chip.Halted(); {
		if t.Chip.Cycles >= end {
			return &rspemu.RunawayError{PC: t.Chip.PC(), Cycles: t.Chip.Cycles}
		}
		if !visit(t.Chip.Step()) {
			break
		}
	}
	return nil
}

func losses(g rspemu.Group) string {
	var parts []string
	for i, cycles := range []int{g.ScalarStall, g.VectorStall, g.StoreStall, g.Bubble} {
		if cycles > 0 {
			parts = append(parts, fmt.Sprintf("+%d %s", cycles, []string{"scalar load", "vector result", "store after load", "taken branch"}[i]))
		}
	}
	return strings.TrimSpace(strings.Join(parts, ", ") + " " + g.WaitsFor)
}

func (t Target) printGroup(w io.Writer, g rspemu.Group) {
	fmt.Fprintf(w, "%8d  %03x  %-24s %s\n", t.Chip.Cycles, g.PC, losses(g), t.describe(g.PC))
	if second := (g.PC + 4) % rspemu.MemorySize; g.Instructions == 2 {
		fmt.Fprintf(w, "%8s  %03x  %-24s %s\n", "", second, "paired", t.describe(second))
	}
}

// Trace runs the program, and prints each instruction with the cycle in which its group ends.
func (t Target) Trace(w io.Writer) error {
	return t.each(func(g rspemu.Group) bool {
		t.printGroup(w, g)
		return true
	})
}
