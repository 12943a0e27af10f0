package n64

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"tesslab/geom"
	"tesslab/rspemu"
)

// Level is how many quads microcode makes along each side of a patch.
const Level = 8

// PatchesPerTask is the most that one task takes. That many fit 8 MB of RDRAM at any VERTEX_STRIDE.
const PatchesPerTask = 2048

const (
	side          = Level + 1
	gridVertices  = side * side
	controlPoints = 16
)

const (
	listPointer = 0xff0  // in DMEM
	listStart   = 0x1000 // in RDRAM; the control points follow the list, and the vertices them

	instructionBytes = 4
	dmaWordBytes     = 8
	pointBytes       = 8 // x, y, z and j
	netBytes         = controlPoints * pointBytes

	// unwritten fills the output before a task, to detect unsaved vertices. Unlike a real vertex, its j is not 0.
	unwritten = 0x8001_7ffe_8003_dead
)

// Task is a chip that is loaded with a microcode, a command list and control points, and has not run.
type Task struct {
	Chip      *rspemu.RSP
	Microcode *Microcode
	Patches   int
}

// NewTask returns the task that Tessellate would begin with: that of the first PatchesPerTask patches.
func (m *Microcode) NewTask(patches []geom.Patch, at Placement) *Task {
	patches = patches[:min(len(patches), PatchesPerTask)]
	chip := rspemu.New(nil)
	m.load(chip, patches, at)
	return &Task{Chip: chip, Microcode: m, Patches: len(patches)}
}

// CycleLimit is where Tessellate would call this task a runaway.
func (t *Task) CycleLimit() uint64 { return cycleLimit(t.Patches) }

// cycleLimit is when a task counts as a runaway: several times the cycles that the article's microcode needs.
func cycleLimit(patches int) uint64 { return 1_000_000 + 20_000*uint64(patches) }

func (m *Microcode) gridBytes() int { return gridVertices * m.stride }

// load resets a chip and gives it a task. It returns the part of RDRAM that the vertices will be in.
func (m *Microcode) load(chip *rspemu.RSP, patches []geom.Patch, at Placement) (saved []byte) {
	vertices := pointsAddress(len(patches)) + netBytes*len(patches)
	size := vertices + m.gridBytes()*len(patches)

	m.loadProgram(chip, size)
	ram := m.appendCommands(chip.RDRAM[:listStart], len(patches))
	for p := range patches {
		n := at.quantise(&patches[p], coordinateBits)
		ram = appendNet(ram, &n)
	}

	saved = chip.RDRAM[vertices:]
	markUnwritten(saved)
	return saved
}

// loadProgram resets a chip, loads the microcode, and sizes its RDRAM.
func (m *Microcode) loadProgram(chip *rspemu.RSP, rdramBytes int) {
	chip.Reset()
	chip.Start(m.entry)
	chip.DMA = m.dma
	chip.OnHazard = m.onHazard
	chip.OnCommands = nil
	chip.RDRAM = slices.Grow(chip.RDRAM[:0], rdramBytes)[:rdramBytes]
	clear(chip.RDRAM[:listStart])
	copy(chip.IMEM[:], m.Program.IMEM)
	copy(chip.DMEM[:], m.Program.DMEM)
	pointAt(chip, listStart)
}

func pointAt(chip *rspemu.RSP, list uint32) {
	binary.BigEndian.PutUint32(chip.DMEM[listPointer:], list)
}

func markUnwritten(ram []byte) {
	filled := copy(ram, binary.BigEndian.AppendUint64(nil, unwritten))
	for filled < len(ram) {
		filled += copy(ram[filled:], ram[:filled])
	}
}

func (m *Microcode) borrowChip() *rspemu.RSP {
	select {
	case chip := <-m.idle:
		return chip
	default:
		return rspemu.New(nil)
	}
}

func (m *Microcode) returnChip(chip *rspemu.RSP) {
	select {
	case m.idle <- chip:
	default: // there are enough for every core
	}
}

// runTask runs one task, and gives each vertex its position. first numbers the patches in errors.
func (m *Microcode) runTask(patches []geom.Patch, first int, at Placement, vertices []Vtx) (cost, error) {
	chip := m.borrowChip()
	defer m.returnChip(chip)

	saved := m.load(chip, patches, at)
	if err := chip.Run(cycleLimit(len(patches))); err != nil {
		return cost{}, m.runawayError(err)
	}

	for v := range vertices {
		record := saved[v*m.stride:]
		if binary.BigEndian.Uint64(record) == unwritten {
			return cost{}, m.unsavedError(first+v/gridVertices, v%gridVertices)
		}
		vertices[v].Position = position(record)
	}
	return cost{cycles: chip.Cycles, instructions: chip.Instructions}, nil
}

func (m *Microcode) unsavedError(patch, vertex int) error {
	rule := fmt.Sprintf(`"save vertices" must write %d records of %d bytes (VERTEX_STRIDE)`, gridVertices, m.stride)
	return fmt.Errorf("%s halted without saving vertex %d of patch %d; %s", m.Name, vertex, patch, rule)
}

// runawayError says where in the source a task was stopped.
func (m *Microcode) runawayError(err error) error {
	runaway, _ := errors.AsType[*rspemu.RunawayError](err) // Run has no other error
	return fmt.Errorf("%s never reached break: %w (%s)", m.Name, err, m.lineAt(runaway.PC))
}

func (m *Microcode) lineAt(pc uint32) string {
	if int(pc/instructionBytes) >= len(m.Program.Lines) {
		return "past its last instruction"
	}
	line := m.Program.Lines[pc/instructionBytes]
	return fmt.Sprintf("%s:%d", line.File, line.Number)
}
