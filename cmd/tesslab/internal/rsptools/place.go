package rsptools

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"tesslab/rspemu/asm"
)

// place is what is known of the instruction that is now at an address.
type place struct {
	overlay string   // "" for the program as it was loaded
	symbol  string   // the last label up to here
	labels  []string // right here
	source  string   // its line, or its offset from the symbol
	text    string   // as the chip sees it, and as it was written
}

func (t Target) wordAt(address uint32) uint32 { return binary.BigEndian.Uint32(t.Chip.IMEM[address:]) }

func (t Target) describe(address uint32) string { return t.placeOf(address).text }

func (t Target) placeOf(address uint32) place {
	overlay, labels, isOfSource := t.codeAt(address)
	p := place{overlay: overlay, source: fmt.Sprintf("%#03x", address)}
	nearest := -1
	for _, name := range slices.Sorted(maps.Keys(labels)) {
		label := labels[name]
		if label.Data || label.Address > int(address) {
			continue
		}
		if label.Address == int(address) {
			p.labels = append(p.labels, name)
		}
		if label.Address >= nearest && !label.InMacro {
			nearest = label.Address
			p.symbol = name
		}
	}

	p.text = asm.Disassemble(t.wordAt(address), int(address))
	switch {
	case isOfSource:
		line := t.Program.Lines[address/wordSize]
		p.source = fmt.Sprintf("%s:%d", filepath.Base(line.File), line.Number)
		p.text = fmt.Sprintf("%-34s # %s  %s", p.text, p.source, line.Text)
	case p.symbol != "":
		p.source = fmt.Sprintf("%s+%d", p.symbol, int(address)-nearest)
		p.text = fmt.Sprintf("%-34s # %s", p.text, p.source)
	}
	return p
}

// codeAt tells by IMEM's content, and else by where DMA brought it from, which code is at an address.
func (t Target) codeAt(address uint32) (overlay string, labels map[string]asm.Label, isOfSource bool) {
	isLoaded := func(code []byte, at uint32) bool { return bytes.HasPrefix(t.Chip.IMEM[at:], code) }
	rdram, brought := t.Chip.Origin(address)
	for _, section := range t.Sections {
		if section.has(address) && (!brought || isLoaded(section.Code, section.Address)) {
			return section.Name, section.Labels, false
		}
	}
	if brought {
		return fmt.Sprintf("RDRAM %#x", int64(rdram)-int64(t.overlayOffset(address, rdram))), nil, false
	}
	index := int(address / wordSize)
	return "", t.Program.Labels, index < len(t.Program.Lines) && t.Program.Lines[index].File != ""
}

// overlayOffset is how far an instruction lies into a run of IMEM that is also a run of RDRAM.
func (t Target) overlayOffset(address, rdram uint32) (offset uint32) {
	for offset < address {
		before, brought := t.Chip.Origin(address - offset - wordSize)
		if !brought || before != rdram-offset-wordSize {
			break
		}
		offset += wordSize
	}
	return offset
}
