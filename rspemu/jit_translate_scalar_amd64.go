//go:build unix || windows

package rspemu

import "tesslab/rspemu/internal/isa"

var (
	registerOps  = map[string]int{"add": opAdd, "addu": opAdd, "sub": opSub, "subu": opSub, "and": opAnd, "or": opOr, "nor": opOr, "xor": opXor, "slt": opCmp, "sltu": opCmp}
	immediateOps = map[string]int{"addi": opAdd, "addiu": opAdd, "andi": opAnd, "ori": opOr, "xori": opXor, "slti": opCmp, "sltiu": opCmp}
	shiftKinds   = map[string]byte{"sll": shiftLeft, "srl": shiftRight, "sra": shiftSigned, "sllv": shiftLeft, "srlv": shiftRight, "srav": shiftSigned}
	accessSizes  = map[string]uint32{"lb": 1, "lbu": 1, "sb": 1, "lh": 2, "lhu": 2, "sh": 2, "lw": 4, "lwu": 4, "sw": 4}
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
	default:
		return registerOps[name] != 0 || immediateOps[name] != 0 || shiftKinds[name] != 0 || accessSizes[name] != 0 ||
			name == "lui" || in.is(isa.Branches) && name != "break"
	}
}

// findAddress sets t.accessed for a load or store, and leaves the block if the access wraps or,
// for a whole vector, is not aligned.
func (t *body) findAddress(in *instruction, byPlain exit) {
	size := accessSizes[in.spec.Name] + uint32(in.spec.Scale)
	if size == 0 {
		return
	}
	t.accessed = dmemStart
	if address := in.immediate & byteMask; in.rs == 0 && address%size == 0 {
		t.accessed.offset += int(address)
		return
	}
	t.accessed.indexed = true
	if t.integer(opLoad, ax, scalarAt(in.rs)); in.immediate != 0 {
		t.immediate(opAdd, register(ax), in.immediate)
	}
	t.immediate(opAnd, register(ax), byteMask)
	if size == 16 {
		t.emit(0xa8, 15) // test al, 15
		t.exitIf(ifUnequal, byPlain)
	} else if size > 1 {
		t.immediate(opCmp, register(ax), MemorySize-size)
		t.exitIf(ifAbove, byPlain)
	}
}

func (t *body) instruction(in *instruction) {
	switch {
	case in.is(isa.Vector):
		t.operation(in)
	case in.spec.Scale != 0:
		t.transfer(in)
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

func (t *body) setDMAAddress(in *instruction) {
	to, mask := memoryField, uint32(memoryMask)
	if in.rd == rdramAddress {
		to, mask = rdramField, rdramMask
	}
	t.integer(opLoad, dx, scalarAt(in.rt))
	t.immediate(opAnd, register(dx), mask)
	t.integer(opStore, dx, to)
}

// compute translates an instruction whose result, made in DX, is a scalar register.
func (t *body) compute(in *instruction) {
	name, result := in.spec.Name, in.rt
	switch {
	case accessSizes[name] != 0:
		t.load(name)
	case name == "mfc0":
		t.integer(opLoad, dx, map[uint8]place{fullRegister: fullField, busyRegister: busyField}[in.rd])
	case name == "mfc2":
		t.integer(opSignHalf, dx, vectorAt(in.rd).plus(int(in.element)))
	case name == "lui":
		t.constant(register(dx), in.immediate<<16)
	case shiftKinds[name] != 0:
		result = in.rd
		if t.integer(opLoad, dx, scalarAt(in.rt)); in.is(isa.ReadsRS) {
			t.integer(opLoad, cx, scalarAt(in.rs))
			t.integer(0xd3, shiftKinds[name], register(dx))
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

func (t *body) arithmetic(in *instruction) (result uint8) {
	name, value := in.spec.Name, in.immediate
	t.integer(opLoad, dx, scalarAt(in.rs))
	if result = in.rd; registerOps[name] != 0 {
		t.integer(registerOps[name], dx, scalarAt(in.rt))
	} else {
		if result = in.rt; in.spec.Operands[2] == isa.Unsigned {
			value &= 0xffff
		}
		t.immediate(immediateOps[name], register(dx), value)
	}
	if name == "nor" {
		t.immediate(opXor, register(dx), 0xffffffff)
	}
	if condition := map[string]int{"slt": ifLess, "slti": ifLess, "sltu": ifBelow, "sltiu": ifBelow}[name]; condition != 0 {
		t.integer(twoByte|0x90|condition, 0, register(dx))
		t.integer(opZeroByte, dx, register(dx))
	}
	return result
}

func (t *body) load(name string) {
	switch name {
	case "lb":
		t.integer(opSignByte, dx, t.accessed)
	case "lbu":
		t.integer(opZeroByte, dx, t.accessed)
	case "lh", "lhu":
		t.integer(opZeroHalf, dx, t.accessed)
		t.swapBytes(dx)
		t.shift(map[string]byte{"lh": shiftSigned, "lhu": shiftRight}[name], dx, 16)
	default:
		t.integer(opLoad, dx, t.accessed)
		t.swapBytes(dx)
	}
}

func (t *body) store(in *instruction) {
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

// branch links, and sets the host's flags or the chip's target. Where it leads is the block's affair.
func (t *body) branch(in *instruction, pc uint32) {
	if in.is(isa.ReadsRS) {
		t.integer(opLoad, ax, scalarAt(in.rs))
		if branchConditions[in.spec.Name] != 0 {
			t.integer(opCmp, ax, scalarAt(in.rt*uint8(bit(in.is(isa.ReadsRT)))))
		} else {
			t.immediate(opAnd, register(ax), addressMask)
			t.integer(opStore, ax, targetField)
		}
	}
	if link := map[string]uint8{"jal": 31, "bltzal": 31, "bgezal": 31, "jalr": in.rd}[in.spec.Name]; link != 0 {
		t.constant(scalarAt(link), (pc+8)&byteMask)
	}
}
