//go:build unix || windows

package rspemu

import "unsafe"

// The host's integer registers, as jit_amd64.s hands them out. AX, CX and DX are scratch.
const (
	ax               = 0
	cx               = 1
	dx               = 2
	chip             = 7
	codeBase         = 8
	linkBase         = 9
	budget           = 10 // cycles left
	instructionCount = 11 // instructions run
)

// The host's vector registers.
const (
	// An operation's operands, result and working.
	vs = iota
	vt
	vd
	product
	mask
	scratch

	// The accumulator is accUpper<<16 + accLower, in lanes of 32 bits.
	accLower
	accUpper

	// The rest hold copies of the vector registers that were written last.
	firstCopy
	copyCount = 16 - firstCopy
)

// layout only lends its type to unsafe.Offsetof.
var layout *RSP

func field(offset uintptr) x86Operand {
	return x86Operand{base: chip, memory: true, offset: int(offset)}
}
func dmaField(offset uintptr) x86Operand { return field(unsafe.Offsetof(layout.dma) + offset) }

func scalarAt(r uint8) x86Operand { return field(unsafe.Offsetof(layout.R) + wordSize*uintptr(r)) }
func vectorAt(v uint8) x86Operand { return field(unsafe.Offsetof(layout.V) + vectorBytes*uintptr(v)) }

// broadcastLaneAt is the lane that a selector from firstLaneSelector up picks.
func broadcastLaneAt(v, selector uint8) x86Operand {
	return vectorAt(v).plus(2 * int(selector-firstLaneSelector))
}

var (
	dmemStart    = field(unsafe.Offsetof(layout.DMEM))
	targetField  = field(unsafe.Offsetof(layout.flow) + unsafe.Offsetof(layout.flow.target))
	carryField   = field(unsafe.Offsetof(layout.VCO))
	compareField = field(unsafe.Offsetof(layout.VCC))
	busyField    = dmaField(unsafe.Offsetof(layout.dma.busy))
	fullField    = dmaField(unsafe.Offsetof(layout.dma.full))
	memoryField  = dmaField(unsafe.Offsetof(layout.dma.waiting) + unsafe.Offsetof(layout.dma.waiting.memory))
	rdramField   = dmaField(unsafe.Offsetof(layout.dma.waiting) + unsafe.Offsetof(layout.dma.waiting.rdram))
)
