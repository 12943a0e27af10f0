package rsptools

import (
	"fmt"
	"io"

	"tesslab/rspemu"
)

// Trace runs the program, and prints each instruction with the cycle in which its group ends.
func (t Target) Trace(w io.Writer) error {
	return t.each(func(g rspemu.Group) bool {
		t.printGroup(w, g)
		return true
	})
}

func (t Target) printGroup(w io.Writer, g rspemu.Group) {
	const form = "%8v  %03x  %-24s %s\n"
	fmt.Fprintf(w, form, t.Chip.Cycles, g.PC, stalls(g), t.describe(g.PC))
	if g.Instructions == 2 {
		second := addressAfter(g.PC, 1)
		fmt.Fprintf(w, form, "", second, "paired", t.describe(second))
	}
}
