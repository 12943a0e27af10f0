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

// transfer is count+1 rows of length+8 bytes, skip apart in RDRAM.
type transfer struct {
	memory, rdram       uint32
	length, count, skip uint32
	toRDRAM             bool
}

// dma is the double-buffered DMA engine. A row takes a cycle for each 8 bytes, and lands all at once.
type dma struct {
	waiting, running transfer
	busy, full       uint32
	remaining        int // cycles of the current row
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
		d.startWaiting()
	}
}

func (d *dma) startWaiting() {
	d.running = d.waiting
	d.busy = 1
	d.full = 0
	d.startRow()
}

func (d *dma) startRow() { d.remaining = int(d.running.length/dmaUnit + 1) }

// creditDMA lets time pass. What is left over after a row is lost.
func (m *RSP) creditDMA(cycles int) {
	d := &m.dma
	d.remaining -= cycles
	if d.remaining > 0 {
		return
	}

	m.copyRow()
	t := &d.running
	if t.count > 0 {
		t.count--
		t.rdram = (t.rdram + t.skip) & rdramMask
		d.startRow()
		return
	}

	t.length = lengthAfterTransfer
	d.busy = 0
	if d.full != 0 {
		d.startWaiting()
	}
}

func (m *RSP) finishDMA() {
	for m.dma.busy != 0 {
		m.creditDMA(m.dma.remaining)
	}
}

func (m *RSP) copyRow() {
	t := &m.dma.running
	bank := t.memory & imemBank
	memory := &m.DMEM
	if bank == imemBank {
		memory = &m.IMEM
	}

	for left := t.length + dmaUnit; left > 0; {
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
		left -= size
		t.memory = bank | (offset+size)&byteMask
		t.rdram = (t.rdram + size) & rdramMask
	}

	if bank == imemBank && !t.toRDRAM {
		m.decodeIMEM()
	}
}
