//go:build unix || windows

package rspemu

import "tesslab/rspemu/internal/isa"

// body is one copy of a block in translation.
type body struct {
	*translator
	stubs []stub // exits are written after the body, out of its way

	written      []uint8  // vector registers, in order
	live         liveness // after the instruction in hand
	accessed     place    // by the group's load or store
	carryClear   bool     // VCO is known to be 0
	pendingCarry bool     // accLower may have outgrown 16 bits
}

type stub struct {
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
	(&body{translator: t}).whole(b)
	t.aim(tooShort, len(t.code))
	(&body{translator: t}).untilSpent(b)
}

func (t *body) whole(b block) {
	for _, g := range b.groups {
		t.group(g, true)
	}
	t.settleCarry()
	t.advance(budget, -b.end.cycles)
	t.advance(tally, b.end.instructions)
	if b.condition != 0 {
		t.goOnIf(b.condition, b.taken)
	}

	end := exit{flow: b.end.flow, plain: b.end.plain} // its totals have just been counted
	switch {
	case end.plain:
		t.leave(end)
	case end.flow.pc == unknown:
		t.goOnComputed(end)
	default:
		t.goOnIf(always, end.flow)
	}
	t.writeStubs()
}

func (t *body) untilSpent(b block) {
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

func (t *body) group(g plannedGroup, skipDead bool) {
	byPlain := g.before
	byPlain.plain = true
	// A vector operation changes no address, so this holds for either order of a pair.
	for _, m := range g.members {
		t.findAddress(m.instruction, byPlain)
	}
	for _, m := range g.members {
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

func (t *body) exitIf(condition byte, e exit) {
	t.stubs = append(t.stubs, stub{from: t.jumpIf(condition), to: e})
}

// goOnIf jumps to another block, by way of Go until that has been translated.
func (t *body) goOnIf(condition byte, f flow) {
	j := t.jumpIf(condition)
	if entry, known := t.entries[f]; known {
		t.aim(j, entry)
	} else {
		t.stubs = append(t.stubs, stub{from: j, to: exit{flow: f, shortcut: j}})
	}
}

// goOnComputed jumps by way of the link for the address in the chip's target.
func (t *body) goOnComputed(e exit) {
	table, known := t.tables[e.flow.pipeline]
	if !known {
		table = len(t.links)
		t.tables[e.flow.pipeline] = table
		t.links = append(t.links, make([]uint32, words)...)
	}

	// A link is as big as an instruction, so the address is its offset in the table.
	link := place{base: linkBase, memory: true, indexed: true, offset: wordSize * table}
	t.announce(e)
	t.integer(opLoad, ax, targetField)
	t.integer(opLoad, ax, link)
	t.integer(wide|opAdd, ax, register(codeBase))
	t.jumpToRegister(ax)
}

func (t *body) writeStubs() {
	for _, s := range t.stubs {
		t.aim(s.from, len(t.code))
		t.leave(s.to)
	}
}

// announce tells Go which exit this is, should the code go back.
func (t *translator) announce(e exit) {
	t.constant(register(dx), uint32(len(t.exits)))
	t.exits = append(t.exits, e)
}

func (t *translator) leave(e exit) {
	t.announce(e)
	t.goBack()
}
