package n64

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"os"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/rspemu"
	"tesslab/rspemu/asm"
)

// playGame prints in hex the task's header, with the addresses that the test gives its parts, then data and text.
const playGame = `
static u64 list[2];
OSTask task = game_task(list, sizeof list);
printf("%08x%08x%08x%08x", task.t.type, task.t.flags, 0, task.t.ucode_boot_size);
printf("%08x%08x", task.t.ucode == game_imem ? TEXT : 0, task.t.ucode_size);
printf("%08x%08x", task.t.ucode_data == game_dmem ? DATA : 0, task.t.ucode_data_size);
printf("%032x%08x%08x%016x ", 0, task.t.data_ptr == list ? LIST : 0, task.t.data_size, 0);
for (i = 0; i < task.t.ucode_data_size / 8; i++) printf("%016llx", task.t.ucode_data[i]);
printf(" ");
for (i = 0; i < sizeof game_imem / 8; i++) printf("%016llx", task.t.ucode[i]);`

// bootFor returns what readies a chip as a game would, which had compiled the exported C.
func bootFor(t *testing.T, name string) func(*rspemu.RSP) {
	const text, data = 0x30000, 0x31000
	boot := must.Get(asm.Assemble("testdata/boot.s", os.ReadFile))
	var source strings.Builder
	must.Do(must.Get(builtin(name).ForABI("libultra")).WriteC(&source, "game"))
	printed := runC(t, source.String(), playGame, "ultra64.h", "-DTEXT=0x30000", "-DDATA=0x31000", "-DLIST=0x100")
	parts := strings.Fields(printed)
	return func(chip *rspemu.RSP) {
		chip.OnHazard = func(h rspemu.Hazard) { t.Errorf("%s at %#x: %s", name, h.PC, h) }
		clear(chip.DMEM[:0x100])
		clear(chip.IMEM[:])
		copy(chip.IMEM[:], boot.IMEM)
		copy(chip.DMEM[taskHeader:], must.Get(hex.DecodeString(parts[0])))
		copy(chip.RDRAM[data:], must.Get(hex.DecodeString(parts[1])))
		copy(chip.RDRAM[text:], must.Get(hex.DecodeString(parts[2])))
	}
}

const signal2 = 1 << 9

func TestAGameStartsDrawThroughABootStub(t *testing.T) {
	boot := bootFor(t, DrawName)
	stage := newStage(shapes.Ball(), seededShot(shapes.Random(1), 3))
	for _, model := range rspemu.DMAModels() {
		chip := stage.dirtyChip(shapes.Random(2))
		chip.DMA = model
		boot(chip)
		if !bytes.Equal(sentBy(chip), stage.commands(builtin(DrawName), 1)) || chip.Control(spStatus)&signal2 == 0 {
			t.Errorf("%s: the commands differ, or the status is %#x", model.Name, chip.Control(spStatus))
		}
	}
}

func TestAGameStartsTheExportedTaskThroughABootStub(t *testing.T) {
	for _, name := range BuiltinNames() {
		ucode, boot := builtin(name), bootFor(t, name)
		random := shapes.Random(4)
		patches := integerPatches(random, 6, 1000, 0.02)
		for _, model := range rspemu.DMAModels() {
			chip := dirtyChip(random, builtin(name), patches)
			chip.DMA = model
			boot(chip)
			commands, saved := randomCommands(random, len(patches), ucode.gridBytes())
			must.Get(binary.Encode(chip.RDRAM[gameList:], binary.BigEndian, commands))

			must.Do(chip.Run(cycleLimit(len(commands))))
			isRight := ucode.holds(chip.RDRAM[gameVertices:], saved, tessellated(name, patches, 1).Vertices)
			if status := chip.Control(spStatus); !isRight || status&signal2 == 0 {
				t.Errorf("%s, %s: the vertices are right: %v; the status is %#x", name, model.Name, isRight, status)
			}
		}
	}
}

func TestWhatLibultraCouldNotRunIsRefused(t *testing.T) {
	for source, want := range map[string]string{
		"break":                      "would hang under libultra",
		"spin: j spin\nnop":          "never reached break",
		".space 0xf80\nbreak":        "does not fit",
		"break\n.data\n.space 0xfc8": "where libultra puts the task",
	} {
		_, err := must.Get(ownMicrocode(t, source)).ForABI("libultra")
		wantError(t, err, want)
	}
	_, err := builtin("direct").ForABI("libdragon")
	wantError(t, err, "raw, libultra")
}
