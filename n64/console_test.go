package n64

import (
	"bytes"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/rspemu"
)

// Where a game might keep things in RDRAM.
const (
	gameList     = 0x100
	gamePoints   = 0x2000
	gameVertices = 0x4000
)

// dirtyChip returns a chip that is full of another task's leavings, with a microcode and control points.
func dirtyChip(random *rand.Rand, ucode *Microcode, patches []geom.Patch) *rspemu.RSP {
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
	binary.BigEndian.PutUint32(chip.DMEM[listPointer:], gameList)

	var points [][4]int16
	for _, patch := range patches {
		for _, p := range patch {
			points = append(points, [4]int16{int16(p.X), int16(p.Y), int16(p.Z)})
		}
	}
	must.Get(binary.Encode(chip.RDRAM[gamePoints:], binary.BigEndian, points))
	return chip
}

// randomCommands returns a list, and the patch that each of its saves should hold.
// Control points come through segment 15 and vertices go through segment 0, by cached pointers.
func randomCommands(random *rand.Rand, patches, gridBytes int) (commands []uint32, saved []int) {
	const inSegment15, cached = 0x0f000000, 0x80000000
	commands = []uint32{
		setSegment | 15<<setSegmentShift, gamePoints,
		loadPoints, inSegment15,
		tessellate, 0,
	}
	var loaded, made int
	for range 110 { // more than two pages
		switch random.IntN(3) {
		case 0:
			loaded = random.IntN(patches)
			commands = append(commands, loadPoints, inSegment15+uint32(netBytes*loaded))
		case 1:
			made = loaded
			commands = append(commands, tessellate, 0)
		default:
			commands = append(commands, saveVertices, cached+uint32(gameVertices+gridBytes*len(saved)))
			saved = append(saved, made)
		}
	}
	return append(commands, endList, 0), saved
}

// runWithSlowDMA reports whether the chip halted with every transfer finished and none disturbed.
func runWithSlowDMA(random *rand.Rand, chip *rspemu.RSP) bool {
	// Each mfc0 and mtc0 becomes a nop, and is done here instead.
	intercepted := map[uint32]uint32{}
	for pc := uint32(0); int(pc) < len(chip.IMEM); pc += 4 {
		if word := binary.BigEndian.Uint32(chip.IMEM[pc:]); isCOP0(word) {
			intercepted[pc] = word
			clear(chip.IMEM[pc : pc+4])
		}
	}

	const cycleLimit = 1_000_000
	dma := slowDMA{chip: chip, random: random}
	for !chip.Halted() && chip.Cycles < cycleLimit {
		group := chip.Step()
		for i := range uint32(group.Instructions) {
			if word, found := intercepted[group.PC+4*i]; found {
				dma.execute(word)
			}
		}
		dma.tick()
	}
	return chip.Halted() && !dma.overrun && len(dma.queue) == 0
}

// survivesAConsole runs commands in a random order, with slow DMA, on a dirty chip, and reports
// whether every save holds the grid that the built-in microcode of that name makes.
func survivesAConsole(ucode *Microcode, name string, seed uint64) bool {
	random := shapes.Random(seed)
	patches := integerPatches(random, 6, 1000, 0.02)
	chip := dirtyChip(random, ucode, patches)
	commands, saved := randomCommands(random, len(patches), ucode.gridBytes())
	must.Get(binary.Encode(chip.RDRAM[gameList:], binary.BigEndian, commands))
	if !runWithSlowDMA(random, chip) {
		return false
	}

	return ucode.holds(chip.RDRAM[gameVertices:], saved, tessellated(name, patches, 1).Vertices)
}

// holds reports whether grids are those of some patches, one after another.
func (m *Microcode) holds(grids []byte, patches []int, want []Vtx) bool {
	for save, patch := range patches {
		grid := grids[save*m.gridBytes():]
		for k, v := range gridOf(want, patch) {
			if position(grid[k*m.stride:]) != v.Position {
				return false
			}
		}
	}
	return true
}

func TestMicrocodeReliesOnNoTimingAndNoCleanChip(t *testing.T) {
	for _, name := range BuiltinNames() {
		for seed := range uint64(6) {
			if !survivesAConsole(builtin(name), name, seed) {
				t.Errorf("%s fails with seed %d", name, seed)
			}
		}
	}
}

func TestTheConsoleCatchesMicrocodeThatDoesNotWait(t *testing.T) {
	source := string(must.Get(readBuiltin("direct.s")))
	hasty := must.Get(ownMicrocode(t, strings.Replace(source, "await_points tessellate", "nop", 1)))
	if survivesAConsole(hasty, "direct", 0) {
		t.Error("it survived")
	}
}

func TestThePadIsAFourthCoordinate(t *testing.T) {
	const jOffset = 6
	patches := integerPatches(shapes.Random(12), 1, 1000, 0.02)
	for _, name := range BuiltinNames() {
		ucode := builtin(name)
		task := ucode.NewTask(patches, Placement{Scale: 1})
		points := task.Chip.RDRAM[pointsAddress(1):]
		for point := range slices.Chunk(points[:netBytes], pointBytes) {
			copy(point[jOffset:], point) // j becomes x
		}
		if err := task.Chip.Run(task.CycleLimit()); err != nil {
			t.Fatal(err)
		}
		for k := range 81 {
			record := points[netBytes+k*ucode.stride:][:pointBytes]
			if !bytes.Equal(record[:2], record[jOffset:]) {
				t.Fatalf("%s: vertex %d is %x", name, k, record)
			}
		}
	}
}
