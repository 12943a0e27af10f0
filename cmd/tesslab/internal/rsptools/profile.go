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
	p := profile{Target: t, byKey: map[instructionKey]*row{}}
	p.lookAhead()
	err := t.each(func(g rspemu.Group) bool {
		p.record(g)
		p.lookAhead()
		return true
	})
	p.print(w) // even at the cycle limit, to show where the time went
	return err
}

// cycleCounts sums the runs, cycles and stalls of one instruction, or of the whole program.
type cycleCounts struct {
	runs, cycles int
	lost         rspemu.Group // the sums of the stalls
	pairing      string
}

func (t *cycleCounts) add(g rspemu.Group) {
	t.runs++
	t.cycles += g.Cycles()
	t.lost.ScalarStall += g.ScalarStall
	t.lost.VectorStall += g.VectorStall
	t.lost.StoreStall += g.StoreStall
	t.lost.Bubble += g.Bubble
}

// A row is one instruction's line in the printed profile.
type row struct {
	sourceLocation
	cycleCounts
	address uint32
}

// profile collects the cycles of each instruction while a program runs.
type profile struct {
	Target
	byKey    map[instructionKey]*row
	rows     []*row
	overlays []string // in the order in which they first ran
	next     [2]*row  // the rows of the group that is about to run
	total    cycleCounts
	pairs    int
}

// lookAhead finds a group's rows before the group runs, because DMA may overwrite its code meanwhile.
func (p *profile) lookAhead() {
	group := p.Chip.Next()
	for i := range group.Instructions {
		p.next[i] = p.rowOf(addressAfter(group.PC, i))
	}
}

func (p *profile) rowOf(address uint32) *row {
	key := p.keyOf(address)
	if known := p.byKey[key]; known != nil {
		return known
	}
	found := &row{sourceLocation: p.locationOf(address), address: address}
	isSame := func(r *row) bool { return r.address == address && r.overlay == found.overlay && r.text == found.text }
	if i := slices.IndexFunc(p.rows, isSame); i >= 0 { // a section that has been loaded again
		found = p.rows[i]
	} else {
		p.rows = append(p.rows, found)
	}
	if !slices.Contains(p.overlays, found.overlay) {
		p.overlays = append(p.overlays, found.overlay)
	}
	p.byKey[key] = found
	return found
}

// record charges a group's cycles to its first instruction.
func (p *profile) record(g rspemu.Group) {
	p.total.add(g)

	first, second := p.next[0], p.next[1]
	first.add(g)
	first.lost.WaitsFor = cmp.Or(g.WaitsFor, first.lost.WaitsFor)
	if g.Instructions == 1 {
		first.pairing = g.Unpaired
		return
	}

	p.pairs++
	first.pairing = "paired with next"
	second.pairing = "(second of a pair)"
	second.runs++
}

func (p *profile) print(w io.Writer) {
	const form = "%3s %8v %8v  %-28s %-24s %s\n"
	fmt.Fprintf(w, form, "at", "runs", "cycles", "pairing", "cycles lost", "instruction")

	slices.SortStableFunc(p.rows, func(a, b *row) int { return cmp.Compare(a.address, b.address) })
	for _, overlay := range p.overlays {
		if len(p.overlays) > 1 {
			fmt.Fprintf(w, "\n== %s\n", cmp.Or(overlay, "as loaded"))
		}
		for _, r := range p.rows {
			if r.overlay != overlay || r.runs == 0 {
				continue
			}
			for _, name := range r.labels {
				fmt.Fprintf(w, "%s:\n", name)
			}
			fmt.Fprintf(w, form, fmt.Sprintf("%03x", r.address), r.runs, r.cycles, r.pairing, stalls(r.lost), r.text)
		}
	}

	p.printSymbols(w)
	fmt.Fprintf(w, "\n%d groups, %d of them pairs; cycles lost: %s\n", p.total.runs, p.pairs, stalls(p.total.lost))
}

// printSymbols sums the cycles from each label to the next, the costliest first.
func (p *profile) printSymbols(w io.Writer) {
	cycles := map[string]int{}
	for _, r := range p.rows {
		name := cmp.Or(r.symbol, "(no label)")
		if len(p.overlays) > 1 && r.overlay != "" {
			name += " in " + r.overlay
		}
		cycles[name] += r.cycles
	}
	names := slices.Sorted(maps.Keys(cycles))
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(cycles[b], cycles[a]) })

	fmt.Fprintf(w, "\n%12s %7s  %s\n", "cycles", "share", "symbol")
	for _, name := range names {
		share := 100 * float64(cycles[name]) / float64(max(p.total.cycles, 1))
		fmt.Fprintf(w, "%12d %6.1f%%  %s\n", cycles[name], share, name)
	}
}
