//go:build unix || windows

package rspemu

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

// The fast path translates blocks of issue groups to the host's code. A block is translated once
// for each flow that reaches it, so its pairing and stalls are constants. Translated code counts
// down a budget that ends where a DMA row does, and hands rare instructions to the plain path.

const (
	codeSize  = 4 << 20
	linkCount = 64 * words
	// Go cannot interrupt translated code, so it comes back at least this often, in cycles.
	longestRun = 1 << 17

	entryAlignment = 32 // where the host likes a jump to land
)

// translator is the JIT compiler: its code buffer, and the tables that link translated blocks.
type translator struct {
	memory    *executable
	refused   bool // the host has no AVX2, or no executable memory for us
	version   int  // the program.version that code was translated from
	code      []byte
	published int // how much of code is in memory
	entries   map[flow]int
	exits     []exit
	links     []uint32         // where a computed jump goes: an offset into code, or 0 to ask Go
	tables    map[pipeline]int // for each pipeline state, where its links start; one for each address
}

// An exit is a point where translated code returns to Go, with the state that the chip resumes from.
type exit struct {
	flow         flow
	plain        bool // the group at flow is for the plain path
	cycles       int  // run in this block, and not yet counted
	instructions int
	chainJump    jump // the jump to patch once flow is translated, or 0

	// Looking a flow up is slow, and an exit nearly always leads where it did before.
	ledTo flow
	entry int
}

// unknown stands for an address that came from a register. It waits in the chip's flow.target.
const unknown = 1

//go:noescape
func enter(m *RSP, code, entry *byte, links *uint32, budget int64) (exit uint32, left int64)

func (t *translator) open() bool {
	if t.memory == nil && !t.refused && cpu.X86.HasAVX2 {
		t.memory, _ = newExecutable(codeSize) // the plain path will do without it
	}
	if t.memory == nil {
		t.refused = true
	}
	return !t.refused
}

// runFast runs as far as it can towards the cycle count end. The plain path does the rest.
func (m *RSP) runFast(end uint64) {
	t := &m.fast
	if !t.open() {
		return
	}

	var last *exit
	for !m.Halted() && m.Cycles < end {
		if m.dma.busy != 0 && (m.OnHazard != nil || !m.DMA.isIdeal()) { // then any group may matter
			m.step()
			last = nil
			continue
		}
		var entry int
		if last != nil && last.entry != 0 && last.ledTo == m.flow && t.version == m.program.version {
			entry = last.entry
		} else {
			entry = t.resume(&m.program, m.flow, last)
		}
		if t.refused {
			return
		}

		budget := int64(min(end-m.Cycles, longestRun))
		if m.dma.busy != 0 {
			budget = min(budget, int64(m.dma.remaining))
		}
		code := t.memory.bytes
		which, left := enter(m, &code[0], &code[entry], unsafe.SliceData(t.links), budget)
		last = &t.exits[which]
		m.arrive(last, int(budget-left)+last.cycles)
	}
}

// arrive brings the chip up to date after translated code has run for some cycles.
func (m *RSP) arrive(e *exit, cycles int) {
	computedTarget := m.flow.target
	m.flow = e.flow
	if e.flow.target == unknown {
		m.flow.target = computedTarget
	} else if e.flow.pc == unknown {
		m.flow.land(computedTarget)
	}

	m.Instructions += uint64(e.instructions)
	m.Cycles += uint64(cycles)
	if m.dma.busy != 0 {
		m.creditDMA(cycles)
	}
	if e.plain {
		m.step()
	}
}

// resume returns the code for a flow, and joins the exit that led there to it.
func (t *translator) resume(p *program, f flow, last *exit) int {
	if t.version != p.version || t.isFull() {
		t.flush(p.version)
		last = nil
	}
	entry, known := t.entries[f]
	if !known {
		entry = t.nextEntry()
	}

	if last != nil { // before translating, which may move the exits
		t.join(last, f, entry)
	}
	if !known {
		t.entries[f] = entry
		t.translate(plan(p, f))
	}
	t.publish()
	return entry
}

// join lets an exit go straight to the code for a flow.
func (t *translator) join(e *exit, to flow, entry int) {
	e.ledTo = to
	e.entry = entry
	if e.chainJump != 0 {
		t.patchJump(e.chainJump, entry)
		t.published = e.chainJump.displacementAt()
	} else if table, found := t.tables[e.flow.pipeline]; found && e.flow.pc == unknown {
		t.links[table+int(to.pc/wordSize)] = uint32(entry)
	}
}

// publish copies the code that is new or changed to executable memory.
func (t *translator) publish() {
	if t.published < len(t.code) {
		err := t.memory.write(t.published, t.code[t.published:])
		t.refused = err != nil
		t.published = len(t.code)
	}
}

// nextEntry pads the code to where the next block may start.
func (t *translator) nextEntry() int {
	padding := -len(t.code) & (entryAlignment - 1)
	t.emit(make([]byte, padding)...)
	return len(t.code)
}

// isFull reports whether one more block might not fit.
func (t *translator) isFull() bool {
	const mostBytesInGroup = 1024
	return len(t.code) > codeSize-2*longestBlock*mostBytesInGroup || len(t.links) >= linkCount
}

func (t *translator) flush(version int) {
	t.version = version
	t.code = t.code[:0]
	t.published = 0
	t.exits = t.exits[:0]
	t.links = t.links[:0]
	t.entries = map[flow]int{}
	t.tables = map[pipeline]int{}

	t.emitReturn() // where a link of 0 leads
	t.nextEntry()
	t.emit(constants...)
}
