//go:build unix || windows

package rspemu

import "tesslab/rspemu/internal/isa"

const (
	longestBlock = 64 // groups
	// Blocks end on these boundaries, so that one begun in the middle of another soon rejoins existing code.
	blockAlignment = 128
)

// A block is the unit of translation: issue groups that always run one after another.
type block struct {
	groups    []plannedGroup
	end       exit // with the totals of the whole block
	condition byte // the x86 condition of the branch that ends the block, or 0
	taken     flow // where it goes on if the condition holds
}

// A plannedGroup is the one or two instructions of a block that issue together.
type plannedGroup struct {
	before       exit // the exit to take if the block stops before this group
	instructions []plannedInstruction
}

// A plannedInstruction is an instruction of a block, with its address and the values that are live after it.
type plannedInstruction struct {
	*instruction
	pc   uint32
	live liveness
}

// plan works out the timing of the block at a flow.
func plan(p *program, f flow) block {
	b := block{end: exit{flow: f}}
	for !b.complete() {
		instructions, uses := groupAt(p, b.end.flow)
		if needsPlainPath(instructions, b.end.flow) {
			b.end.plain = true
			break
		}
		b.add(instructions, uses)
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

func groupAt(p *program, f flow) ([]plannedInstruction, usage) {
	instructionAt := func(pc uint32) plannedInstruction {
		return plannedInstruction{instruction: &p.code[pc/wordSize], pc: pc}
	}
	first := instructionAt(f.pc)
	if f.whyAlone(first.instruction) != paired {
		return []plannedInstruction{first}, first.uses
	}
	return []plannedInstruction{first, instructionAt(nextAddress(f.pc))}, first.pair
}

func needsPlainPath(instructions []plannedInstruction, f flow) bool {
	for _, m := range instructions {
		branchInDelaySlot := m.is(isa.Branches) && f.slot != noSlot
		if branchInDelaySlot || !translatable(m.instruction) {
			return true
		}
	}
	return false
}

// add appends a group, and moves the block's end past it.
func (b *block) add(instructions []plannedInstruction, uses usage) {
	b.groups = append(b.groups, plannedGroup{before: b.end, instructions: instructions})

	f := b.end.flow
	last := instructions[len(instructions)-1]
	pipeline, cycles := f.pipeline.issue(uses)
	next := flow{pipeline: pipeline, pc: last.pc}
	if last.is(isa.Branches) {
		next = b.branch(last, next)
	}
	cycles += next.advance(f.slot, f.target)

	b.end.flow = next
	b.end.cycles += cycles
	b.end.instructions += len(instructions)
}

// branch returns the flow that a branch leaves. If it has a condition, that is the untaken one.
func (b *block) branch(m plannedInstruction, f flow) flow {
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
