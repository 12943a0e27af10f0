package asm

import (
	"fmt"
	"strings"

	"tesslab/rspemu/internal/isa"
)

// Disassemble returns the source of the word at an address. Assembling that there gives the word
// back: one that is no instruction, or has stray bits, comes as .word.
func Disassemble(word uint32, address int) string {
	if word == 0 {
		return "nop"
	}

	spec := isa.Decode(word)
	fixedBits := word
	var operands []string
	for _, kind := range spec.Operands {
		operands = append(operands, operandText(spec, kind, word, address))
		fixedBits &^= kind.Mask()
	}
	if fixedBits != spec.Bits {
		return fmt.Sprintf(".word 0x%08x", word)
	}
	return strings.TrimSpace(fmt.Sprintf("%-5s %s", spec.Name, strings.Join(operands, ", ")))
}

func operandText(spec *isa.Spec, kind isa.Operand, word uint32, address int) string {
	value := isa.Field(kind.Mask()).Get(word) // valid only if the operand has one field
	immediate := isa.FieldImmediate.Signed(word)
	switch kind {
	case isa.RS, isa.RT, isa.RD:
		return fmt.Sprint(scalar, value)
	case isa.VD, isa.VS:
		return fmt.Sprint(vector, value)
	case isa.Control:
		return fmt.Sprint(control, value)
	case isa.Flags:
		if int(value) < len(flagNames) {
			return flagNames[value]
		}
		return fmt.Sprint(flags, value)
	case isa.Shift:
		return fmt.Sprint(value)
	case isa.Signed:
		return fmt.Sprint(immediate)
	case isa.Unsigned:
		return fmt.Sprintf("%#x", value)
	case isa.Branch:
		delaySlot := address + wordSize
		return fmt.Sprintf("%#03x", delaySlot+wordSize*immediate)
	case isa.Jump:
		return fmt.Sprintf("%#03x", wordSize*value)
	case isa.Address:
		return fmt.Sprintf("%d($%d)", immediate, isa.FieldRS.Get(word))
	case isa.VectorAddress:
		offset := isa.FieldVectorOffset.Signed(word) * spec.Scale
		return fmt.Sprintf("%d($%d)", offset, isa.FieldRS.Get(word))
	case isa.VDLane:
		return fmt.Sprintf("$v%d[%d]", isa.FieldSA.Get(word), isa.FieldRD.Get(word))
	case isa.VTByte:
		return fmt.Sprintf("$v%d[%d]", isa.FieldRT.Get(word), isa.FieldByte.Get(word))
	case isa.VRDByte:
		return fmt.Sprintf("$v%d[%d]", isa.FieldRD.Get(word), isa.FieldByte.Get(word))
	default: // isa.VT
		return fmt.Sprintf("$v%d%s", isa.FieldRT.Get(word), selectorText(isa.FieldSelector.Get(word)))
	}
}

func selectorText(selector uint32) string {
	switch {
	case selector == 0:
		return ""
	case selector < firstLaneSelector:
		return "[" + selectors[selector] + "]"
	}
	return fmt.Sprintf("[%d]", selector-firstLaneSelector)
}
