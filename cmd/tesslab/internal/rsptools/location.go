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

// sourceLocation is the label, source line and disassembly of the instruction now at an IMEM address.
type sourceLocation struct {
	overlay string   // "" for the program as it was loaded
	symbol  string   // the nearest label at or before the address
	labels  []string // the labels at exactly this address
	source  string   // file:line, or symbol+offset
	text    string   // the disassembly, then the source
}

func (t Target) wordAt(address uint32) uint32 { return binary.BigEndian.Uint32(t.Chip.IMEM[address:]) }

func (t Target) describe(address uint32) string { return t.locationOf(address).text }

func (t Target) locationOf(address uint32) sourceLocation {
	overlay, labels, isOfSource := t.codeAt(address)
	p := sourceLocation{overlay: overlay, source: fmt.Sprintf("%#03x", address)}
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

// codeAt finds which overlay is at an address: by comparing IMEM with the ELF's sections, or else by where in RDRAM
// the code came from.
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

// overlayOffset is an instruction's offset in the contiguous block of code that DMA brought it in with.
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
