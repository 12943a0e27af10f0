package rspemu

// Group is one or two instructions that issued together, and the cycles lost around them.
type Group struct {
	PC           uint32
	Instructions int
	Unpaired     string // why a lone instruction is alone
	ScalarStall  int    // waiting for a loaded scalar register
	VectorStall  int    // waiting for a vector register
	StoreStall   int    // a store two cycles after a load
	Bubble       int    // after a taken branch
	WaitsFor     string // the register that was ready last, such as "$v7", if one caused a stall
}

// Cycles is how long the group took.
func (g Group) Cycles() int {
	return min(g.Instructions, 1) + g.ScalarStall + g.VectorStall + g.StoreStall + g.Bubble
}

// Next returns the group that is about to run, which is empty if the chip has halted.
func (m *RSP) Next() Group {
	group := Group{PC: m.PC()}
	if m.Halted() {
		return group
	}

	m.decodeIMEM()
	first := &m.program.code[m.flow.pc/wordSize]
	if reason := m.flow.whyAlone(first); reason == paired {
		group.Instructions = 2
		m.flow.pipeline.explain(first.pair, &group)
	} else {
		group.Instructions = 1
		group.Unpaired = reason.String()
		m.flow.pipeline.explain(first.uses, &group)
	}
	if m.flow.slot == takenSlot {
		group.Bubble = 1
	}
	return group
}

// Step runs one group on the plain path.
func (m *RSP) Step() Group {
	group := m.Next()
	m.step()
	if m.Halted() {
		m.finishDMA()
	}
	return group
}
