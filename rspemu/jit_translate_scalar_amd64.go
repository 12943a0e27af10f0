//go:build unix || windows

package rspemu

import (
	"math"
	"slices"

	"tesslab/rspemu/internal/isa"
)

var (
	arithmeticOpcodes = map[string]int{
		"add": opAdd, "addu": opAdd, "addi": opAdd, "addiu": opAdd,
		"sub": opSub, "subu": opSub,
		"and": opAnd, "andi": opAnd,
		"or": opOr, "ori": opOr, "nor": opOr,
		"xor": opXor, "xori": opXor,
		"slt": opCmp, "sltu": opCmp, "slti": opCmp, "sltiu": opCmp,
	}
	setConditions = map[string]int{"slt": ifLess, "slti": ifLess, "sltu": ifBelow, "sltiu": ifBelow}
	shiftKinds    = map[string]byte{
		"sll": shiftLeft, "srl": shiftRight, "sra": shiftSigned,
		"sllv": shiftLeft, "srlv": shiftRight, "srav": shiftSigned,
	}
)

func translatable(in *instruction) bool {
	switch name := in.spec.Name; {
	case in.is(isa.Vector):
		return translatableOperation(name)
	case in.spec.Scale != 0:
		return translatableTransfer(in)
	case name == "mfc0":
		return in.rd == fullRegister || in.rd == busyRegister
	case name == "mtc0":
		return in.rd == memoryAddress || in.rd == rdramAddress
	case name == "mfc2" || name == "mtc2":
		return in.element%2 == 0
	case in.is(isa.Branches):
		return name != "break"
	default:
		return arithmeticOpcodes[name] != 0 || shiftKinds[name] != 0 || accessSizes[name] != 0 || name == "lui"
	}
}

// findAddress sets t.accessed for a load or store, and leaves the block if the access wraps or,
// for a whole vector, is not aligned.
func (t *blockEmitter) findAddress(in *instruction, byPlain exit) {
	size := max(accessSizes[in.spec.Name], uint32(in.spec.Scale))
	if size == 0 {
		return
	}
	t.accessed = dmemStart
	if address := in.immediate & byteMask; in.rs == 0 && address%size == 0 {
		t.accessed.offset += int(address)
		return
	}

	t.accessed.indexed = true
	t.integer(opLoad, ax, scalarAt(in.rs))
	if in.immediate != 0 {
		t.immediate(opAdd, register(ax), in.immediate)
	}
	t.immediate(opAnd, register(ax), byteMask)

	if size == vectorBytes {
		t.emit(opTestAL, vectorBytes-1)
		t.exitIf(ifUnequal, byPlain)
	} else if size > 1 {
		t.immediate(opCmp, register(ax), MemorySize-size)
		t.exitIf(ifAbove, byPlain)
	}
}

func (t *blockEmitter) instruction(in *instruction) {
	switch {
	case in.is(isa.Vector):
		t.operation(in)
	case in.is(isa.ReadsVT):
		t.storeVector(in)
	case in.is(isa.WritesVT):
		t.loadVector(in)
	case in.spec.Name == "mtc0":
		t.setDMAAddress(in)
	case in.spec.Name == "mtc2":
		t.avx(vectorLoad, vd, 0, t.read(in.rd))
		t.avx(pinsrw, vd, vd, scalarAt(in.rt))
		t.emit(in.element / 2)
		t.write(in.rd)
	case in.is(isa.Store) && !in.is(isa.Load):
		t.store(in)
	case in.rt != 0 || in.rd != 0: // one of them is the result
		t.compute(in)
	}
}

func (t *blockEmitter) setDMAAddress(in *instruction) {
	to, mask := memoryField, uint32(memoryMask)
	if in.rd == rdramAddress {
		to, mask = rdramField, rdramMask
	}
	t.integer(opLoad, dx, scalarAt(in.rt))
	t.immediate(opAnd, register(dx), mask)
	t.integer(opStore, dx, to)
}

// compute translates an instruction whose result, made in DX, is a scalar register.
func (t *blockEmitter) compute(in *instruction) {
	name, result := in.spec.Name, in.rt
	switch {
	case accessSizes[name] != 0:
		t.load(name)
	case name == "mfc0" && in.rd == fullRegister:
		t.integer(opLoad, dx, fullField)
	case name == "mfc0" && in.rd == busyRegister:
		t.integer(opLoad, dx, busyField)
	case name == "mfc2":
		t.integer(opSignHalf, dx, vectorAt(in.rd).plus(int(in.element)))
	case name == "lui":
		t.constant(register(dx), in.immediate<<16)
	case shiftKinds[name] != 0:
		result = in.rd
		t.integer(opLoad, dx, scalarAt(in.rt))
		if in.is(isa.ReadsRS) {
			t.integer(opLoad, cx, scalarAt(in.rs))
			t.integer(opShiftByCX, shiftKinds[name], register(dx))
		} else {
			t.shift(shiftKinds[name], dx, in.sa)
		}
	default:
		result = t.arithmetic(in)
	}
	if result != 0 {
		t.integer(opStore, dx, scalarAt(result))
	}
}

// arithmetic returns the register that its result is for.
func (t *blockEmitter) arithmetic(in *instruction) (result uint8) {
	name := in.spec.Name
	opcode := arithmeticOpcodes[name]
	t.integer(opLoad, dx, scalarAt(in.rs))
	switch {
	case in.is(isa.ReadsRT):
		t.integer(opcode, dx, scalarAt(in.rt))
		result = in.rd
	case slices.Contains(in.spec.Operands, isa.Unsigned):
		t.immediate(opcode, register(dx), in.immediate&math.MaxUint16)
		result = in.rt
	default:
		t.immediate(opcode, register(dx), in.immediate)
		result = in.rt
	}

	if name == "nor" {
		t.immediate(opXor, register(dx), math.MaxUint32)
	}
	if condition, sets := setConditions[name]; sets {
		t.integer(opSetIf|condition, 0, register(dx))
		t.integer(opZeroByte, dx, register(dx))
	}
	return result
}

func (t *blockEmitter) load(name string) {
	switch name {
	case "lb":
		t.integer(opSignByte, dx, t.accessed)
	case "lbu":
		t.integer(opZeroByte, dx, t.accessed)
	case "lh":
		t.loadHalf(shiftSigned)
	case "lhu":
		t.loadHalf(shiftRight)
	default:
		t.integer(opLoad, dx, t.accessed)
		t.swapBytes(dx)
	}
}

func (t *blockEmitter) loadHalf(shiftKind byte) {
	t.integer(opZeroHalf, dx, t.accessed)
	t.swapBytes(dx)
	t.shift(shiftKind, dx, 16)
}

func (t *blockEmitter) store(in *instruction) {
	t.integer(opLoad, dx, scalarAt(in.rt))
	switch in.spec.Name {
	case "sb":
		t.integer(opStoreByte, dx, t.accessed)
	case "sh":
		t.swapBytes(dx)
		t.shift(shiftRight, dx, 16)
		t.integer(short|opStore, dx, t.accessed)
	default:
		t.swapBytes(dx)
		t.integer(opStore, dx, t.accessed)
	}
}

var branchConditions = map[string]byte{
	"beq": ifEqual, "bne": ifUnequal, "blez": ifNotGreater, "bgtz": ifGreater,
	"bltz": ifLess, "bltzal": ifLess, "bgez": ifNotLess, "bgezal": ifNotLess,
}

// branch links, and sets the host's flags or the chip's target. The block emits the jump itself.
func (t *blockEmitter) branch(in *instruction, pc uint32) {
	if in.is(isa.ReadsRS) {
		t.integer(opLoad, ax, scalarAt(in.rs))
		switch {
		case in.is(isa.ReadsRT):
			t.integer(opCmp, ax, scalarAt(in.rt))
		case branchConditions[in.spec.Name] != 0:
			t.integer(opCmp, ax, scalarAt(0))
		default:
			t.immediate(opAnd, register(ax), addressMask)
			t.integer(opStore, ax, targetField)
		}
	}
	if link := linkRegister(in); link != 0 {
		t.constant(scalarAt(link), returnAddress(pc))
	}
}

// linkRegister is where a branch leaves its return address, or 0 if nowhere.
func linkRegister(in *instruction) uint8 {
	switch in.spec.Name {
	case "jal", "bltzal", "bgezal":
		return returnRegister
	case "jalr":
		return in.rd
	}
	return 0
}
