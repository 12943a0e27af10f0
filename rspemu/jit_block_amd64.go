//go:build unix || windows

package rspemu

import "tesslab/rspemu/internal/isa"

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
	taken     flow // where it goes on if the condition holds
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
	for !b.complete() {
		members, uses := groupAt(p, b.end.flow)
		if needsPlainPath(members, b.end.flow) {
			b.end.plain = true
			break
		}
		b.add(members, uses)
	}
	b.markLiveness()
	return b
}

// complete reports whether the way on is only known at run time, or the block is long enough.
func (b *block) complete() bool {
	next := b.end.flow
	if b.condition != 0 || next.pc == unknown {
		return true
	}
	if len(b.groups) < longestBlock/2 || next.slot != noSlot {
		return false
	}
	last := b.groups[len(b.groups)-1].before.flow
	atBoundary := next.pc/blockAlignment == last.pc/blockAlignment+1
	return atBoundary || len(b.groups) >= longestBlock-1
}

func groupAt(p *program, f flow) ([]member, usage) {
	memberAt := func(pc uint32) member { return member{instruction: &p.code[pc/wordSize], pc: pc} }
	first := memberAt(f.pc)
	if f.whyAlone(first.instruction) != paired {
		return []member{first}, first.uses
	}
	return []member{first, memberAt(nextAddress(f.pc))}, first.pair
}

func needsPlainPath(members []member, f flow) bool {
	for _, m := range members {
		branchInDelaySlot := m.is(isa.Branches) && f.slot != noSlot
		if branchInDelaySlot || !translatable(m.instruction) {
			return true
		}
	}
	return false
}

// add appends a group, and moves the block's end past it.
func (b *block) add(members []member, uses usage) {
	b.groups = append(b.groups, plannedGroup{before: b.end, members: members})

	f := b.end.flow
	last := members[len(members)-1]
	pipeline, cycles := f.pipeline.issue(uses)
	next := flow{pipeline: pipeline, pc: last.pc}
	if last.is(isa.Branches) {
		next = b.branch(last, next)
	}
	cycles += next.advance(f.slot, f.target)

	b.end.flow = next
	b.end.cycles += cycles
	b.end.instructions += len(members)
}

// branch returns the flow that a branch leaves. If it has a condition, that is the untaken one.
func (b *block) branch(m member, f flow) flow {
	f.slot = takenSlot
	b.condition = branchConditions[m.spec.Name]
	switch {
	case b.condition != 0:
		b.taken = f
		b.taken.target = (m.pc + wordSize + m.immediate*wordSize) & addressMask
		b.taken.advance(noSlot, 0)
		f.slot = untakenSlot
	case m.is(isa.ReadsRS):
		f.target = unknown
	default:
		f.target = (m.immediate * wordSize) & addressMask
	}
	return f
}
