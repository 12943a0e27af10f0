//go:build unix || windows

package rspemu

import (
	"encoding/binary"
	"unsafe"
)

// This file encodes the few x86 instructions that translation needs.

// The host's registers, as fast_amd64.s hands them out. AX, CX, DX and Y0 to Y5 are scratch.
const (
	ax, cx, dx, chip                  = 0, 1, 2, 7
	codeBase, linkBase, budget, tally = 8, 9, 10, 11
	// The accumulator is accUpper<<16 + accLower, in lanes of 32 bits.
	accLower, accUpper   = 6, 7
	firstCopy, copyCount = 8, 8 // of vector registers
)

// place is an x86 operand: a register, or memory at base + offset, plus AX if indexed.
type place struct {
	base            byte
	memory, indexed bool
	offset          int
}

func register(r byte) place      { return place{base: r} }
func field(offset uintptr) place { return place{base: chip, memory: true, offset: int(offset)} }

func (p place) plus(bytes int) place {
	p.offset += bytes
	return p
}

// layout only lends its type to unsafe.Offsetof.
var layout *RSP

func scalarAt(r uint8) place { return field(unsafe.Offsetof(layout.R) + 4*uintptr(r)) }
func vectorAt(v uint8) place { return field(unsafe.Offsetof(layout.V) + 16*uintptr(v)) }

func dmaField(offset uintptr) place { return field(unsafe.Offsetof(layout.dma) + offset) }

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

func (t *translator) emit(bytes ...byte) { t.code = append(t.code, bytes...) }
func (t *translator) emit32(v uint32)    { t.code = binary.LittleEndian.AppendUint32(t.code, v) }

func (t *translator) operand(r byte, p place) {
	switch r = r & 7 << 3; {
	case !p.memory:
		t.emit(0xc0 | r | p.base&7)
		return
	case p.indexed:
		t.emit(0x84|r, p.base&7)
	case p.offset == int(int8(p.offset)):
		t.emit(0x40|r|p.base&7, byte(p.offset))
		return
	default:
		t.emit(0x80 | r | p.base&7)
	}
	t.emit32(uint32(p.offset))
}

// Integer opcodes. The low byte follows 0x0f if twoByte is set.
const (
	twoByte, wide, short = 0x100, 0x200, 0x400

	opAdd, opOr, opAnd, opSub, opXor, opCmp = 0x03, 0x0b, 0x23, 0x2b, 0x33, 0x3b
	opLoad, opStore, opStoreByte            = 0x8b, 0x89, 0x88
	opZeroByte, opZeroHalf                  = twoByte | 0xb6, twoByte | 0xb7
	opSignByte, opSignHalf                  = twoByte | 0xbe, twoByte | 0xbf
	opAddress                               = 0x8d
	shiftLeft, shiftRight, shiftSigned      = 4, 5, 7
)

// Condition codes.
const (
	ifBelow, ifEqual, ifUnequal, ifAbove       = 2, 4, 5, 7
	ifLess, ifNotLess, ifNotGreater, ifGreater = 12, 13, 14, 15
	always                                     = 16
)

func (t *translator) integer(opcode int, r byte, p place) {
	if opcode&short != 0 {
		t.emit(0x66)
	}
	if rex := byte(opcode&wide>>6) | r>>3<<2 | p.base>>3; rex != 0 {
		t.emit(0x40 | rex)
	}
	if opcode&twoByte != 0 {
		t.emit(0x0f)
	}
	t.emit(byte(opcode))
	t.operand(r, p)
}

// immediate is opAdd to opCmp with a constant.
func (t *translator) immediate(opcode int, p place, value uint32) {
	t.integer(opcode&wide|0x81, byte(opcode)>>3, p)
	t.emit32(value)
}

func (t *translator) constant(p place, value uint32) { t.integer(0xc7, 0, p); t.emit32(value) }
func (t *translator) shift(kind, r, count byte)      { t.integer(0xc1, kind, register(r)); t.emit(count) }
func (t *translator) swapBytes(r byte)               { t.emit(0x0f, 0xc8+r) }

// advance adds to a register and leaves the flags alone.
func (t *translator) advance(r byte, by int) {
	t.integer(wide|opAddress, r, place{base: r, memory: true, offset: by})
}

func (t *translator) goBack() { t.emit(0xc3) }

// jump is the end of a jump instruction whose destination is still to be written.
type jump int

func (t *translator) jumpIf(condition byte) jump {
	if condition == always {
		t.emit(0xe9, 0, 0, 0, 0)
	} else {
		t.emit(0x0f, 0x80|condition, 0, 0, 0, 0)
	}
	return jump(len(t.code))
}

func (t *translator) aim(j jump, destination int) {
	binary.LittleEndian.PutUint32(t.code[j-4:], uint32(destination-int(j)))
}

// AVX opcodes: the opcode map, then the byte. They work on 128 bits unless long is added.
const (
	long = 0x4000

	paddw, psubw, paddsw, psubsw, paddd, pmaddwd, pmulld = 0x1fd, 0x1f9, 0x1ed, 0x1e9, 0x1fe, 0x1f5, 0x240
	pand, pandn, por, pxor, pcmpeqw, pcmpgtw, pcmpgtd    = 0x1db, 0x1df, 0x1eb, 0x1ef, 0x175, 0x165, 0x166
	pminsw, pmaxsw, pmaxuw, pmaxsd, pmulhw               = 0x1ea, 0x1ee, 0x23e, 0x23d, 0x1e5
	pshufb, pbroadcastw, pblendw, pinsrw, pextrw         = 0x200, 0x279, 0x30e, 0x1c4, 0x315
	pmovsxwd, pmovzxwd, pmovmskb, extracti128            = 0x223, 0x233, 0x1d7, 0x339
	packsswb, packssdw, packusdw                         = 0x163, 0x16b, 0x22b
	movdLoad, movdStore, movqStore, movddup              = 0x16e, 0x17e, 0x1d6, 0x2112
	vectorLoad, vectorStore                              = 0x116f, 0x117f
	shiftWords, shiftDoubles                             = 0x171, long | 0x172
	laneLeft, laneRight, laneSigned                      = 6, 2, 4
)

// avx is d = a op p. An opcode has 0x1000 for the prefix F3, 0x2000 for F2, and neither for 66.
func (t *translator) avx(opcode int, d, a byte, p place) {
	t.emit(0xc4, ^d>>3&1<<7|0x40|^p.base>>3&1<<5|byte(opcode>>8&3), ^a&15<<3|byte(opcode>>12+1), byte(opcode))
	t.operand(d, p)
}

func (t *translator) lanes(opcode int, d, a, b byte) { t.avx(opcode, d, a, register(b)) }

func (t *translator) shiftLanes(opcode int, kind, d, a, count byte) {
	t.lanes(opcode, kind, d, a)
	t.emit(count)
}
