package rspemu

import (
	"encoding/binary"
	"maps"

	"tesslab/rspemu/internal/isa"
)

const (
	wordSize    = 4
	words       = MemorySize / wordSize
	addressMask = MemorySize - wordSize
	byteMask    = MemorySize - 1
)

func nextAddress(pc uint32) uint32 { return (pc + wordSize) & addressMask }

// An operation executes one decoded instruction in the interpreter.
type operation func(*RSP, *instruction)

// instruction is a decoded word of IMEM.
type instruction struct {
	execute operation
	spec    *isa.Spec
	// A vector operation's vt, vs and vd are rt, rd and sa.
	rs, rt, rd, sa uint8
	element        uint8
	alone          unpairedReason
	immediate      uint32 // sign-extended; for a vector load or store, in bytes
	uses, pair     usage  // pair is the usage when it issues with the next instruction
}

// program caches the decoded instructions of IMEM.
type program struct {
	from    [MemorySize]byte
	code    [words]instruction
	version int // counts the changes, from 1
}

// decodeIMEM brings the program up to date with the words of IMEM that have changed.
func (m *RSP) decodeIMEM() {
	p := &m.program
	if p.version > 0 && p.from == m.IMEM {
		return
	}

	var changed [words]bool
	for i := range p.code {
		word := binary.BigEndian.Uint32(m.IMEM[wordSize*i:])
		changed[i] = p.version == 0 || word != binary.BigEndian.Uint32(p.from[wordSize*i:])
		if changed[i] {
			p.code[i] = decode(word)
		}
	}

	for i := range p.code {
		next := (i + 1) % words
		if changed[i] || changed[next] {
			first, second := &p.code[i], &p.code[next]
			first.alone = pairing(first, second)
			first.pair.needs = first.uses.needs | second.uses.needs
			first.pair.holds = first.uses.holds | second.uses.holds
		}
	}

	p.from = m.IMEM
	p.version++
}

func decode(word uint32) instruction {
	spec := isa.Decode(word)
	in := instruction{
		execute:   operations[spec.Name],
		spec:      spec,
		rs:        uint8(isa.FieldRS.Get(word)),
		rt:        uint8(isa.FieldRT.Get(word)),
		rd:        uint8(isa.FieldRD.Get(word)),
		sa:        uint8(isa.FieldSA.Get(word)),
		element:   uint8(isa.FieldByte.Get(word)),
		immediate: uint32(isa.FieldImmediate.Signed(word)),
	}
	if in.is(isa.Vector) {
		in.element = uint8(isa.FieldSelector.Get(word))
	}
	if spec.Scale != 0 {
		in.immediate = uint32(isa.FieldVectorOffset.Signed(word) * spec.Scale)
	}
	in.uses = usage{needs: in.needs(), holds: in.holds()}
	return in
}

func (in *instruction) needs() resources {
	vectors := in.touches(isa.ReadsVS, in.rd) | in.touches(isa.ReadsVT, in.rt)
	scalars := in.touches(isa.ReadsRS, in.rs) | in.touches(isa.ReadsRT, in.rt)
	needs := vectors | (scalars<<firstScalar)&scalarRegisters
	if in.is(isa.Store) {
		needs |= memoryPort
	}
	return needs
}

func (in *instruction) holds() resources {
	vectors := in.touches(isa.WritesVD, in.sa) | in.touches(isa.WritesVT, in.rt) | in.touches(isa.WritesVS, in.rd)
	holds := vectors | in.touches(isa.LoadsRT, in.rt)<<firstScalar
	if in.is(isa.Load) {
		holds |= memoryPort
	}
	return holds
}

// touches returns the register's bit if the instruction has the trait.
func (in *instruction) touches(trait isa.Trait, register uint8) resources {
	const groupOfEight = 0xff
	switch {
	case !in.is(trait):
		return 0
	case in.is(isa.WholeGroup) && trait&(isa.ReadsVT|isa.WritesVT) != 0:
		return groupOfEight << (register &^ 7)
	}
	return 1 << register
}

func (in *instruction) is(trait isa.Trait) bool { return in.spec.Traits&trait != 0 }

// operations maps each mnemonic to the function that executes it.
var operations = map[string]operation{}

func define(meanings map[string]operation) { maps.Copy(operations, meanings) }

func nothing(*RSP, *instruction) {}
