// Package isa is the one table of RSP instructions that drives the assembler, the disassembler
// and the emulator's decoder.
package isa

// Operand is a field of an instruction, as source text shows it.
type Operand uint8

// The kinds of operand.
const (
	RS Operand = iota
	RT
	RD
	Shift
	Signed
	Unsigned
	Branch        // an address, held relative to the delay slot
	Jump          // an address
	Address       // offset(rs)
	VectorAddress // offset(rs), the offset held in units of Spec.Scale
	Control       // a COP0 register, in rd
	Flags         // a flag register, in rd
	VD
	VS
	VT      // with a selector
	VDLane  // vd[lane], the lane in the vs field
	VTByte  // vt[byte] of a load or store
	VRDByte // rd[byte] of a COP2 move
)

// Trait is what the pipeline needs to know of an instruction.
type Trait uint32

// The traits. A COP0 or COP2 move is both a Load and a Store.
const (
	Vector Trait = 1 << iota
	Branches
	Load
	Store
	ReadsRS
	ReadsRT
	LoadsRT // writes rt late
	ReadsVS
	ReadsVT
	WritesVD
	WritesVT
	WritesVS
	WholeGroup // vt stands for its aligned group of eight
	UsesVCO
	UsesVCC
	UsesVCE
	ReadsFlags // the register that rd names
	WritesFlags
	FalseVS // the issue logic takes the vs field for a register
)

// Spec is one instruction.
type Spec struct {
	Name     string
	Bits     uint32 // with every operand zero
	Operands []Operand
	Traits   Trait
	Scale    int // the unit of a vector load's or store's offset, in bytes; else 0
}

// Unassigned encodings: those under SPECIAL shift, and the rest do nothing.
var (
	ReservedSpecial = &Spec{Name: "reserved_special"}
	Reserved        = &Spec{Name: "reserved"}
)

// minorBits is the room in a key for the code that tells apart the instructions of one opcode.
const minorBits = 7

// key has the bits that tell one instruction from another.
func key(word uint32) uint32 {
	const afterMoves = 64
	var minor uint32
	switch opcode := word & uint32(FieldOpcode); {
	case opcode == special:
		minor = FieldFunction.Get(word)
	case opcode == regimm:
		minor = FieldRT.Get(word)
	case opcode == cop2 && word&vectorOperation != 0:
		minor = afterMoves + FieldFunction.Get(word)
	case opcode == cop0, opcode == cop2:
		minor = FieldRS.Get(word)
	case opcode == lwc2, opcode == swc2:
		minor = FieldRD.Get(word)
	}
	return FieldOpcode.Get(word)<<minorBits | minor
}

var byKey = func() (specs [opcodeCount << minorBits]*Spec) {
	for _, spec := range Table {
		specs[key(spec.Bits)] = spec
	}
	return specs
}()

// Decode returns what the chip takes a word for. It ignores unused fields.
func Decode(word uint32) *Spec {
	if spec := byKey[key(word)]; spec != nil {
		return spec
	}
	if word&uint32(FieldOpcode) == special {
		return ReservedSpecial
	}
	return Reserved
}
