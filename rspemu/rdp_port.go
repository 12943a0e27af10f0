package rspemu

// rdpPort is COP0 8 to 15, for an RDP that takes no time: it has fetched its commands as soon as it may.
type rdpPort struct {
	start, end, current uint32
	status              uint32
	clockCleared        uint64 // at this cycle
}

// The RDP's registers. The three after the clock count its busy cycles, and stay 0.
const (
	rdpStart = iota + 8
	rdpEnd
	rdpCurrent
	rdpStatus
	rdpClock
)

// The bits of its status.
const (
	rdpFromDMEM    = 1 << 0
	rdpFrozen      = 1 << 1
	rdpBufferReady = 1 << 7
	rdpStartValid  = 1 << 10

	// A write has a pair of bits, to clear and to set, for each of the lowest three.
	rdpFlagPairs  = 3
	rdpClearClock = 1 << 9

	rdpClockMask = 1<<24 - 1
)

func (m *RSP) readRDP(register int) uint32 {
	p := &m.rdp
	switch register {
	case rdpStart:
		return p.start
	case rdpEnd:
		return p.end
	case rdpCurrent:
		return p.current
	case rdpStatus:
		return p.status | rdpBufferReady
	case rdpClock:
		return uint32(m.Cycles-p.clockCleared) & rdpClockMask
	}
	return 0
}

func (m *RSP) writeRDP(register uint8, value uint32) {
	p := &m.rdp
	switch register {
	case rdpStart:
		if p.status&rdpStartValid == 0 { // or else one is waiting for its end
			p.start = value & rdramMask
		}
		p.status |= rdpStartValid
	case rdpEnd:
		p.end = value & rdramMask
		if p.status&rdpStartValid != 0 {
			p.current = p.start
		}
		p.status &^= rdpStartValid
		m.fetchCommands()
	case rdpStatus:
		for n := range rdpFlagPairs {
			applyClearSet(value>>(2*n), &p.status, 1<<n)
		}
		if value&rdpClearClock != 0 {
			p.clockCleared = m.Cycles
		}
		m.fetchCommands()
	}
}

func (m *RSP) fetchCommands() {
	p := &m.rdp
	if p.status&rdpFrozen != 0 || p.current >= p.end {
		return
	}
	from, to := p.current, p.end
	p.current = to
	fromDMEM := p.status&rdpFromDMEM != 0
	if m.OnHazard != nil && !fromDMEM {
		m.reportUnwrittenCommands(from, to)
	}

	switch {
	case m.OnCommands == nil:
	case fromDMEM:
		for from < to {
			offset := from & byteMask
			size := min(to-from, MemorySize-offset)
			m.OnCommands(m.DMEM[offset : offset+size])
			from += size
		}
	default:
		m.OnCommands(m.RDRAM[min(int(from), len(m.RDRAM)):min(int(to), len(m.RDRAM))])
	}
}
