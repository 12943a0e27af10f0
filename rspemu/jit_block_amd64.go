//go:build unix || windows

package rspemu

import (
	"slices"

	"tesslab/rspemu/internal/isa"
)

const (
	longestBlock = 64 // groups
	// Blocks end on these boundaries, so that one begun in the middle of another soon rejoins its way.
	blockAlignment = 128
)

// block is groups that always run one after another.
type block struct {
	groups    []plannedGroup
	end       exit // with the totals of the whole block
	condition byte // of the branch that ends it, or 0
	taken     flow
}

type plannedGroup struct {
	before  exit // the way out just before it
	members []member
}

type member struct {
	*instruction
	pc   uint32
	live liveness // after it
}

// plan works out the timing of the block at a flow.
func plan(p *program, f flow) block {
	b := block{end: exit{flow: f}}
	for b.add(p) && b.condition == 0 && b.end.flow.pc != unknown {
		now, before := b.end.flow, b.groups[len(b.groups)-1].before.flow
		crossed := now.pc/blockAlignment == before.pc/blockAlignment+1
		if now.slot == noSlot && (crossed && len(b.groups) >= longestBlock/2 || len(b.groups) >= longestBlock-1) {
			break
		}
	}
	live := everything
	for _, g := range slices.Backward(b.groups) {
		for i, m := range slices.Backward(g.members) {
			g.members[i].live, live = live, live.before(m.instruction)
		}
	}
	return b
}

// add adds the next group, unless that is for the plain path.
func (b *block) add(p *program) bool {
	f := b.end.flow
	last := member{instruction: &p.code[f.pc/4], pc: f.pc}
	members, uses := []member{last}, last.uses
	if f.whyAlone(last.instruction) == paired {
		pc := (f.pc + 4) & addressMask
		uses, last = last.pair, member{instruction: &p.code[pc/4], pc: pc}
		members = append(members, last)
	}
	for _, m := range members {
		if !translatable(m.instruction) || m.is(isa.Branches) && f.slot != noSlot {
			b.end.plain = true
			return false
		}
	}
	b.groups = append(b.groups, plannedGroup{b.end, members})

	pipeline, cycles := f.pipeline.issue(uses)
	next := flow{pipeline: pipeline, pc: last.pc}
	if last.is(isa.Branches) {
		next.slot, next.target = takenSlot, last.immediate<<2&addressMask
		if b.condition = branchConditions[last.spec.Name]; b.condition != 0 {
			b.taken, next.slot = next, untakenSlot
			b.taken.target = (next.target + last.pc + 4) & addressMask
			b.taken.advance(noSlot, 0)
		} else if last.is(isa.ReadsRS) {
			next.target = unknown
		}
	}
	cycles += next.advance(f.slot, f.target)
	b.end = exit{flow: next, cycles: b.end.cycles + cycles, instructions: b.end.instructions + len(members)}
	return true
}

// liveness is which values may be read before the block overwrites them. Others need not be made:
// even if a group falls to the plain path, nothing can stop the chip short of the block's end.
type liveness struct {
	lanes        [32]uint8
	lower, upper bool // the accumulator's low 16 bits, and the rest
}

var everything = liveness{[32]uint8(slices.Repeat([]uint8{0xff}, 32)), true, true}

func (l liveness) before(in *instruction) liveness {
	switch name := in.spec.Name; {
	case in.is(isa.WritesVD):
		l.lanes[in.sa], l.lower = 0, false
		if name == "vsar" || accumulates(name) {
			l.lower, l.upper = true, true
		} else if multiplies[name] {
			l.upper = false
		}
	case in.is(isa.WritesVT) && name != "lqv": // how much lqv writes depends on its address
		l.lanes[in.rt] &^= transferredLanes(in)
	}
	for v := range l.lanes {
		if in.uses.needs>>v&1 != 0 {
			l.lanes[v] = 0xff
		}
	}
	return l
}
