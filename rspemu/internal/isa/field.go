package isa

import "math/bits"

// Field is a run of bits in an instruction word, given as its mask.
type Field uint32

// The fields. A vector operation keeps vt, vs and vd in FieldRT, FieldRD and FieldSA.
const (
	FieldOpcode       Field = 63 << 26
	FieldRS           Field = 31 << 21
	FieldRT           Field = 31 << 16
	FieldRD           Field = 31 << 11
	FieldSA           Field = 31 << 6
	FieldFunction     Field = 63
	FieldImmediate    Field = 1<<16 - 1
	FieldTarget       Field = 1<<26 - 1
	FieldSelector     Field = 15 << 21 // the element of a vector operation
	FieldByte         Field = 15 << 7  // the element of a load, store or move
	FieldVectorOffset Field = 1<<7 - 1
)

func (f Field) shift() int { return bits.TrailingZeros32(uint32(f)) }

// Get returns the field's value in a word.
func (f Field) Get(word uint32) uint32 { return (word & uint32(f)) >> f.shift() }

// Signed returns the field's value as a two's complement number.
func (f Field) Signed(word uint32) int {
	above := bits.LeadingZeros32(uint32(f))
	return int(int32(word<<above) >> (above + f.shift()))
}

// Put returns a word that has the value, cut to fit, in this field.
func (f Field) Put(value uint32) uint32 { return (value << f.shift()) & uint32(f) }

var operandFields = [...]Field{
	RS:            FieldRS,
	RT:            FieldRT,
	RD:            FieldRD,
	Shift:         FieldSA,
	Signed:        FieldImmediate,
	Unsigned:      FieldImmediate,
	Branch:        FieldImmediate,
	Jump:          FieldTarget,
	Address:       FieldRS | FieldImmediate,
	VectorAddress: FieldRS | FieldVectorOffset,
	Control:       FieldRD,
	Flags:         FieldRD,
	VD:            FieldSA,
	VS:            FieldRD,
	VT:            FieldRT | FieldSelector,
	VDLane:        FieldSA | FieldRD,
	VTByte:        FieldRT | FieldByte,
	VRDByte:       FieldRD | FieldByte,
}

// Mask has the bits that an operand takes up.
func (o Operand) Mask() uint32 { return uint32(operandFields[o]) }
