package isa

import (
	"slices"
	"strings"
)

// Table has every instruction.
var Table = slices.Concat(scalarInstructions(), moves(), vectorTransfers(), vectorOperations())

// The opcodes that several instructions share, in their place in the word.
const (
	special = 0x00 << 26
	regimm  = 0x01 << 26
	cop0    = 0x10 << 26
	cop2    = 0x12 << 26
	lwc2    = 0x32 << 26
	swc2    = 0x3a << 26

	vectorOperation = 1 << 25 // under cop2, as against a move
	opcodeCount     = 64
)

// encoding is a set of instructions that have the same fixed bits, and a code each in one field.
type encoding struct {
	fixed uint32
	field Field
}

// family returns instructions whose codes count up from first; "-" skips a code.
func (e encoding) family(first uint32, names string, traits Trait, operands ...Operand) (specs []*Spec) {
	for i, name := range strings.Fields(names) {
		if name != "-" {
			bits := e.fixed | e.field.Put(first+uint32(i))
			specs = append(specs, &Spec{Name: name, Bits: bits, Operands: operands, Traits: traits})
		}
	}
	return specs
}

func scalarInstructions() []*Spec {
	byOpcode := encoding{field: FieldOpcode}
	byFunction := encoding{fixed: special, field: FieldFunction}
	byRT := encoding{fixed: regimm, field: FieldRT}
	return slices.Concat(
		byFunction.family(0x00, "sll - srl sra", ReadsRT, RD, RT, Shift),
		byFunction.family(0x04, "sllv - srlv srav", ReadsRS|ReadsRT, RD, RT, RS),
		byFunction.family(0x08, "jr", Branches|ReadsRS, RS),
		byFunction.family(0x09, "jalr", Branches|ReadsRS, RD, RS),
		byFunction.family(0x0d, "break", Branches),
		byFunction.family(0x20, "add addu sub subu and or xor nor - - slt sltu", ReadsRS|ReadsRT, RD, RS, RT),
		byRT.family(0x00, "bltz bgez", Branches|ReadsRS, RS, Branch),
		byRT.family(0x10, "bltzal bgezal", Branches|ReadsRS, RS, Branch),
		byOpcode.family(0x02, "j jal", Branches, Jump),
		byOpcode.family(0x04, "beq bne", Branches|ReadsRS|ReadsRT, RS, RT, Branch),
		byOpcode.family(0x06, "blez bgtz", Branches|ReadsRS, RS, Branch),
		byOpcode.family(0x08, "addi addiu slti sltiu", ReadsRS, RT, RS, Signed),
		byOpcode.family(0x0c, "andi ori xori", ReadsRS, RT, RS, Unsigned),
		byOpcode.family(0x0f, "lui", 0, RT, Unsigned),
		byOpcode.family(0x20, "lb lh - lw lbu lhu - lwu", Load|ReadsRS|LoadsRT, RT, Address),
		byOpcode.family(0x28, "sb sh - sw", Store|ReadsRS|ReadsRT, RT, Address),
	)
}

func moves() []*Spec {
	const move = Load | Store
	control := encoding{fixed: cop0, field: FieldRS}
	vector := encoding{fixed: cop2, field: FieldRS}
	return slices.Concat(
		control.family(0, "mfc0", move|LoadsRT, RT, Control),
		control.family(4, "mtc0", move|ReadsRT, RT, Control),
		vector.family(0, "mfc2", move|LoadsRT|ReadsVS, RT, VRDByte),
		vector.family(2, "cfc2", move|LoadsRT|ReadsFlags, RT, Flags),
		vector.family(4, "mtc2", move|ReadsRT|WritesVS, RT, VRDByte),
		vector.family(6, "ctc2", move|ReadsRT|WritesFlags, RT, Flags),
	)
}

// transferScales go by the middle letter of the mnemonic.
var transferScales = map[byte]int{
	'b': 1, 's': 2, 'l': 4, 'd': 8, 'q': 16, 'r': 16, 'p': 8, 'u': 8, 'h': 16, 'f': 16, 'w': 16, 't': 16,
}

func vectorTransfers() []*Spec {
	const load = Load | ReadsRS | WritesVT
	const store = Store | ReadsRS | ReadsVT
	loads := encoding{fixed: lwc2, field: FieldRD}
	stores := encoding{fixed: swc2, field: FieldRD}
	specs := slices.Concat(
		loads.family(0, "lbv lsv llv ldv lqv lrv lpv luv lhv lfv", load, VTByte, VectorAddress),
		loads.family(10, "lwv", 0, VTByte, VectorAddress),
		loads.family(11, "ltv", load|WholeGroup, VTByte, VectorAddress),
		stores.family(0, "sbv ssv slv sdv sqv srv spv suv shv sfv swv", store, VTByte, VectorAddress),
		stores.family(11, "stv", store|WholeGroup, VTByte, VectorAddress),
	)
	for _, spec := range specs {
		spec.Scale = transferScales[spec.Name[1]]
	}
	return specs
}

func vectorOperations() []*Spec {
	const plain = ReadsVS | ReadsVT | WritesVD
	byFunction := encoding{fixed: cop2 | vectorOperation, field: FieldFunction}
	family := func(first uint32, names string, traits Trait) []*Spec {
		return byFunction.family(first, names, Vector|traits, VD, VS, VT)
	}
	return slices.Concat(
		family(0x00, "vmulf vmulu - vmulq vmudl vmudm vmudn vmudh vmacf vmacu - - vmadl vmadm vmadn vmadh", plain),
		family(0x02, "vrndp - - - - - - - vrndn", ReadsVT|WritesVD),
		family(0x0b, "vmacq", WritesVD),
		family(0x10, "vadd vsub - vabs vaddc vsubc", plain|UsesVCO),
		family(0x12, "vsut - - - vaddb vsubb vaccb vsucb vsad vsac vsum - vres1e vres1f", 0),
		family(0x1d, "vsar", WritesVD),
		family(0x20, "vlt veq vne vge - - - vmrg", plain|UsesVCO|UsesVCC),
		family(0x24, "vcl vch vcr", plain|UsesVCO|UsesVCC|UsesVCE),
		family(0x28, "vand vnand vor vnor vxor vnxor", plain),
		family(0x2e, "vres2e vres2f - - - - - - - vnop vextt vextq vextn vres3b vinst vinsq vinsn vnull", 0),
		byFunction.family(0x30, "vrcp vrcpl vrcph vmov vrsq vrsql vrsqh", Vector|ReadsVT|WritesVD|FalseVS, VDLane, VT),
	)
}
