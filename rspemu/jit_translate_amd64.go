//go:build unix || windows

package rspemu

import "tesslab/rspemu/internal/isa"

// blockEmitter writes the x86 code for one copy of a block, and tracks what is known about registers meanwhile.
type blockEmitter struct {
	*translator
	stubs []exitStub // exits are written after the body, out of its way

	written      []uint8    // vector registers, in order
	live         liveness   // after the instruction being translated
	accessed     x86Operand // the DMEM operand of the group's load or store
	carryClear   bool       // VCO is known to be 0
	pendingCarry bool       // accLower may have outgrown 16 bits
}

// An exitStub is a jump out of a block, whose code for returning to Go is written after the block's body.
type exitStub struct {
	from jump
	to   exit
}

// translate writes a block twice. The first copy runs when the budget outlasts it, so it checks
// nothing. The second makes every value, and leaves after the group that uses the budget up.
func (t *translator) translate(b block) {
	if len(b.groups) == 0 {
		t.leave(b.end)
		return
	}
	t.immediate(wide|opCmp, register(budget), uint32(b.end.cycles))
	tooShort := t.jumpIf(ifNotGreater)
	(&blockEmitter{translator: t}).whole(b)
	t.patchJump(tooShort, len(t.code))
	(&blockEmitter{translator: t}).untilSpent(b)
}

func (t *blockEmitter) whole(b block) {
	for _, g := range b.groups {
		t.group(g, true)
	}
	t.settleCarry()
	t.advance(budget, -b.end.cycles)
	t.advance(instructionCount, b.end.instructions)
	if b.condition != 0 {
		t.chainIf(b.condition, b.taken)
	}

	end := exit{flow: b.end.flow, plain: b.end.plain} // its totals have just been counted
	switch {
	case end.plain:
		t.leave(end)
	case end.flow.pc == unknown:
		t.chainIndirect(end)
	default:
		t.chainIf(always, end.flow)
	}
	t.writeStubs()
}

func (t *blockEmitter) untilSpent(b block) {
	for i, g := range b.groups {
		if i > 0 {
			t.immediate(wide|opCmp, register(budget), uint32(g.before.cycles))
			t.exitIf(ifNotGreater, g.before)
		}
		t.group(g, false)
	}

	end := b.end
	end.plain = false
	if b.condition != 0 {
		taken := end
		taken.flow = b.taken
		t.exitIf(b.condition, taken)
	}
	t.leave(end)
	t.writeStubs()
}

func (t *blockEmitter) group(g plannedGroup, skipDead bool) {
	byPlain := g.before
	byPlain.plain = true
	// A vector operation changes no address, so this holds for either order of a pair.
	for _, m := range g.instructions {
		t.findAddress(m.instruction, byPlain)
	}
	for _, m := range g.instructions {
		t.live = everything
		if skipDead {
			t.live = m.live
		}
		if m.is(isa.Branches) {
			t.branch(m.instruction, m.pc)
		} else {
			t.instruction(m.instruction)
		}
	}
}

func (t *blockEmitter) exitIf(condition byte, e exit) {
	t.stubs = append(t.stubs, exitStub{from: t.jumpIf(condition), to: e})
}

// chainIf jumps to another block, by way of Go until that has been translated.
func (t *blockEmitter) chainIf(condition byte, f flow) {
	j := t.jumpIf(condition)
	if entry, known := t.entries[f]; known {
		t.patchJump(j, entry)
	} else {
		t.stubs = append(t.stubs, exitStub{from: j, to: exit{flow: f, chainJump: j}})
	}
}

// chainIndirect jumps by way of the link for the address in the chip's target.
func (t *blockEmitter) chainIndirect(e exit) {
	table, known := t.tables[e.flow.pipeline]
	if !known {
		table = len(t.links)
		t.tables[e.flow.pipeline] = table
		t.links = append(t.links, make([]uint32, words)...)
	}

	// A link is as big as an instruction, so the address is its offset in the table.
	link := x86Operand{base: linkBase, memory: true, indexed: true, offset: wordSize * table}
	t.recordExit(e)
	t.integer(opLoad, ax, targetField)
	t.integer(opLoad, ax, link)
	t.integer(wide|opAdd, ax, register(codeBase))
	t.jumpToRegister(ax)
}

func (t *blockEmitter) writeStubs() {
	for _, s := range t.stubs {
		t.patchJump(s.from, len(t.code))
		t.leave(s.to)
	}
}

// recordExit tells Go which exit this is, should the code go back.
func (t *translator) recordExit(e exit) {
	t.constant(register(dx), uint32(len(t.exits)))
	t.exits = append(t.exits, e)
}

func (t *translator) leave(e exit) {
	t.recordExit(e)
	t.emitReturn()
}
