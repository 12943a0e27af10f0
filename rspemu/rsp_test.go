package rspemu

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	"tesslab/rspemu/asm"
	"tesslab/rspemu/internal/isa"
)

func onBothPaths(t *testing.T, test func(*testing.T, *RSP)) {
	for name, plain := range map[string]bool{"plain": true, "fast": false} {
		t.Run(name, func(t *testing.T) {
			m := New(nil)
			m.Plain = plain
			test(t, m)
		})
	}
}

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
			var want [laneCount]int64
			for n := range laneCount {
				a, b := int32(random.Uint32()), int32(random.Uint32())
				m.V[1][n], m.V[2][n] = uint16(a>>16), uint16(a)
				m.V[3][n], m.V[4][n] = uint16(b>>16), uint16(b)
				want[n] = int64(a) * int64(b) >> 16
			}
			m.runSource(t, `
				vmudl $v5, $v2, $v4
				vmadm $v5, $v1, $v4
				vmadn $v5, $v2, $v3
				vmadh $v5, $v1, $v3
				nop
				break`)
			for n := range laneCount {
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
	m.runSource(t, `
		vrcp  $v2[0], $v1[0]
		vrcph $v2[1], $v0[0]
		vrsq  $v2[2], $v1[1]
		vrsqh $v2[3], $v0[0]
		break`)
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
	const wanted, skipped = 1, 2
	row := append(bytes.Repeat([]byte{wanted}, 800), bytes.Repeat([]byte{skipped}, 200)...)
	onBothPaths(t, func(t *testing.T, m *RSP) {
		m.RDRAM = bytes.Repeat(row, 2) // so the third row lies past its end
		m.runSource(t, `
			li $1, 200<<20 | 2<<12 | 799  # three rows of 800 bytes, 200 apart
			mtc0 $1, $c2
			wait: mfc0 $2, $c6
			bnez $2, wait
			nop
			break`)
		if got := bytes.Count(m.DMEM[:], []byte{wanted}); got != 2*800 {
			t.Errorf("%d bytes arrived", got)
		}
		if bytes.Contains(m.DMEM[:], []byte{skipped}) {
			t.Error("bytes from between the rows arrived")
		}
		if m.Cycles < 300 || m.Cycles > 320 {
			t.Errorf("took %d cycles, want 100 a row and a few more", m.Cycles)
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
		next := m.Next()
		got := m.Step()
		if got != want || next != want || m.Cycles-before != uint64(want.Cycles()) {
			t.Fatalf("got %+v in %d cycles, want %+v", got, m.Cycles-before, want)
		}
	}
}

func TestArticleListing3(t *testing.T) {
	article := string(must.Get(os.ReadFile(sharedtest.Path(t, "papers/curved-surfaces-on-the-n64.txt"))))
	_, afterTitle, _ := strings.Cut(article, "LISTING 3.")
	_, afterFence, _ := strings.Cut(afterTitle, "```")
	listing, _, _ := strings.Cut(afterFence, "```")

	const instructionsInSplit = 19
	m := New(nil)
	m.load(t, ".name vecconst, $v5\n"+listing)
	for m.Instructions < instructionsInSplit && !m.Halted() {
		m.Step()
	}
	if m.Cycles != 35 || m.PC() != 0 {
		t.Errorf("a split took %d cycles and returned to %#x", m.Cycles, m.PC())
	}
}

func TestRunawayStopsWithItsAddress(t *testing.T) {
	onBothPaths(t, func(t *testing.T, m *RSP) {
		m.load(t, ".org 0x40 \n spin: j spin")
		runaway, ok := errors.AsType[*RunawayError](m.Run(1e6))
		if !ok {
			t.Fatal("the program was not reported as a runaway")
		}
		inLoop := runaway.PC == 0x40 || runaway.PC == 0x44
		if !inLoop || !strings.Contains(runaway.Error(), "0x04") {
			t.Errorf("got %v", runaway)
		}
	})
}
