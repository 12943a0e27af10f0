package n64

import (
	"encoding/binary"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tesslab/geom"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/rspemu"
)

// everyDMA is the three models, and a console's two with FULL clearing from 0 to 16 cycles early.
func everyDMA() []rspemu.DMAModel {
	models := rspemu.DMAModels()
	for _, model := range models[1:] {
		for model.FullLead = range 17 {
			models = append(models, model)
		}
	}
	return models
}

// races counts the models under which a microcode saves other vertices than a built-in one, and its hazards.
// It runs tesslab's own list, and commands in a random order on a dirty chip.
func races(ucode *Microcode, builtinName string) (wrong, hazards int) {
	random := shapes.Random(3)
	patches := integerPatches(random, 40, 1000, 0.02)
	want := tessellated(builtinName, patches, 1).Vertices
	for _, model := range everyDMA() {
		task := ucode.NewTask(patches, Placement{Scale: 1})
		shuffled := dirtyChip(random, ucode, patches)
		commands, saved := randomCommands(random, len(patches), ucode.gridBytes())
		must.Get(binary.Encode(shuffled.RDRAM[gameList:], binary.BigEndian, commands))
		for _, chip := range []*rspemu.RSP{task.Chip, shuffled} {
			chip.DMA = model
			chip.OnHazard = func(rspemu.Hazard) { hazards++ }
			must.Do(chip.Run(task.CycleLimit()))
		}

		inOrder := make([]int, len(patches))
		for p := range inOrder {
			inOrder[p] = p
		}
		grids := task.Chip.RDRAM[len(task.Chip.RDRAM)-len(patches)*ucode.gridBytes():]
		if !ucode.holds(grids, inOrder, want) || !ucode.holds(shuffled.RDRAM[gameVertices:], saved, want) {
			wrong++
		}
	}
	return wrong, hazards
}

func TestNoMicrocodeOfOursRacesWithDMA(t *testing.T) {
	longtest.Skip(t)
	for _, name := range BuiltinNames() {
		if wrong, hazards := races(builtin(name), name); wrong > 0 || hazards > 0 {
			t.Errorf("%s is wrong under %d models, and has %d hazards", name, wrong, hazards)
		}
	}
}

// testdata/trusting holds a direct that takes FULL's clearing to mean that its control points are in.
func TestMicrocodeThatTrustsFullIsCaught(t *testing.T) {
	trusting := must.Get(Load(filepath.Join("testdata", "trusting", "direct.s")))
	if wrong, hazards := races(trusting, "direct"); wrong == 0 || hazards == 0 {
		t.Errorf("it is wrong under %d models, and has %d hazards", wrong, hazards)
	}
	r := must.Get(trusting.Tessellate(&geom.Surface{Patches: integerPatches(shapes.Random(1), 40, 1000, 0.02)}, 1))
	wantWarning(t, r, "which a transfer from RDRAM still owns")
}

func TestOwnMicrocodeWhoseVerticesDependOnDMAIsWarnedOf(t *testing.T) {
	source := string(must.Get(readBuiltin("direct.s")))
	impatient := must.Get(ownMicrocode(t, strings.Replace(source, "await_points tessellate", ".space 4*20", 1)))
	r := must.Get(impatient.Tessellate(&geom.Surface{Patches: integerPatches(shapes.Random(1), 1, 1000, 0.02)}, 1))
	if !slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.HasSuffix(w, "with dma=busy") }) {
		t.Errorf("the warnings are %q", r.Warnings)
	}
}

func TestTheRangeOfCyclesIsThatOfWholeTasks(t *testing.T) {
	for _, count := range []int{1, 47, 48, 205} {
		patches := integerPatches(shapes.Random(2), count, 1000, 0.02)
		for _, name := range BuiltinNames() {
			var want CycleRange
			for _, model := range rspemu.DMAModels() {
				task := builtin(name).WithDMA(model).NewTask(patches, Placement{Scale: 1})
				must.Do(task.Chip.Run(task.CycleLimit()))
				want = want.With(task.Chip.Cycles)
			}
			if got := tessellated(name, patches, 1).CycleRange; got != want || got.Least >= got.Most {
				t.Errorf("%s on %d patches: got %v, want %v", name, count, got, want)
			}
		}
	}
}
