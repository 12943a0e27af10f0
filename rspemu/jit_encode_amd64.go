//go:build unix || windows

package rspemu

import "encoding/binary"

// This file encodes the few x86 instructions that translation needs. An instruction has the low
// three bits of a register's number in its ModRM byte, and the fourth in its REX or VEX prefix.

// x86Operand is a register, or memory at base + offset, plus AX if indexed.
type x86Operand struct {
	base            byte
	memory, indexed bool
	offset          int
}

func register(r byte) x86Operand { return x86Operand{base: r} }

func (p x86Operand) plus(bytes int) x86Operand {
	p.offset += bytes
	return p
}

func (t *translator) emit(bytes ...byte) { t.code = append(t.code, bytes...) }
func (t *translator) emit32(v uint32)    { t.code = binary.LittleEndian.AppendUint32(t.code, v) }

// operand writes the ModRM byte, and what follows it.
func (t *translator) operand(r byte, p x86Operand) {
	const (
		byteOffset = 0x40
		longOffset = 0x80
		direct     = 0xc0
		sibFollows = 4 // in place of a base
	)
	reg := (r & 7) << 3
	base := p.base & 7
	switch {
	case !p.memory:
		t.emit(direct | reg | base)
	case p.indexed:
		t.emit(longOffset|reg|sibFollows, ax<<3|base)
		t.emit32(uint32(p.offset))
	case p.offset == int(int8(p.offset)):
		t.emit(byteOffset|reg|base, byte(p.offset))
	default:
		t.emit(longOffset | reg | base)
		t.emit32(uint32(p.offset))
	}
}

// Prefixes.
const (
	escape     = 0x0f
	sizePrefix = 0x66
	rexPrefix  = 0x40
	vexPrefix  = 0xc4
)

// An integer opcode is a byte, and these flags.
const (
	twoByte = 0x100 // it follows the escape
	wide    = 0x200 // 64 bits
	short   = 0x400 // 16 bits
)

// Integer opcodes.
const (
	opAdd       = 0x03
	opOr        = 0x0b
	opAnd       = 0x23
	opSub       = 0x2b
	opXor       = 0x33
	opCmp       = 0x3b
	opImmediate = 0x81
	opStoreByte = 0x88
	opStore     = 0x89
	opLoad      = 0x8b
	opAddress   = 0x8d
	opTestAL    = 0xa8
	opShift     = 0xc1
	opReturn    = 0xc3
	opConstant  = 0xc7
	opShiftByCX = 0xd3
	opJump      = 0xe9
	opIndirect  = 0xff
	opSetIf     = twoByte | 0x90 // plus a condition
	opZeroByte  = twoByte | 0xb6
	opZeroHalf  = twoByte | 0xb7
	opSignByte  = twoByte | 0xbe
	opSignHalf  = twoByte | 0xbf
)

// The kinds of opShift and opShiftByCX.
const (
	shiftLeft   = 4
	shiftRight  = 5
	shiftSigned = 7
)

// Condition codes.
const (
	ifBelow      = 2
	ifEqual      = 4
	ifUnequal    = 5
	ifAbove      = 7
	ifLess       = 12
	ifNotLess    = 13
	ifNotGreater = 14
	ifGreater    = 15
	always       = 16
)

func (t *translator) integer(opcode int, r byte, p x86Operand) {
	const rexWide = 8
	rex := (r>>3)<<2 | p.base>>3
	if opcode&wide != 0 {
		rex |= rexWide
	}

	if opcode&short != 0 {
		t.emit(sizePrefix)
	}
	if rex != 0 {
		t.emit(rexPrefix | rex)
	}
	if opcode&twoByte != 0 {
		t.emit(escape)
	}
	t.emit(byte(opcode))
	t.operand(r, p)
}

// immediate is opAdd to opCmp with a constant.
func (t *translator) immediate(opcode int, p x86Operand, value uint32) {
	kind := byte(opcode) >> 3
	t.integer(opcode&wide|opImmediate, kind, p)
	t.emit32(value)
}

func (t *translator) constant(p x86Operand, value uint32) {
	t.integer(opConstant, 0, p)
	t.emit32(value)
}

func (t *translator) shift(kind, r, count byte) {
	t.integer(opShift, kind, register(r))
	t.emit(count)
}

func (t *translator) swapBytes(r byte) {
	const bswap = 0xc8
	t.emit(escape, bswap+r)
}

// advance adds to a register and leaves the flags alone.
func (t *translator) advance(r byte, by int) {
	t.integer(wide|opAddress, r, x86Operand{base: r, memory: true, offset: by})
}

func (t *translator) emitReturn() { t.emit(opReturn) }

func (t *translator) jumpToRegister(r byte) {
	const jumpKind = 4
	t.integer(opIndirect, jumpKind, register(r))
}

// jump is the end of a jump instruction whose destination is still to be written.
type jump int

func (j jump) displacementAt() int { return int(j) - 4 }

func (t *translator) jumpIf(condition byte) jump {
	const jcc = 0x80
	if condition == always {
		t.emit(opJump)
	} else {
		t.emit(escape, jcc|condition)
	}
	t.emit32(0)
	return jump(len(t.code))
}

func (t *translator) patchJump(j jump, destination int) {
	binary.LittleEndian.PutUint32(t.code[j.displacementAt():], uint32(destination-int(j)))
}

// An AVX opcode is a byte, its opcode map, and above those the low bits of the VEX prefix's last byte.
const (
	mapShift = 8
	map0F    = 1 << mapShift
	map0F38  = 2 << mapShift
	map0F3A  = 3 << mapShift

	vexShift = 12
	prefix66 = 1 << vexShift
	prefixF3 = 2 << vexShift
	prefixF2 = 3 << vexShift
	long     = 4 << vexShift // 256 bits, not 128
)

// AVX opcodes.
const (
	packsswb     = prefix66 | map0F | 0x63
	pcmpgtw      = prefix66 | map0F | 0x65
	pcmpgtd      = prefix66 | map0F | 0x66
	packssdw     = prefix66 | map0F | 0x6b
	movdLoad     = prefix66 | map0F | 0x6e
	shiftWords   = prefix66 | map0F | 0x71
	shiftDoubles = prefix66 | map0F | 0x72 | long
	pcmpeqw      = prefix66 | map0F | 0x75
	movdStore    = prefix66 | map0F | 0x7e
	pinsrw       = prefix66 | map0F | 0xc4
	movqStore    = prefix66 | map0F | 0xd6
	pmovmskb     = prefix66 | map0F | 0xd7
	pand         = prefix66 | map0F | 0xdb
	pandn        = prefix66 | map0F | 0xdf
	pmulhw       = prefix66 | map0F | 0xe5
	psubsw       = prefix66 | map0F | 0xe9
	pminsw       = prefix66 | map0F | 0xea
	por          = prefix66 | map0F | 0xeb
	paddsw       = prefix66 | map0F | 0xed
	pmaxsw       = prefix66 | map0F | 0xee
	pxor         = prefix66 | map0F | 0xef
	pmaddwd      = prefix66 | map0F | 0xf5
	psubw        = prefix66 | map0F | 0xf9
	paddw        = prefix66 | map0F | 0xfd
	paddd        = prefix66 | map0F | 0xfe

	pshufb      = prefix66 | map0F38 // its byte is 0
	pmovsxwd    = prefix66 | map0F38 | 0x23
	packusdw    = prefix66 | map0F38 | 0x2b
	pmovzxwd    = prefix66 | map0F38 | 0x33
	pmaxsd      = prefix66 | map0F38 | 0x3d
	pmaxuw      = prefix66 | map0F38 | 0x3e
	pmulld      = prefix66 | map0F38 | 0x40
	pbroadcastw = prefix66 | map0F38 | 0x79

	pblendw     = prefix66 | map0F3A | 0x0e
	pextrw      = prefix66 | map0F3A | 0x15
	extracti128 = prefix66 | map0F3A | 0x39

	vectorLoad  = prefixF3 | map0F | 0x6f
	vectorStore = prefixF3 | map0F | 0x7f
	movddup     = prefixF2 | map0F | 0x12
)

// The kinds of shiftWords and shiftDoubles.
const (
	laneRight  = 2
	laneSigned = 4
)

// avx is d = a op p.
func (t *translator) avx(opcode int, d, a byte, p x86Operand) {
	// VEX holds its register bits inverted.
	fourthBits := ^((d>>3)<<2 | p.base>>3) << 5
	source := (^a & 15) << 3
	opcodeMap := byte(opcode>>mapShift) & 3
	lengthAndPrefix := byte(opcode >> vexShift)

	t.emit(vexPrefix, fourthBits|opcodeMap, source|lengthAndPrefix, byte(opcode))
	t.operand(d, p)
}

// lanes is d = a op b, all in registers.
func (t *translator) lanes(opcode int, d, a, b byte) { t.avx(opcode, d, a, register(b)) }

func (t *translator) shiftLanes(opcode int, kind, d, a, count byte) {
	t.lanes(opcode, kind, d, a)
	t.emit(count)
}
