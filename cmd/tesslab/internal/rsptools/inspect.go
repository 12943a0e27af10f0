package rsptools

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"tesslab/rspemu"
)

const (
	registerCount    = 32
	defaultByteCount = "16"
)

// The COP0 registers of the DMA engine.
const (
	dmaLocal  = 0
	dmaRDRAM  = 1
	dmaLength = 2
	dmaFull   = 5
	dmaBusy   = 6
)

// inspect returns the value of a register, or of a place in DMEM and a count of bytes.
func (t Target) inspect(what []string) (string, error) {
	if len(what) == 0 {
		return "", errors.New("name a register or a place in DMEM")
	}
	name := what[0]
	if plain, isRegister := t.Program.Register(name); isRegister {
		name = plain
	}
	if value, found := registerText(t.Chip, name); found {
		return value, nil
	}
	return t.memoryText(name, cmp.Or(strings.Join(what[1:], ""), defaultByteCount))
}

func registerText(chip *rspemu.RSP, name string) (text string, found bool) {
	if n, found := registerNumber(name, "$v"); found {
		var signed [len(chip.V[n])]int16
		for i, lane := range chip.V[n] {
			signed[i] = int16(lane)
		}
		return fmt.Sprintf("%04x %d", chip.V[n], signed), true
	}
	if n, found := registerNumber(name, "$c"); found {
		return fmt.Sprintf("%#x", chip.Control(n)), true
	}
	if n, found := registerNumber(name, "$"); found {
		return fmt.Sprintf("%#08x %d", chip.R[n], int32(chip.R[n])), true
	}

	switch name {
	case "acc":
		return fmt.Sprintf("high %04x mid %04x low %04x", chip.AccHigh, chip.AccMid, chip.AccLow), true
	case "flags", "$f0", "$f1", "$f2":
		return fmt.Sprintf("vco %04x vcc %04x vce %02x", chip.VCO, chip.VCC, chip.VCE), true
	case "dma":
		return fmt.Sprintf("local %#x rdram %#x length %#x full %d busy %d",
			chip.Control(dmaLocal), chip.Control(dmaRDRAM), chip.Control(dmaLength),
			chip.Control(dmaFull), chip.Control(dmaBusy)), true
	}
	return "", false
}

func registerNumber(name, prefix string) (n int, found bool) {
	digits, found := strings.CutPrefix(name, prefix)
	n, err := strconv.Atoi(digits)
	return n, found && err == nil && n >= 0 && n < registerCount
}

func (t Target) memoryText(place, size string) (string, error) {
	address, err := t.number(place, 0, rspemu.MemorySize-1)
	if err != nil {
		return "", err
	}
	count, err := t.number(size, 0, rspemu.MemorySize)
	if err != nil {
		return "", err
	}
	end := min(address+count, rspemu.MemorySize)
	return fmt.Sprintf("% x", t.Chip.DMEM[address:end]), nil
}

// number reads an expression that must be from low to high.
func (t Target) number(text string, low, high int64) (uint32, error) {
	value, err := t.Program.Value(text)
	if err != nil {
		return 0, err
	}
	if value < low || value > high {
		return 0, fmt.Errorf("%s is not from %d to %d", text, low, high)
	}
	return uint32(value), nil
}
