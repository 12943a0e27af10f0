package rspemu

func init() { define(map[string]operation{"mfc0": mfc0, "mtc0": mtc0, "break": stop}) }

// control is the COP0 registers other than those of the DMA engine and the RDP.
type control struct {
	status    uint32 // without the DMA bits
	semaphore uint32
	interrupt uint32 // the SP's line to the CPU
}

const (
	statusHalted = 1 << iota
	statusBroke
	statusBusy
	statusFull
	_
	statusSingleStep
	statusInterruptOnBreak
)

// The COP0 registers. From 8 up they are the RDP's.
const (
	memoryAddress = iota
	rdramAddress
	readLength
	writeLength
	statusRegister
	fullRegister
	busyRegister
	semaphoreRegister

	controlRegisterMask = 15
)

// Control returns what mfc0 would read from a register, without taking the semaphore.
func (m *RSP) Control(register int) uint32 {
	switch register & controlRegisterMask {
	case memoryAddress:
		return m.dma.running.memory
	case rdramAddress:
		return m.dma.running.rdram
	case readLength, writeLength:
		return m.dma.running.lengthRegister()
	case statusRegister:
		return m.status | m.dma.busy*statusBusy | m.dma.full*statusFull
	case fullRegister:
		return m.dma.full
	case busyRegister:
		return m.dma.busy
	case semaphoreRegister:
		return m.semaphore
	}
	return m.readRDP(register & controlRegisterMask)
}

func mfc0(m *RSP, i *instruction) {
	m.R[i.rt] = m.Control(int(i.rd))
	if i.rd&controlRegisterMask == semaphoreRegister {
		m.semaphore = 1
	}
}

func mtc0(m *RSP, i *instruction) {
	value := m.R[i.rt]
	register := i.rd & controlRegisterMask
	switch register {
	case memoryAddress:
		m.dma.waiting.memory = value & memoryMask
	case rdramAddress:
		m.dma.waiting.rdram = value & rdramMask
	case readLength, writeLength:
		m.dma.request(value, register == writeLength)
	case statusRegister:
		m.command(value)
	case semaphoreRegister:
		m.semaphore = 0
	default:
		m.writeRDP(register, value)
	}
}

// Where the commands are in a write to the status register. All but clearBrokeBit are pairs: a bit
// that clears a flag, then a bit that sets it.
const (
	haltPair            = 0
	clearBrokeBit       = 2
	interruptPair       = 3
	singleStepPair      = 5
	pairsFromSingleStep = 10 // single step, interrupt on break, and the eight signals
)

// command applies a write to the status register.
func (c *control) command(value uint32) {
	applyClearSet(value>>haltPair, &c.status, statusHalted)
	if value&(1<<clearBrokeBit) != 0 {
		c.status &^= statusBroke
	}
	applyClearSet(value>>interruptPair, &c.interrupt, 1)
	for n := range pairsFromSingleStep {
		applyClearSet(value>>(singleStepPair+2*n), &c.status, statusSingleStep<<n)
	}
}

// applyClearSet clears a flag if only bit 0 of a command is set, and sets the flag if only bit 1 is.
func applyClearSet(command uint32, register *uint32, flag uint32) {
	const clearFlag, setFlag = 1, 2
	switch command & (clearFlag | setFlag) {
	case clearFlag:
		*register &^= flag
	case setFlag:
		*register |= flag
	}
}

func stop(m *RSP, _ *instruction) {
	m.status |= statusHalted | statusBroke
	if m.status&statusInterruptOnBreak != 0 {
		m.interrupt = 1
	}
}
