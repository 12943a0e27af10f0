package n64

import (
	"fmt"
	"math/bits"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/rspemu"
)

// GridVertex is a vertex of a patch's 9×9 grid, as it stood in DMEM.
type GridVertex struct {
	Index    int // 9 × row + column
	Fixed    [3]int16
	Position r3.Vec // in the model's own coordinates
}

// Split is one call of the article's subdivision routine.
type Split struct {
	GridVertex        // the new vertex
	Ends       [2]int // the grid vertices that it lies between
	AlongV     bool
	Round      int    // 1, 2 or 3
	Cycles     uint64 // since the task began
}

// Splits steps the article's microcode through one patch, and returns the four corners that it
// starts from and its 77 splits in order. The placement is that of the whole surface.
func Splits(patch *geom.Patch, at Placement) (corners [4]GridVertex, splits []Split, err error) {
	if _, err := bounds([]geom.Patch{*patch}); err != nil {
		return corners, nil, err
	}
	if err := checkScale(at.Scale); err != nil {
		return corners, nil, err
	}
	article, err := Load("article")
	if err != nil {
		return corners, nil, err
	}
	watcher, err := watchSplits(article.NewTask([]geom.Patch{*patch}, at), at)
	if err != nil {
		return corners, nil, err
	}

	splits = watcher.run()
	for i, corner := range patchCorners {
		corners[i] = watcher.vertex(corner.vertex)
	}
	return corners, splits, nil
}

// splitWatcher reads a chip that runs article.s, by the names in that source.
type splitWatcher struct {
	chip           *rspemu.RSP
	at             Placement
	grid, stride   int            // where the vertices are in DMEM
	splitU, splitV uint32         // the routines' addresses
	registers      map[string]int // the numbers of those that point at a split's vertices
}

func watchSplits(task *Task, at Placement) (*splitWatcher, error) {
	program := task.Microcode.Program
	registers := map[string]int{}
	for _, name := range []string{"before", "middle", "after"} {
		var number int
		if _, err := fmt.Sscanf(program.Registers[name], "$%d", &number); err != nil {
			return nil, fmt.Errorf("article.s has no register %s: %w", name, err)
		}
		registers[name] = number
	}
	return &splitWatcher{
		chip:      task.Chip,
		at:        at,
		grid:      int(program.Symbols["GRID"]),
		stride:    task.Microcode.stride,
		splitU:    uint32(program.Symbols["split_u"]),
		splitV:    uint32(program.Symbols["split_v"]),
		registers: registers,
	}, nil
}

func (w *splitWatcher) run() (splits []Split) {
	for !w.chip.Halted() {
		if pc := w.chip.PC(); pc == w.splitU || pc == w.splitV {
			splits = append(splits, w.finishSplit())
		} else {
			w.chip.Step()
		}
	}
	return splits
}

// finishSplit runs the split that the chip has just entered, until it returns.
func (w *splitWatcher) finishSplit() Split {
	const returnAddress = 31 // $ra
	alongV := w.chip.PC() == w.splitV
	for w.chip.PC() != w.chip.R[returnAddress] && !w.chip.Halted() {
		w.chip.Step()
	}

	before, middle, after := w.indexIn("before"), w.indexIn("middle"), w.indexIn("after")
	half := middle - before // in columns or rows: 4, 2 or 1
	if alongV {
		half /= side // vertices in a row
	}
	return Split{
		GridVertex: w.vertex(middle),
		Ends:       [2]int{before, after},
		AlongV:     alongV,
		Round:      bits.TrailingZeros(uint(Level / half)), // log2, as each round halves the step
		Cycles:     w.chip.Cycles,
	}
}

// indexIn returns the grid vertex that a register points at.
func (w *splitWatcher) indexIn(register string) int {
	address := int(w.chip.R[w.registers[register]])
	return (address - w.grid) / w.stride
}

func (w *splitWatcher) vertex(index int) GridVertex {
	fixed := position(w.chip.DMEM[w.grid+index*w.stride:])
	return GridVertex{Index: index, Fixed: fixed, Position: w.at.Point(fixed)}
}
