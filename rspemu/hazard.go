package rspemu

import (
	"fmt"

	"tesslab/rspemu/internal/isa"
)

// Hazard is an instruction's use of memory that a transfer still owns. A transfer owns all of its bytes, from
// when it is asked for until it has ended, so what the instruction gets depends on the speed of DMA.
type Hazard struct {
	PC      uint32
	Use     string // "reads DMEM", "writes DMEM", "runs from IMEM" or "sends the RDP to RDRAM"
	Address uint32
	ToRDRAM bool // the transfer's direction
}

func (h Hazard) String() string {
	direction := "from"
	if h.ToRDRAM {
		direction = "to"
	}
	return fmt.Sprintf("it %s %#03x, which a transfer %s RDRAM still owns", h.Use, h.Address, direction)
}

// eachOwner visits the transfers that have been asked for and have not ended.
func (d *dma) eachOwner(visit func(*transfer)) {
	if d.busy != 0 {
		visit(&d.whole)
	}
	if d.hasNext {
		visit(&d.next)
	}
	if d.full != 0 {
		visit(&d.waiting)
	}
}

// owns reports whether a transfer has any of a run of bytes, whose address has its bank.
func (t *transfer) owns(address, size uint32) bool {
	if size == 0 || address&imemBank != t.memory&imemBank {
		return false
	}
	return int((address-t.memory)&byteMask) < t.bytes() || (t.memory-address)&byteMask < size
}

// reportHazards looks at the group that is about to run.
func (m *RSP) reportHazards() {
	pc := m.flow.pc
	first := &m.program.code[pc/wordSize]
	m.reportHazardsOf(first, pc)
	if m.flow.whyAlone(first) == paired {
		pc = nextAddress(pc)
		m.reportHazardsOf(&m.program.code[pc/wordSize], pc)
	}
}

func (m *RSP) reportHazardsOf(in *instruction, pc uint32) {
	address, size := m.footprint(in)
	m.dma.eachOwner(func(t *transfer) {
		report := func(use string, address uint32) {
			m.OnHazard(Hazard{PC: pc, Use: use, Address: address, ToRDRAM: t.toRDRAM})
		}
		if !t.toRDRAM && t.owns(imemBank|pc, wordSize) {
			report("runs from IMEM", pc)
		}
		switch {
		case !t.owns(address, size):
		case in.is(isa.Store):
			report("writes DMEM", address)
		case !t.toRDRAM:
			report("reads DMEM", address)
		}
	})
}

// reportUnwrittenCommands is for commands that the RDP is about to fetch from RDRAM.
func (m *RSP) reportUnwrittenCommands(from, to uint32) {
	m.dma.eachOwner(func(t *transfer) {
		end := t.rdram + uint32(t.bytes()) + t.count*t.skip
		if t.toRDRAM && t.rdram < to && from < end {
			m.OnHazard(Hazard{PC: m.flow.pc, Use: "sends the RDP to RDRAM", Address: max(from, t.rdram), ToRDRAM: true})
		}
	})
}

// accessSizes are those of the scalar loads and stores.
var accessSizes = map[string]uint32{
	"lb": 1, "lbu": 1, "sb": 1,
	"lh": 2, "lhu": 2, "sh": 2,
	"lw": 4, "lwu": 4, "sw": 4,
}

// footprint is the bytes of DMEM that an instruction would use. A strided access counts its whole span.
func (m *RSP) footprint(in *instruction) (address, size uint32) {
	if in.is(isa.Load) == in.is(isa.Store) { // a coprocessor move counts as both
		return 0, 0
	}
	address = m.address(in)
	room := uint32(vectorBytes) // a load stops at the register's end
	if in.is(isa.Load) {
		room -= uint32(in.element)
	}
	intoLine := address % vectorBytes

	switch in.spec.Name {
	case "lbv", "lsv", "llv", "ldv", "sbv", "ssv", "slv", "sdv":
		return address, min(uint32(in.spec.Scale), room)
	case "lqv", "sqv":
		return address, min(vectorBytes-intoLine, room)
	case "lrv", "srv":
		return address - intoLine, intoLine - min(vectorBytes-room, intoLine)
	case "lpv", "luv", "spv", "suv":
		return address, laneCount
	case "lhv", "lfv", "ltv", "shv", "sfv", "swv", "stv":
		return address &^ (dmaUnit - 1), vectorBytes
	}
	return address, accessSizes[in.spec.Name]
}
