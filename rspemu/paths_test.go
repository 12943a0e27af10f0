package rspemu

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"tesslab/internal/testutil/longtest"
	"tesslab/rspemu/internal/isa"
)

// randomPalette is most often a few instructions only, so that those meet in every order.
func randomPalette(random *rand.Rand) []*isa.Spec {
	palette := slices.Clone(isa.Table)
	random.Shuffle(len(palette), func(i, j int) { palette[i], palette[j] = palette[j], palette[i] })
	if random.IntN(4) == 0 {
		return palette
	}

	palette = palette[:random.IntN(8)+1]
	common := strings.Fields("vmulf vmacf vmudm vmadn vmadh vadd vsub vaddc vsar ldv lqv sdv addiu bne jr")
	for _, spec := range isa.Table {
		if slices.Contains(common, spec.Name) && random.IntN(2) == 0 {
			palette = append(palette, spec)
		}
	}
	return palette
}

// randomWord uses few registers and short branches.
func randomWord(random *rand.Rand, spec *isa.Spec) uint32 {
	const fromFour, fromEight = ^uint32(3), ^uint32(7)
	highRegisters := isa.FieldRS.Put(fromEight) | isa.FieldRT.Put(fromFour) | isa.FieldRD.Put(fromFour)

	word := spec.Bits
	for _, operand := range spec.Operands {
		word |= random.Uint32() & operand.Mask() &^ highRegisters
		switch {
		case operand == isa.VT:
			word |= random.Uint32() & isa.FieldSelector.Put(firstLaneSelector)
		case operand == isa.VD:
			word &^= isa.FieldSA.Put(fromFour)
		case operand == isa.Branch:
			distance := random.IntN(24) - 8
			word = word&^operand.Mask() | isa.FieldImmediate.Put(uint32(distance))
		case operand == isa.VTByte && random.IntN(2) == 0:
			word &^= isa.FieldByte.Put(7) // so that it starts a half of the register
		}
	}
	return word
}

// randomProgram is mostly real instructions, with many DMA transfers among them.
func randomProgram(random *rand.Rand) (program []byte) {
	const (
		mtc0Word = 0x40800000
		oriToR1  = 0x34010000
		// As a length this is short, and as an address it is in either bank.
		dmaValueMask = imemBank | 0x70
	)
	add := func(word uint32) { program = binary.BigEndian.AppendUint32(program, word) }
	addDMAWrite := func(from uint32) {
		add(mtc0Word | isa.FieldRT.Put(from) | isa.FieldRD.Put(random.Uint32N(writeLength+1)))
	}

	palette := randomPalette(random)
	calm := 40 << random.IntN(4)
	for len(program) < MemorySize {
		spec := palette[random.IntN(len(palette))]
		word := randomWord(random, spec)
		switch roll := random.IntN(calm); {
		case spec.Name == "break" && roll > 1: // keep it rare
		case roll == 0:
			add(random.Uint32())
		case roll < 3:
			addDMAWrite(random.Uint32N(8))
		case roll < 6:
			add(oriToR1 | random.Uint32()&dmaValueMask)
			addDMAWrite(1)
		default:
			add(word)
		}
	}
	return program
}

// randomLane is an extreme value half of the time.
func randomLane(random *rand.Rand) uint16 {
	extremes := []uint16{0, 1, 0x7fff, 0x8000, 0xffff}
	lane := uint16(random.Uint32())
	if i := random.IntN(2 * len(extremes)); i < len(extremes) {
		return extremes[i]
	}
	return lane
}

func (m *RSP) randomise(seed uint64) {
	random := rand.New(rand.NewPCG(seed, 0))
	m.Reset()
	copy(m.IMEM[:], randomProgram(random))
	copy(m.DMEM[:], randomProgram(random))
	m.RDRAM = append(randomProgram(random), randomProgram(random)...)
	for v := range 8 {
		for n := range laneCount {
			m.V[v][n] = randomLane(random)
		}
	}
}

func sameChips(a, b *RSP) bool {
	sameData := a.State == b.State && bytes.Equal(a.RDRAM, b.RDRAM)
	sameControl := a.flow == b.flow && a.dma == b.dma && a.control == b.control && a.rdp == b.rdp
	sameCounts := a.Cycles == b.Cycles && a.Instructions == b.Instructions
	return sameData && sameControl && sameCounts
}

func TestPathsAgreeOnRandomPrograms(t *testing.T) {
	longtest.Skip(t)
	for _, model := range DMAModels() {
		t.Run(model.Name, func(t *testing.T) { testPathsAgree(t, model) })
	}
}

func testPathsAgree(t *testing.T, model DMAModel) {
	fast, plain := New(nil), New(nil)
	fast.DMA, plain.DMA = model, model
	plain.Plain = true
	rewritten := 0
	for seed := range uint64(600) {
		fast.randomise(seed)
		plain.randomise(seed)
		firstIMEM := plain.IMEM
		for round := range uint64(12) {
			limit := 1 + round*round*5
			for _, m := range []*RSP{fast, plain} {
				if m.Run(limit) == nil {
					m.Start(m.PC())
				}
			}
			if !sameChips(fast, plain) {
				t.Fatalf("seed %d, round %d: fast is at %+v after %d cycles, plain at %+v after %d\n%s",
					seed, round, fast.flow, fast.Cycles, plain.flow, plain.Cycles, cmp.Diff(plain.State, fast.State))
			}
		}
		if plain.IMEM != firstIMEM {
			rewritten++
		}
	}
	if rewritten < 40 {
		t.Errorf("only %d programs rewrote IMEM", rewritten)
	}
}
