package rom

import (
	"encoding/binary"
	"math/bits"

	"tesslab/rspemu/asm"
)

// The CPU reaches a physical address through KSEG0, which is cached, or KSEG1, which is not.
const cached, uncached = 0x80000000, 0xa0000000

const wordBytes = 4

// script is steps for player.mips, and the RDRAM that they use.
type script struct {
	ram      []byte // from address 0
	steps    []step
	interned map[string]uint32
}

// A step is one call in a script: the label of a routine in player.mips, and its three arguments.
type step struct {
	label string
	a, b  uint32
	c     uint32
}

const stepBytes = 4 * wordBytes

// reserve returns the address of data that may be changed. It is aligned for DMA.
func (s *script) reserve(data []byte) uint32 {
	const alignment = 8
	address := uint32(len(s.ram))
	s.ram = append(s.ram, data...)
	s.ram = append(s.ram, make([]byte, -len(data)&(alignment-1))...)
	return address
}

// intern returns the address of read-only data. Equal data is stored only once.
func (s *script) intern(data []byte) uint32 {
	if s.interned[string(data)] == 0 {
		s.interned[string(data)] = s.reserve(data)
	}
	return s.interned[string(data)]
}

func (s *script) do(label string) { s.steps = append(s.steps, step{label: label}) }

func (s *script) write(address, value uint32) {
	s.steps = append(s.steps, step{label: "write", a: uncached | address, b: value})
}

func (s *script) copyWord(to, from uint32) {
	s.steps = append(s.steps, step{label: "copy", a: uncached | to, b: uncached | from})
}

func (s *script) wait(address, mask, value uint32) {
	s.steps = append(s.steps, step{label: "wait", a: uncached | address, b: mask, c: value})
}

// check fails the test unless these bytes are at an address.
func (s *script) check(address uint32, want []byte) {
	const turn = 5
	var sum uint32
	for i := 0; i < len(want); i += wordBytes {
		sum = bits.RotateLeft32(sum, turn) + binary.BigEndian.Uint32(want[i:])
	}
	start := uncached | address
	s.steps = append(s.steps, step{label: "check", a: start, b: start + uint32(len(want)), c: sum})
}

func (s *script) digit(placeValue uint32) {
	s.steps = append(s.steps, step{label: "digit", a: placeValue})
}

// pick copies the chosen entry of a table. Their size is a power of two.
func (s *script) pick(to uint32, table []byte, entryBytes int) {
	shift := uint32(bits.TrailingZeros(uint(entryBytes)))
	s.steps = append(s.steps, step{label: "pick", a: uncached | to, b: uncached | s.intern(table), c: shift})
}

// finish returns all that is loaded at the entry address. After its last step, the script goes back to another.
func (s *script) finish(loop int) ([]byte, error) {
	start := uncached | uint32(len(s.ram))
	s.steps = append(s.steps, step{label: "jump", a: start + uint32(loop*stepBytes)})
	options := asm.Options{Symbols: map[string]int64{"SCRIPT": int64(start)}}
	player, err := options.Assemble("player.mips", sources.ReadFile)
	if err != nil {
		return nil, err
	}
	copy(s.ram[entry:DataAddress], player.IMEM)
	for _, each := range s.steps {
		for _, word := range []uint32{cached | entry + uint32(player.Symbols[each.label]), each.a, each.b, each.c} {
			s.ram = binary.BigEndian.AppendUint32(s.ram, word)
		}
	}
	if len(s.ram) > FIFOStart {
		return nil, ErrFull
	}
	return s.ram[entry:], nil
}
