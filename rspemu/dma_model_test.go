package rspemu_test

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"testing"

	"tesslab/internal/testutil/must"
	"tesslab/rspemu"
	"tesslab/rspemu/asm"
)

// transferMacro is for the sources below. Register 2 reads from RDRAM, and 3 writes to it.
const transferMacro = `.macro transfer near, far, length, register
li $1, \near
mtc0 $1, $c0
li $1, \far
mtc0 $1, $c1
li $1, \length
mtc0 $1, $c\register
.endm
`

// chipWith has RDRAM that counts its bytes, from 1.
func chipWith(model, source string) *rspemu.RSP {
	read := func(string) ([]byte, error) { return []byte(transferMacro + source), nil }
	chip := rspemu.New(make([]byte, 0x2000))
	for i := range chip.RDRAM {
		chip.RDRAM[i] = byte(i%255 + 1)
	}
	chip.DMA = must.Get(rspemu.ParseDMA(model))
	copy(chip.IMEM[:], must.Get(asm.Assemble("t.s", read)).IMEM)
	return chip
}

const fullRegister, busyRegister = 5, 6

func TestDataLandsWordByWordAndFullClearsEarly(t *testing.T) {
	const size = 880
	for model, want := range map[string]float64{"quiet": 27 + size/5.5, "busy": size / 2.2} {
		chip := chipWith(model, fmt.Sprintf("transfer 0, 0, %d, 2\ntransfer 0x800, 0, 7, 2", size-1))
		for chip.Control(busyRegister) == 0 {
			chip.Step()
		}
		began := chip.Cycles - 1
		var landed []int
		var lastFull uint64
		for chip.DMEM[size-1] == 0 {
			landed = append(landed, bytes.IndexByte(chip.DMEM[:], 0))
			chip.Step()
			lastFull = max(lastFull, chip.Cycles*uint64(chip.Control(fullRegister)))
		}
		took, lead := float64(chip.Cycles-began), chip.Cycles-lastFull-1
		if steps := len(slices.Compact(landed)); math.Abs(took-want) > 2 || lead != 10 || steps < size/8-1 {
			t.Errorf("%s takes %g cycles in %d steps, and FULL clears %d early", model, took, steps, lead)
		}
	}
}

func TestEveryModelMovesTheSameBytes(t *testing.T) {
	const source = `transfer 0xff0, 0x18, 0x02003017, 2
transfer 0x100, 0x400, 0x7f, 2
wait: mfc0 $2, $c5
bnez $2, wait
nop
transfer 0xff8, 0x1000, 0x01002027, 3
break`
	want := chipWith("ideal", source)
	must.Do(want.Run(1e4))
	for _, model := range rspemu.DMANames() {
		got := chipWith(model, source)
		must.Do(got.Run(1e4))
		for register := range 4 {
			if got.Control(register) != want.Control(register) {
				t.Errorf("%s leaves %#x in register %d", model, got.Control(register), register)
			}
		}
		if got.DMEM != want.DMEM || !bytes.Equal(got.RDRAM, want.RDRAM) {
			t.Errorf("%s moves other bytes", model)
		}
	}
	if _, err := rspemu.ParseDMA("fast"); err == nil {
		t.Error("any name is a model")
	}
}

func TestHazards(t *testing.T) {
	const in, out = "transfer 0x100, 0, 0x3ff, 2\n", "transfer 0x100, 0x800, 0x3ff, 3\n"
	// Its two rows of 0x200 bytes have a gap of 0x400, and so end at 0x1000. The RDP starts at the last word.
	const gapped = "li $2, 0xff8\nmtc0 $2, $c8\ntransfer 0x100, 0x800, 0x400011ff, 3\n"
	for source, want := range map[string]string{
		in + "lw $2, 0xfd":                           "reads DMEM",
		in + "lw $2, 0xfc\nlb $2, 0x500":             "",
		in + "sb $2, 0x4ff":                          "writes DMEM",
		in + "lqv $v1[0], 0xf0":                      "",
		in + "li $2, 0xf9\nldv $v1[0], 0($2)":        "reads DMEM",
		in + "li $2, 0xf9\nldv $v1[12], 0($2)":       "",
		in + "vnop\nlqv $v1[0], 0x100":               "reads DMEM",
		in + "transfer 0x600, 0, 7, 2\nlw $2, 0x600": "reads DMEM",
		out + "lw $2, 0x100":                         "",
		out + "sqv $v1[0], 0x100":                    "writes DMEM",
		out + "li $2, 0x808\nmtc0 $2, $c9":           "sends the RDP to RDRAM",
		out + "li $2, 0x800\nmtc0 $2, $c9":           "",
		gapped + "li $2, 0x1000\nmtc0 $2, $c9":       "sends the RDP to RDRAM",
		"transfer 0x1000, 0, 0x3ff, 2":               "runs from IMEM",
		"transfer 0x1100, 0, 0x3ff, 2\nlw $2, 0x100": "",
		"transfer 0xf00, 0, 0x3ff, 2\nlw $2, 0x10":   "reads DMEM",
	} {
		for _, model := range rspemu.DMANames() {
			chip := chipWith(model, source+"\nbreak")
			got := ""
			chip.OnHazard = func(h rspemu.Hazard) { got = h.Use }
			must.Do(chip.Run(1e4))
			if got != want {
				t.Errorf("%q, %s: got %q, want %q", source, model, got, want)
			}
		}
	}
}

func TestTheRDPFetchesWhatItIsSent(t *testing.T) {
	const start, end, status = 8, 9, 11
	const setXBus, thaw, freeze, startValid = 2, 4, 8, 0x400
	for _, c := range []struct {
		name            string
		writes          [][2]int
		sent            string
		current, status uint32
	}{
		{name: "a start alone", writes: [][2]int{{start, 8}}, status: startValid},
		{name: "two ends", writes: [][2]int{{start, 8}, {end, 16}, {end, 24}}, sent: "09 11", current: 24},
		{name: "a second start", writes: [][2]int{{start, 8}, {start, 0}, {end, 16}}, sent: "09", current: 16},
		{name: "frozen", writes: [][2]int{{status, freeze}, {end, 8}}, status: 2},
		{name: "thawed", writes: [][2]int{{status, freeze}, {end, 8}, {status, thaw}}, sent: "01", current: 8},
		{
			name: "round DMEM", writes: [][2]int{{status, setXBus}, {start, 0xff8}, {end, 0x1008}},
			sent: "bb aa", current: 0x1008, status: 1,
		},
	} {
		source := ""
		for _, write := range c.writes {
			source += fmt.Sprintf("li $1, %d\nmtc0 $1, $c%d\n", write[1], write[0])
		}
		chip := chipWith("ideal", source+"mfc0 $2, $c10\nmfc0 $3, $c11\nmfc0 $4, $c12\nbreak")
		chip.DMEM[0], chip.DMEM[0xff8] = 0xaa, 0xbb
		var firstBytes []byte
		chip.OnCommands = func(sent []byte) {
			for command := range slices.Chunk(sent, 8) {
				firstBytes = append(firstBytes, command[0])
			}
		}
		must.Do(chip.Run(1e4))
		const bufferReady = 0x80
		got := fmt.Sprintf("% x", firstBytes)
		if got != c.sent || chip.R[2] != c.current || chip.R[3] != c.status|bufferReady || chip.R[4] == 0 {
			t.Errorf("%s: it gets %q, and the registers are %#x", c.name, got, chip.R[2:5])
		}
	}
}
