package rsptools

import (
	"bytes"
	"debug/elf"
	"errors"
	"fmt"
	"slices"

	"tesslab/rspemu"
	"tesslab/rspemu/asm"
)

// Section is an ELF's code for one range of IMEM. Sections that share a range are overlays.
type Section struct {
	Name    string
	Address uint32
	Code    []byte
	Labels  map[string]asm.Label
}

// IsELF reports whether data starts with the ELF magic number.
func IsELF(data []byte) bool { return bytes.HasPrefix(data, []byte(elf.ELFMAG)) }

// LoadELF fills the chip, and has it start at the entry point. Of sections that overlap in IMEM or DMEM, the first is
// loaded. A section with a separate load address in RDRAM is also copied there, for overlays.
func (t *Target) LoadELF(data []byte) error {
	file, err := elf.NewFile(bytes.NewReader(data))
	if err != nil {
		return fmt.Errorf("it is a broken ELF: %w", err)
	}
	if file.Machine != elf.EM_MIPS || file.Class != elf.ELFCLASS32 || file.Data != elf.ELFDATA2MSB {
		return fmt.Errorf("it is an ELF for %s, %s, %s, and not 32-bit big-endian MIPS",
			file.Machine, file.Class, file.Data)
	}
	symbols, _ := file.Symbols() // it may be stripped
	t.Program = &asm.Program{Symbols: map[string]int64{}, Labels: map[string]asm.Label{}}

	loader := elfLoader{Target: t, file: file, symbols: symbols}
	for index, section := range file.Sections {
		if err := loader.load(section, elf.SectionIndex(index)); err != nil {
			return fmt.Errorf("section %s: %w", section.Name, err)
		}
	}
	if t.Sections == nil {
		return errors.New("the ELF has no code")
	}

	start := uint32(file.Entry) % rspemu.MemorySize
	if !slices.ContainsFunc(t.Sections, func(s Section) bool { return s.has(start) }) {
		start = t.Sections[0].Address
	}
	t.Chip.Start(start)
	return nil
}

func (s *Section) has(address uint32) bool { return address-s.Address < uint32(len(s.Code)) }

// elfLoader copies an ELF's sections into a Target, and tracks which bytes of IMEM and DMEM are filled.
type elfLoader struct {
	*Target
	file           *elf.File
	symbols        []elf.Symbol
	inIMEM, inDMEM [rspemu.MemorySize]bool
}

func (l *elfLoader) load(section *elf.Section, index elf.SectionIndex) error {
	if l.needsLinking(section) {
		return errors.New("it has relocations; link the object first, with ld")
	}
	isOfProgram := section.Type == elf.SHT_PROGBITS || section.Type == elf.SHT_NOBITS
	if !isOfProgram || section.Flags&elf.SHF_ALLOC == 0 || section.Size == 0 {
		return nil
	}
	address := uint32(section.Addr % rspemu.MemorySize)
	if section.Size > uint64(rspemu.MemorySize-address) {
		return fmt.Errorf("its %d bytes at %#x run past the end of a memory of 4 KB", section.Size, section.Addr)
	}
	isCode := section.Flags&elf.SHF_EXECINSTR != 0
	labels := l.addSymbols(index, isCode)
	if section.Type == elf.SHT_NOBITS {
		return nil
	}
	content, err := section.Data()
	if err != nil {
		return err
	}

	memory, taken := l.Chip.DMEM[:], l.inDMEM[:]
	if isCode {
		memory, taken = l.Chip.IMEM[:], l.inIMEM[:]
		l.Sections = append(l.Sections, Section{Name: section.Name, Address: address, Code: content, Labels: labels})
	}
	taken = taken[address:][:len(content)]
	if !slices.Contains(taken, true) {
		copy(memory[address:], content)
		copy(taken, slices.Repeat([]bool{true}, len(taken)))
	}
	l.putInRDRAM(section, content)
	return nil
}

func (l *elfLoader) needsLinking(section *elf.Section) bool {
	isRelocations := section.Type == elf.SHT_REL || section.Type == elf.SHT_RELA
	if l.file.Type != elf.ET_REL || !isRelocations || int(section.Info) >= len(l.file.Sections) {
		return false
	}
	return l.file.Sections[section.Info].Flags&elf.SHF_ALLOC != 0
}

func (l *elfLoader) addSymbols(section elf.SectionIndex, isCode bool) map[string]asm.Label {
	labels := map[string]asm.Label{}
	for _, symbol := range l.symbols {
		if symbol.Section != section || symbol.Name == "" || elf.ST_TYPE(symbol.Info) == elf.STT_SECTION {
			continue
		}
		label := asm.Label{Address: int(symbol.Value % rspemu.MemorySize), Data: !isCode}
		labels[symbol.Name] = label
		l.Program.Symbols[symbol.Name] = int64(label.Address)
	}
	return labels
}

func (l *elfLoader) putInRDRAM(section *elf.Section, content []byte) {
	const physical = 1<<29 - 1
	for _, segment := range l.file.Progs {
		offset := section.Offset - segment.Off
		if segment.Type != elf.PT_LOAD || offset >= segment.Filesz || segment.Paddr == segment.Vaddr {
			continue
		}
		if at := (segment.Paddr + offset) & physical; at < uint64(len(l.Chip.RDRAM)) {
			copy(l.Chip.RDRAM[at:], content)
		}
	}
}
