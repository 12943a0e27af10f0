package asm

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"tesslab/internal/base/suggest"
	"tesslab/rspemu/internal/isa"
)

var specs = func() map[string]*isa.Spec {
	byName := map[string]*isa.Spec{}
	for _, spec := range isa.Table {
		byName[spec.Name] = spec
	}
	return byName
}()

// shorthands give the real instruction, with %s for each operand.
var shorthands = map[string]string{
	"nop":  "sll $0,$0,0",
	"move": "or %s,%s,$0",
	"b":    "beq $0,$0,%s",
	"beqz": "beq %s,$0,%s",
	"bnez": "bne %s,$0,%s",
	"la":   "ori %s,$0,%s",
}

func (p *pass) instruction(name string, operands []string) {
	if p.inData || p.here()%wordSize != 0 {
		p.fail(errors.New("an instruction belongs in .text, on a multiple of 4 bytes"))
		return
	}

	form, isShorthand := shorthands[name]
	switch {
	case isShorthand && strings.Count(form, "%s") == len(operands):
		for _, operand := range operands {
			form = strings.Replace(form, "%s", operand, 1)
		}
		p.encode(split(form))
	case name == "li" && len(operands) == 2:
		value := p.number(operands[1], math.MinInt32, math.MaxUint32, "the value")
		p.loadImmediate(operands[0], value)
	case isShorthand || name == "li":
		p.fail(fmt.Errorf("%s cannot take %d operands", name, len(operands)))
	case name == "jalr" && len(operands) == 1:
		p.encode(name, []string{"$31", operands[0]})
	default:
		p.encode(name, operands)
	}
}

// encode emits one of the chip's own instructions.
func (p *pass) encode(name string, operands []string) {
	spec := specs[name]
	if spec == nil {
		p.failUnknown(name)
		return
	}

	word := spec.Bits
	bareNoOp := len(operands) == 0 && (name == "vnop" || name == "vnull")
	if len(operands) == len(spec.Operands) {
		for i, text := range operands {
			word |= p.operand(spec, spec.Operands[i], text)
		}
	} else if !bareNoOp {
		p.fail(fmt.Errorf("%s takes %d operands, not %d", name, len(spec.Operands), len(operands)))
	}
	p.emit(int64(word), wordSize)
}

func (p *pass) failUnknown(name string) {
	if p.err != nil { // only the first error is kept, and looking for a near name is slow
		return
	}
	known := slices.Concat(
		slices.Sorted(maps.Keys(specs)),
		slices.Sorted(maps.Keys(shorthands)),
		slices.Sorted(maps.Keys(p.macros)),
	)
	p.fail(fmt.Errorf("there is no instruction or macro %.40q%s", name, suggest.Hint(name, known)))
}

func (p *pass) loadImmediate(register string, value int64) {
	switch {
	case value == int64(int16(value)):
		p.instruction("addiu", []string{register, "$0", fmt.Sprint(value)})
	case value == int64(uint16(value)):
		p.instruction("ori", []string{register, "$0", fmt.Sprint(value)})
	default:
		p.instruction("lui", []string{register, fmt.Sprint(uint16(value >> 16))})
		p.instruction("ori", []string{register, register, fmt.Sprint(uint16(value))})
	}
}
