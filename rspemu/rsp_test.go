package rspemu

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	"tesslab/rspemu/asm"
	"tesslab/rspemu/internal/isa"
)

func (m *RSP) load(t *testing.T, source string) {
	t.Helper()
	program, err := asm.Assemble("test.s", func(string) ([]byte, error) { return []byte(source), nil })
	if err != nil {
		t.Error(err)
		return
	}
	copy(m.IMEM[:], program.IMEM)
	copy(m.DMEM[:], program.DMEM)
}

func (m *RSP) runSource(t *testing.T, source string) {
	t.Helper()
	m.load(t, source)
	if err := m.Run(1e5); err != nil {
		t.Fatal(err)
	}
}

func TestEveryInstructionHasAMeaning(t *testing.T) {
	for _, spec := range isa.Table {
		if operations[spec.Name] == nil {
			t.Error(spec.Name)
		}
	}
}

func TestFourMultipliesMakeA32BitProduct(t *testing.T) {
	onBothPaths(t, func(t *testing.T, m *RSP) {
		random := rand.New(rand.NewPCG(2, 0))
		for range 50 {
			m.Reset()
			var want [8]int64
			for n := range 8 {
				a, b := int32(random.Uint32()), int32(random.Uint32())
				m.V[1][n], m.V[2][n], m.V[3][n], m.V[4][n] = uint16(a>>16), uint16(a), uint16(b>>16), uint16(b)
				want[n] = int64(a) * int64(b) >> 16
			}
			m.runSource(t, "vmudl $v5, $v2, $v4 \n vmadm $v5, $v1, $v4 \n vmadn $v5, $v2, $v3 \n vmadh $v5, $v1, $v3 \n nop \n break")
			for n := range 8 {
				if got := m.accumulator(n); got != want[n] {
					t.Fatalf("lane %d is %x, want %x", n, got, want[n])
				}
			}
		}
	})
}

func TestDivider(t *testing.T) {
	m := New(nil)
	m.V[1] = Vector{8, 64}
	m.runSource(t, "vrcp $v2[0], $v1[0] \n vrcph $v2[1], $v0[0] \n vrsq $v2[2], $v1[1] \n vrsqh $v2[3], $v0[0] \n break")
	// 1/8 and 1/sqrt(64), in units of 2^-31, as near below as the tables reach.
	if want := (Vector{0xf800, 0x0fff, 0xf800, 0x0fff}); m.V[2] != want {
		t.Errorf("got %x, want %x", m.V[2], want)
	}
}

func TestCodeThatDMABringsInRuns(t *testing.T) {
	onBothPaths(t, func(t *testing.T, m *RSP) {
		m.RDRAM = binary.BigEndian.AppendUint64(nil, 0x24050002<<32|0x03e00008) // li $5, 2; jr $31
		m.runSource(t, `
			jal overlay
			li $1, 0x1000 + overlay
			move $6, $5
			mtc0 $1, $c0
			mtc0 $0, $c1
			mtc0 $0, $c2
			jal overlay
			nop
			break
			.align 8
			overlay: li $5, 1
			jr return
			nop`)
		if m.R[6] != 1 || m.R[5] != 2 {
			t.Errorf("the routine gave %d, then %d", m.R[6], m.R[5])
		}
	})
}

func TestDMAGathersRowsAndTakesTime(t *testing.T) {
	onBothPaths(t, func(t *testing.T, m *RSP) {
		m.RDRAM = bytes.Repeat(append(bytes.Repeat([]byte{1}, 800), bytes.Repeat([]byte{2}, 200)...), 2)
		m.runSource(t, "li $1, 200<<20 | 2<<12 | 799 \n mtc0 $1, $c2 \n wait: mfc0 $2, $c6 \n bnez $2, wait \n nop \n break")
		// The third row lies past the end of RDRAM.
		if got := bytes.Count(m.DMEM[:], []byte{1}); got != 1600 || bytes.Contains(m.DMEM[:], []byte{2}) || m.Cycles < 300 || m.Cycles > 320 {
			t.Errorf("%d bytes in %d cycles", got, m.Cycles)
		}
	})
}

func TestStepExplainsItsCycles(t *testing.T) {
	m := New(nil)
	m.load(t, `
		lw $1, 0($0)
		ldv $v1[0], 0($1)
		vadd $v2, $v1, $v1
		lw $2, 0($0)
		nop
		sw $0, 0($0)
		j end
		nop
		end: break`)
	for _, want := range []Group{
		{PC: 0, Instructions: 1, Unpaired: "next is scalar too"},
		{PC: 4, Instructions: 1, Unpaired: "next uses its register", ScalarStall: 2, WaitsFor: "$1"},
		{PC: 8, Instructions: 2, VectorStall: 3, WaitsFor: "$v1"},
		{PC: 16, Instructions: 1, Unpaired: "next is scalar too"},
		{PC: 20, Instructions: 1, Unpaired: "next is scalar too", StoreStall: 1},
		{PC: 24, Instructions: 1, Unpaired: "branch"},
		{PC: 28, Instructions: 1, Unpaired: "delay slot", Bubble: 1},
		{PC: 32, Instructions: 1, Unpaired: "branch"},
		{PC: 36},
	} {
		before := m.Cycles
		if next, got := m.Next(), m.Step(); got != want || next != want || m.Cycles-before != uint64(want.Cycles()) {
			t.Fatalf("got %+v in %d cycles, want %+v", got, m.Cycles-before, want)
		}
	}
}

func TestArticleListing3(t *testing.T) {
	article := string(must.Get(os.ReadFile(sharedtest.Path(t, "papers/curved-surfaces-on-the-n64.txt"))))
	listing := strings.Split(article[strings.Index(article, "LISTING 3."):], "```")[1]
	m := New(nil)
	m.load(t, ".name vecconst, $v5\n"+listing)
	for m.Instructions < 19 {
		m.Step()
	}
	if m.Cycles != 35 || m.PC() != 0 {
		t.Errorf("a split took %d cycles and returned to %#x", m.Cycles, m.PC())
	}
}

func TestRunawayStopsWithItsAddress(t *testing.T) {
	onBothPaths(t, func(t *testing.T, m *RSP) {
		m.put(0x40, 0x08000010) // j 0x40
		var runaway *RunawayError
		if err := m.Run(1e6); !errors.As(err, &runaway) || runaway.PC&^4 != 0x40 || !strings.Contains(err.Error(), "0x04") {
			t.Errorf("got %v", err)
		}
	})
}

func Example() {
	chip := New(nil)
	binary.BigEndian.PutUint32(chip.IMEM[0:], 0x2401002a) // addiu $1, $0, 42
	binary.BigEndian.PutUint32(chip.IMEM[4:], 0x0000000d) // break
	err := chip.Run(1000)
	fmt.Println(chip.R[1], chip.Cycles, err)
	// Output: 42 2 <nil>
}
