package asm

import (
	"errors"
	"fmt"
)

func (p *pass) label(name string) {
	if _, taken := p.Symbols[name]; taken {
		p.fail(fmt.Errorf("%s is defined twice", name))
		return
	}
	p.Symbols[name] = int64(p.here())
	p.Labels[name] = Label{Address: p.here(), Data: p.inData, InMacro: len(p.calls) > 0}
}

func (p *pass) define(name string, value int64) {
	if _, isLabel := p.Labels[name]; isLabel || !namePattern.MatchString(name) {
		p.fail(fmt.Errorf("%q is a label or no name, so it cannot be a symbol", name))
		return
	}
	p.Symbols[name] = value
}

var operandCounts = map[string]int{
	".text": 0, ".data": 0,
	".unname": 1, ".space": 1, ".align": 1, ".org": 1,
	".name": 2, ".symbol": 2,
}

func (p *pass) directive(word string, operands []string) {
	if want, fixed := operandCounts[word]; fixed && len(operands) != want {
		p.fail(fmt.Errorf("%s takes %d operands, not %d", word, want, len(operands)))
		return
	}

	here := int64(p.here())
	switch word {
	case ".text", ".data":
		p.inData = word == ".data"
	case ".ent", ".end": // they only mark a routine for the reader
	case ".symbol":
		p.define(operands[0], p.value(operands[1]))
	case ".name":
		p.nameRegister(operands[0], operands[1])
	case ".unname":
		delete(p.Registers, operands[0])
	case ".byte":
		p.emitValues(operands, 1, "a byte")
	case ".half":
		p.emitValues(operands, 2, "a half")
	case ".word":
		p.emitValues(operands, wordSize, "a word")
	case ".space":
		p.pad(p.number(operands[0], 0, memorySize-here, "the size"))
	case ".align":
		boundary := p.number(operands[0], 1, memorySize, "the alignment in bytes")
		padding := (boundary - here%boundary) % boundary
		p.pad(min(padding, memorySize-here+1)) // one byte too many is enough to fail
	case ".org":
		p.pad(p.number(operands[0], here, memorySize, "the address") - here)
	case ".endm", ".endr", ".endif", ".else":
		p.fail(fmt.Errorf("%s closes nothing", word))
	default:
		p.fail(fmt.Errorf("there is no directive %s", word))
	}
}

func (p *pass) nameRegister(name, register string) {
	kind, number, found := p.lookUpRegister(register)
	if !found || !namePattern.MatchString(name) {
		p.fail(errors.New(".name takes a name, then a register"))
		return
	}
	p.Registers[name] = fmt.Sprint(kind, number)
}

// emitValues takes each value as signed or as unsigned, whichever fits.
func (p *pass) emitValues(operands []string, size int, what string) {
	span := int64(1) << (8 * size)
	for _, operand := range operands {
		p.emit(p.number(operand, -span/2, span-1, what), size)
	}
}

func (p *pass) pad(count int64) {
	p.work += int(count) / paddingBytesPerWork
	for range count {
		p.emit(0, 1)
	}
}
