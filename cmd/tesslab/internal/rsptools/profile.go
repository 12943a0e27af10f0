package rsptools

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"

	"tesslab/rspemu"
)

// Profile runs the program, and prints it with the cycles, pairing and stalls of each instruction that ran.
func (t Target) Profile(w io.Writer) error {
	type tally struct {
		rspemu.Group // the sums of its stalls
		runs, cycles int
		pairing      string
	}
	var rows [rspemu.MemorySize / 4]tally
	var total tally
	pairs := 0
	err := t.each(func(g rspemu.Group) bool {
		row := &rows[g.PC/4]
		for _, sum := range []*tally{row, &total} {
			sum.runs, sum.cycles, sum.ScalarStall, sum.VectorStall = sum.runs+1, sum.cycles+g.Cycles(), sum.ScalarStall+g.ScalarStall, sum.VectorStall+g.VectorStall
			sum.StoreStall, sum.Bubble = sum.StoreStall+g.StoreStall, sum.Bubble+g.Bubble
		}
		row.WaitsFor = cmp.Or(g.WaitsFor, row.WaitsFor)
		if row.pairing = g.Unpaired; g.Instructions == 2 {
			second := &rows[int(g.PC/4+1)%len(rows)]
			row.pairing, second.pairing, second.runs, pairs = "paired with next", "(second of a pair)", second.runs+1, pairs+1
		}
		return true
	})
	labels := slices.Sorted(maps.Keys(t.Program.Labels))
	const form = "%3s %8v %8v  %-28s %-24s %s\n"
	fmt.Fprintf(w, form, "at", "runs", "cycles", "pairing", "cycles lost", "instruction")
	for i, row := range rows {
		for _, name := range labels {
			if label := t.Program.Labels[name]; row.runs > 0 && !label.Data && label.Address == 4*i {
				fmt.Fprintf(w, "%s:\n", name)
			}
		}
		if row.runs > 0 {
			fmt.Fprintf(w, form, fmt.Sprintf("%03x", 4*i), row.runs, row.cycles, row.pairing, losses(row.Group), t.describe(uint32(4*i)))
		}
	}
	fmt.Fprintf(w, "\n%d groups, %d of them pairs; cycles lost: %s\n", total.runs, pairs, losses(total.Group))
	return err
}
