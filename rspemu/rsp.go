package rspemu

import (
	"fmt"
	"math"
)

// Sizes of the memories, in bytes.
const (
	MemorySize = 0x1000 // of IMEM, and of DMEM
	RDRAMSize  = 8 << 20
)

// Vector is a vector register. Lane 0 is the first in memory.
type Vector [8]uint16

const (
	laneCount   = 8
	vectorBytes = 16
)

// State is all that a program can see of the chip, but for its control registers.
type State struct {
	R                       [32]uint32
	V                       [32]Vector
	AccHigh, AccMid, AccLow Vector
	VCO, VCC                uint16 // lane n is bits n and n+8
	VCE                     uint8
	DivIn, DivOut           uint16
	DivPending              bool
	DMEM, IMEM              [MemorySize]byte
}

// RSP is one chip. Between runs its State may be changed freely.
type RSP struct {
	State
	RDRAM                []byte // past its end, DMA reads zeros and writes nothing
	Cycles, Instructions uint64
	Plain                bool     // never translate to the host's code
	DMA                  DMAModel // not to be changed during a transfer

	// OnHazard is called for each use of memory that a transfer still owns. It slows the chip while DMA runs.
	OnHazard func(Hazard)
	// OnCommands gets what the RDP is sent, which is only valid during the call, and may end within a command.
	OnCommands func([]byte)

	flow flow
	control
	rdp     rdpPort
	origins [MemorySize / dmaUnit]uint32 // the RDRAM address that DMA loaded each 8 bytes of IMEM from
	dma     dma
	program program
	fast    translator
}

// New returns a zeroed chip, about to run from address 0.
func New(rdram []byte) *RSP {
	m := &RSP{RDRAM: rdram}
	m.Reset()
	return m
}

// Reset zeroes the chip. It keeps RDRAM, its settings, and its decoded and translated code.
func (m *RSP) Reset() {
	m.State = State{}
	m.control = control{}
	m.dma = dma{}
	m.rdp = rdpPort{}
	clear(m.origins[:])
	m.Cycles = 0
	m.Instructions = 0
	m.Start(0)
}

// Start makes the chip ready to run from an address, with an empty pipeline.
func (m *RSP) Start(pc uint32) {
	m.flow = flow{pc: pc & addressMask}
	m.status &^= statusHalted | statusBroke
}

// PC returns the address of the next instruction.
func (m *RSP) PC() uint32 { return m.flow.pc }

// Halted reports whether the program has stopped.
func (m *RSP) Halted() bool { return m.status&statusHalted != 0 }

// RunawayError is a program that had not halted at its cycle limit.
type RunawayError struct {
	PC     uint32
	Cycles uint64
}

func (e *RunawayError) Error() string {
	return fmt.Sprintf("the program is still running at address %#03x after %d cycles", e.PC, e.Cycles)
}

// Run runs until the program halts, and lets transfers finish. After limit cycles it stops with
// a *RunawayError, and can be run on.
func (m *RSP) Run(limit uint64) error {
	end := m.Cycles + min(limit, math.MaxInt64)
	m.decodeIMEM()
	if !m.Plain {
		m.runFast(end)
	}
	m.runPlain(end)
	if !m.Halted() {
		return &RunawayError{PC: m.PC(), Cycles: m.Cycles}
	}
	m.finishDMA()
	return nil
}

func (m *RSP) step() { m.runPlain(m.Cycles + 1) }

func (m *RSP) runPlain(end uint64) {
	f := &m.flow
	for !m.Halted() && m.Cycles < end {
		if m.dma.busy != 0 && m.OnHazard != nil {
			m.reportHazards()
		}
		slot, target := f.slot, f.target // as the previous group left them
		in := &m.program.code[f.pc/wordSize%words]
		uses := in.uses

		// The first of a pair.
		if in.alone == paired && slot == noSlot && !f.landedOdd {
			uses = in.pair
			in.execute(m, in)
			m.Instructions++
			f.pc = nextAddress(f.pc)
			in = &m.program.code[f.pc/wordSize%words]
		}

		// The group's last instruction, which alone may branch.
		var cycles int
		f.pipeline, cycles = f.pipeline.issue(uses)
		f.slot = noSlot
		in.execute(m, in)
		m.R[0] = 0
		m.Instructions++

		cycles += f.advance(slot, target)
		m.Cycles += uint64(cycles)
		if m.dma.busy != 0 {
			m.creditDMA(cycles)
		}
	}
}
