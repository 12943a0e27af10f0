package rspemu

const (
	dmaUnit    = 8 // bytes: the engine's alignment, and what it moves in a cycle
	rdramSpace = 1 << 24
	rdramMask  = rdramSpace - dmaUnit
	memoryMask = 2*MemorySize - dmaUnit
	imemBank   = MemorySize
)

// The fields of a length register.
const (
	lengthMask = 0xff8
	countShift = 12
	countMask  = 0xff
	skipShift  = 20

	lengthAfterTransfer = lengthMask // it has counted down past zero
)

// A transfer is a DMA request: count+1 rows of length+8 bytes, with skip bytes between rows in RDRAM.
type transfer struct {
	memory, rdram       uint32
	length, count, skip uint32
	toRDRAM             bool
}

// dma is the double-buffered DMA engine.
type dma struct {
	waiting, running transfer
	whole            transfer // the running transfer, as it was requested
	busy, full       uint32

	remaining int // cycles of the current row, in the ideal model

	// In the other models:
	elapsed, moved int      // cycles and bytes of the running transfer
	next           transfer // has left the queue, and starts when the running one ends
	hasNext        bool
}

func (t *transfer) bytes() int { return int((t.length + dmaUnit) * (t.count + 1)) }

// nextRow moves to the transfer's next row, and reports whether there is one.
func (t *transfer) nextRow() bool {
	if t.count == 0 {
		return false
	}
	t.count--
	t.rdram = (t.rdram + t.skip) & rdramMask
	return true
}

func (t *transfer) lengthRegister() uint32 {
	return t.skip<<skipShift | t.count<<countShift | t.length
}

func (d *dma) request(lengthRegister uint32, toRDRAM bool) {
	d.waiting.length = lengthRegister & lengthMask
	d.waiting.count = lengthRegister >> countShift & countMask
	d.waiting.skip = lengthRegister >> skipShift & lengthMask
	d.waiting.toRDRAM = toRDRAM
	d.full = 1
	if d.busy == 0 {
		d.startNext()
	}
}

func (d *dma) startNext() {
	if d.hasNext {
		d.running = d.next
		d.hasNext = false
	} else {
		d.running = d.waiting
		d.full = 0
	}
	d.whole = d.running
	d.busy = 1
	d.elapsed = 0
	d.moved = 0
	d.startRow()
}

func (d *dma) startRow() { d.remaining = int(d.running.length/dmaUnit + 1) }

func (d *dma) finish() {
	d.running.length = lengthAfterTransfer
	d.busy = 0
	if d.hasNext || d.full != 0 {
		d.startNext()
	}
}

// creditDMA advances DMA by some cycles. In the ideal model, cycles left over after a row are lost.
func (m *RSP) creditDMA(cycles int) {
	if !m.DMA.isIdeal() {
		m.creditWords(cycles)
		return
	}
	d := &m.dma
	d.remaining -= cycles
	if d.remaining > 0 {
		return
	}

	m.copyBytes(d.running.length + dmaUnit)
	if d.running.nextRow() {
		d.startRow()
	} else {
		d.finish()
	}
}

func (m *RSP) finishDMA() {
	for m.dma.busy != 0 {
		m.creditDMA(m.dma.remaining)
	}
}

// Origin returns where in RDRAM the instruction at an address came from, if DMA brought it.
func (m *RSP) Origin(pc uint32) (rdram uint32, brought bool) {
	origin := m.origins[pc&byteMask/dmaUnit]
	return origin&^isBrought + pc&wordSize, origin&isBrought != 0
}

// isBrought marks an origin, which is a multiple of 8.
const isBrought = 1

func (m *RSP) copyBytes(count uint32) {
	t := &m.dma.running
	bank := t.memory & imemBank
	memory := &m.DMEM
	if bank == imemBank {
		memory = &m.IMEM
	}

	bringsCode := bank == imemBank && !t.toRDRAM
	for left := count; left > 0; {
		// Each run stops where one of the two addresses wraps.
		offset := t.memory & byteMask
		size := min(left, MemorySize-offset, rdramSpace-t.rdram)
		local := memory[offset : offset+size]
		rdram := m.RDRAM[min(int(t.rdram), len(m.RDRAM)):]
		if t.toRDRAM {
			copy(rdram, local)
		} else {
			copied := copy(local, rdram)
			clear(local[copied:])
		}
		for at := uint32(0); bringsCode && at < size; at += dmaUnit {
			m.origins[(offset+at)/dmaUnit] = (t.rdram + at) | isBrought
		}
		left -= size
		t.memory = bank | (offset+size)&byteMask
		t.rdram = (t.rdram + size) & rdramMask
	}

	if bringsCode {
		m.decodeIMEM()
	}
}
