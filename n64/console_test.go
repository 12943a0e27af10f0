package n64

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/rspemu"
)

// slowDMA stands in for the emulator's engine. A transfer takes any time at all: it spoils its DMEM
// at the start if it is a read, and copies only at the end.
type slowDMA struct {
	chip      *rspemu.RSP
	random    *rand.Rand
	near, far uint32
	queue     []slowTransfer // the running one, then the waiting one
	left      int
	overrun   bool // a register was written while a transfer was waiting
}

type slowTransfer struct {
	near, far []byte
	write     bool
}

func (d *slowDMA) tick() {
	if len(d.queue) == 0 {
		return
	}
	running := d.queue[0]
	if d.left == 0 {
		if d.left = 1 + d.random.IntN(1<<d.random.IntN(12)); !running.write {
			copy(running.near, bytes.Repeat([]byte{0x55}, len(running.near)))
		}
	}
	if d.left--; d.left > 0 {
		return
	}
	if d.queue = d.queue[1:]; running.write {
		copy(running.far, running.near)
	} else {
		copy(running.near, running.far)
	}
}

// execute does an mfc0 or mtc0.
func (d *slowDMA) execute(word uint32) {
	value, register := &d.chip.R[word>>16&31], word>>11&31
	if word>>21&31 == 0 {
		busy, full := uint32(min(len(d.queue), 1)), uint32(len(d.queue)/2)
		*value = [8]uint32{4: busy<<2 | full<<3, 5: full, 6: busy}[register]
		return
	}
	switch d.overrun = d.overrun || len(d.queue) == 2; register {
	case 0:
		d.near = *value & 0xff8
	case 1:
		d.far = *value & 0xfffff8
	default:
		size := *value | 7 + 1
		d.queue = append(d.queue, slowTransfer{d.chip.DMEM[d.near:][:size], d.chip.RDRAM[d.far:][:size], register == 3})
	}
}

// survivesAConsole runs commands in a random order, with slow DMA, on a chip that is full of another
// task's leavings, and reports whether every save holds the grid that it should.
func survivesAConsole(ucode *Microcode, name string, seed uint64) bool {
	const list, points, saves = 0x100, 0x2000, 0x4000
	random := shapes.Random(seed)
	patches := integerPatches(random, 6, 1000, 0.02)
	want := tessellated(name, patches, 1).Vertices

	chip := rspemu.New(make([]byte, 1<<18))
	noise := make([]byte, binary.Size(chip.State))
	for i := range noise {
		noise[i] = byte(random.Uint32())
	}
	must.Get(binary.Decode(noise, binary.BigEndian, &chip.State))
	chip.R[0] = 0
	imem, dmem := ucode.Images()
	copy(chip.IMEM[:], imem)
	copy(chip.DMEM[:], dmem)
	binary.BigEndian.PutUint32(chip.DMEM[0xff0:], list)
	for i := range 16 * len(patches) {
		p := patches[i/16][i%16]
		must.Get(binary.Encode(chip.RDRAM[points+8*i:], binary.BigEndian, []int16{int16(p.X), int16(p.Y), int16(p.Z)}))
	}

	// Control points come through segment 15 and vertices go through segment 0, by cached pointers.
	commands, loaded, made := []uint32{0x02780000, points, 0x04000000, 0x0f000000, 0x06000000, 0}, 0, 0
	var saved []int
	for range 110 {
		switch random.IntN(3) {
		case 0:
			loaded = random.IntN(len(patches))
			commands = append(commands, 0x04000000, uint32(0x0f000000+128*loaded))
		case 1:
			commands, made = append(commands, 0x06000000, 0), loaded
		default:
			commands = append(commands, 0x08000000, 0x80000000+uint32(saves+ucode.gridBytes()*len(saved)))
			saved = append(saved, made)
		}
	}
	must.Get(binary.Encode(chip.RDRAM[list:], binary.BigEndian, commands))

	dma, control := slowDMA{chip: chip, random: random}, map[uint32]uint32{}
	for pc := uint32(0); int(pc) < len(imem); pc += 4 {
		if word := binary.BigEndian.Uint32(imem[pc:]); word>>26 == 0x10 {
			control[pc] = word
			clear(chip.IMEM[pc : pc+4])
		}
	}
	for !chip.Halted() && chip.Cycles < 1e6 {
		group := chip.Step()
		for i := range uint32(group.Instructions) {
			if word, found := control[group.PC+4*i]; found {
				dma.execute(word)
			}
		}
		dma.tick()
	}
	for k := range 81 * len(saved) {
		if position(chip.RDRAM[saves+k*ucode.stride:]) != want[81*saved[k/81]+k%81].Position {
			return false
		}
	}
	return chip.Halted() && !dma.overrun && len(dma.queue) == 0
}

func TestMicrocodeReliesOnNoTimingAndNoCleanChip(t *testing.T) {
	for _, name := range BuiltinNames() {
		for seed := range uint64(6) {
			if !survivesAConsole(must.Get(Load(name)), name, seed) {
				t.Errorf("%s fails with seed %d", name, seed)
			}
		}
	}
}

func TestTheConsoleCatchesMicrocodeThatDoesNotWait(t *testing.T) {
	source := string(must.Get(readBuiltin("direct.s")))
	hasty := must.Get(ownMicrocode(t, strings.Replace(source, "bnez    status, tessellate", "nop", 1)))
	if survivesAConsole(hasty, "direct", 0) {
		t.Error("it survived")
	}
}

func TestThePadIsAFourthCoordinate(t *testing.T) {
	patches := integerPatches(shapes.Random(12), 1, 1000, 0.02)
	for _, name := range BuiltinNames() {
		ucode := must.Get(Load(name))
		task := ucode.NewTask(patches, Placement{Scale: 1})
		points := task.Chip.RDRAM[pointsAddress(1):]
		for i := 0; i < pointBytes; i += 8 {
			copy(points[i+6:i+8], points[i:])
		}
		if err := task.Chip.Run(task.CycleLimit()); err != nil {
			t.Fatal(err)
		}
		for k := range 81 {
			if record := points[pointBytes+k*ucode.stride:]; !bytes.Equal(record[:2], record[6:8]) {
				t.Fatalf("%s: vertex %d is %x", name, k, record[:8])
			}
		}
	}
}
