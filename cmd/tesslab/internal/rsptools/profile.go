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
	var p profile
	err := t.each(func(g rspemu.Group) bool {
		p.record(g)
		return true
	})
	t.printProfile(w, &p) // of a runaway too, as it shows where the time went
	return err
}

type tally struct {
	runs, cycles int
	lost         rspemu.Group // the sums of the stalls
	pairing      string
}

func (t *tally) add(g rspemu.Group) {
	t.runs++
	t.cycles += g.Cycles()
	t.lost.ScalarStall += g.ScalarStall
	t.lost.VectorStall += g.VectorStall
	t.lost.StoreStall += g.StoreStall
	t.lost.Bubble += g.Bubble
}

type profile struct {
	rows  [rspemu.MemorySize / wordSize]tally
	total tally
	pairs int
}

// record charges a group's cycles to its first instruction.
func (p *profile) record(g rspemu.Group) {
	p.total.add(g)

	first := &p.rows[g.PC/wordSize]
	first.add(g)
	first.lost.WaitsFor = cmp.Or(g.WaitsFor, first.lost.WaitsFor)
	if g.Instructions == 1 {
		first.pairing = g.Unpaired
		return
	}

	p.pairs++
	first.pairing = "paired with next"
	second := &p.rows[addressAfter(g.PC, 1)/wordSize]
	second.pairing = "(second of a pair)"
	second.runs++
}

func (t Target) printProfile(w io.Writer, p *profile) {
	const form = "%3s %8v %8v  %-28s %-24s %s\n"
	fmt.Fprintf(w, form, "at", "runs", "cycles", "pairing", "cycles lost", "instruction")

	labels := t.codeLabels()
	for i, row := range p.rows {
		if row.runs == 0 {
			continue
		}
		address := wordSize * i
		for _, name := range labels[address] {
			fmt.Fprintf(w, "%s:\n", name)
		}
		at := fmt.Sprintf("%03x", address)
		fmt.Fprintf(w, form, at, row.runs, row.cycles, row.pairing, losses(row.lost), t.describe(uint32(address)))
	}

	fmt.Fprintf(w, "\n%d groups, %d of them pairs; cycles lost: %s\n", p.total.runs, p.pairs, losses(p.total.lost))
}

// codeLabels returns the sorted names of each address in IMEM.
func (t Target) codeLabels() map[int][]string {
	names := map[int][]string{}
	for _, name := range slices.Sorted(maps.Keys(t.Program.Labels)) {
		if label := t.Program.Labels[name]; !label.Data {
			names[label.Address] = append(names[label.Address], name)
		}
	}
	return names
}
