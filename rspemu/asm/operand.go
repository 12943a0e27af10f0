package asm

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"tesslab/rspemu/internal/isa"
)

var (
	addressPattern = regexp.MustCompile(`^(.*?)\( ?(\$?\w+) ?\)$`)
	elementPattern = regexp.MustCompile(`^(.*?) ?\[(.*)\]$`)
	groupPattern   = regexp.MustCompile(`^\d[wqh]$`)
)

// operand returns the bits that an operand adds to its instruction.
func (p *pass) operand(spec *isa.Spec, kind isa.Operand, text string) uint32 {
	field := isa.Field(kind.Mask()) // valid only if the operand has one field
	switch kind {
	case isa.RS, isa.RT, isa.RD:
		return field.Put(p.register(scalar, text))
	case isa.VD, isa.VS:
		return field.Put(p.register(vector, text))
	case isa.Control:
		return field.Put(p.register(control, text))
	case isa.Flags:
		return field.Put(p.register(flags, text))
	case isa.Shift:
		return p.unsigned(field, text, "a shift")
	case isa.Unsigned:
		return p.unsigned(field, text, "the constant")
	case isa.Signed:
		return field.Put(uint32(p.number(text, math.MinInt16, math.MaxInt16, "the constant")))
	case isa.Branch:
		delaySlot := int64(p.here() + wordSize)
		return p.offset(field, p.value(text)-delaySlot, wordSize, "the distance to "+text)
	case isa.Jump:
		return field.Put(p.scaled(p.value(text), wordSize, 0, largest(field), "the address "+text))
	case isa.Address:
		return p.address(isa.FieldImmediate, 1, text)
	case isa.VectorAddress:
		return p.address(isa.FieldVectorOffset, int64(spec.Scale), text)
	default:
		return p.vectorWithElement(kind, text)
	}
}

func largest(field isa.Field) int64 { return int64(field.Get(math.MaxUint32)) }

func (p *pass) unsigned(field isa.Field, text, what string) uint32 {
	return field.Put(uint32(p.number(text, 0, largest(field), what)))
}

// offset puts a signed number of units in a field.
func (p *pass) offset(field isa.Field, bytes, unit int64, what string) uint32 {
	high := largest(field) / 2
	return field.Put(p.scaled(bytes, unit, -high-1, high, what))
}

// scaled returns a value in units, of which it must have a whole number from low to high.
func (p *pass) scaled(value, unit, low, high int64, what string) uint32 {
	low *= unit
	high *= unit
	if value%unit != 0 || value < low || value > high {
		p.fail(fmt.Errorf("%s must be a multiple of %d from %d to %d, and is %d", what, unit, low, high, value))
	}
	return uint32(value / unit)
}

// address reads OFFSET(BASE), where either may be left out.
func (p *pass) address(offsetField isa.Field, unit int64, text string) uint32 {
	var base uint32
	offset := text
	if match := addressPattern.FindStringSubmatch(text); match != nil {
		offset = cmp.Or(match[1], "0")
		base = p.register(scalar, match[2])
	}
	return isa.FieldRS.Put(base) | p.offset(offsetField, p.value(offset), unit, "the offset")
}

// vectorWithElement reads REGISTER[ELEMENT], where the element may be left out.
func (p *pass) vectorWithElement(kind isa.Operand, text string) uint32 {
	var element string
	name := text
	if match := elementPattern.FindStringSubmatch(text); match != nil {
		name = match[1]
		element = strings.TrimSpace(match[2])
	}

	register := p.register(vector, name)
	index := cmp.Or(element, "0")
	switch kind {
	case isa.VDLane:
		return isa.FieldSA.Put(register) | p.unsigned(isa.FieldRD, index, "the lane field")
	case isa.VTByte:
		return isa.FieldRT.Put(register) | p.unsigned(isa.FieldByte, index, "the byte")
	case isa.VRDByte:
		return isa.FieldRD.Put(register) | p.unsigned(isa.FieldByte, index, "the byte")
	default: // isa.VT
		return isa.FieldRT.Put(register) | isa.FieldSelector.Put(p.selector(element))
	}
}

const (
	firstLaneSelector = 8
	lastLane          = 7
)

// selectors are the names of the element field's values below firstLaneSelector.
var selectors = []string{"0w", "1w", "0q", "1q", "0h", "1h", "2h", "3h"}

func (p *pass) selector(element string) uint32 {
	if element == "" {
		return 0
	}
	if named := slices.Index(selectors, strings.ToLower(element)); named >= 0 {
		return uint32(named)
	}
	if groupPattern.MatchString(element) {
		p.fail(fmt.Errorf("there is no selector [%s]", element))
	}
	return firstLaneSelector + uint32(p.number(element, 0, lastLane, "the lane"))
}
