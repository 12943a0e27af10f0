package n64

import (
	"errors"
	"fmt"
	"io"

	"tesslab/n64/internal/rdp"
	"tesslab/n64/internal/rom"
	"tesslab/rspemu"
)

// ROM is a cartridge that plays some shots in a loop, and uses the first to test the RSP against our emulator.
type ROM struct {
	Title string
	Shots []Shot // Each is 320×240, and they differ only in View. A large model gets fewer of them.
	IPL3  []byte // boot code that a console accepts, or nil for ours, which is only for emulators
}

// ErrIPL3 is in the error for a ROM.IPL3 that cannot be used.
var ErrIPL3 = rom.ErrBoot

// patchesPerROMTask is too few patches to wrap the cartridge's FIFO, so the self-test sees all of a task's output.
const patchesPerROMTask = (rom.FIFOEnd-rom.FIFOStart)/leastFIFO - 1

// WriteROM writes a .z64 file, for a result of Draw's.
func (r *Result) WriteROM(w io.Writer, content ROM) error {
	if r.drawing == nil {
		return errors.New("a ROM needs a microcode that draws: ucode=" + DrawName)
	}
	cartridge, err := r.drawing.cartridge(content)
	if err != nil {
		return err
	}
	image, err := cartridge.Bytes()
	if errors.Is(err, rom.ErrFull) {
		return fmt.Errorf("%w; reduce= makes fewer than these %d patches", err, r.Patches)
	}
	if err == nil {
		_, err = w.Write(image)
	}
	return err
}

// romPass is a pass whose data is in a cartridge.
type romPass struct {
	pass
	address uint32 // where its patch records are in RDRAM
	setUp   rdp.List
}

func (d *drawing) cartridge(content ROM) (*rom.Cartridge, error) {
	shots := content.Shots
	if len(shots) == 0 || shots[0].View.Width != rom.Width || shots[0].View.Height != rom.Height {
		return nil, fmt.Errorf("a ROM needs shots of %d×%d", rom.Width, rom.Height)
	}
	c := &rom.Cartridge{Title: content.Title, Boot: content.IPL3, JobPointer: listPointer}
	c.Background = shots[0].Background
	c.IMEM, c.DMEM = d.microcode.Images()
	passes := d.storePasses(c, &shots[0])

	const mostTasks = 1200 // their jobs and steps fill about half of the payload
	frames := 2 * max(min(len(shots), mostTasks/len(passes))/2, 1)
	light := shots[0].fittedLight()
	for frame := range frames {
		shot := &shots[frame*len(shots)/frames]
		camera := newCamera(shot.View, d.placement, d.box)
		tasks := make([]rom.Task, len(passes))
		for i, p := range passes {
			j := camera.job(light, p.side, shot.LOD)
			j.Patches = [2]uint32{p.address, p.address + uint32(len(p.records))}
			j.FIFO = [2]uint32{rom.FIFOStart, rom.FIFOEnd}
			tasks[i] = rom.Task{SetUp: p.setUp, Job: j.bytes()}
		}
		c.Frames = append(c.Frames, tasks)
	}
	if rom.DataAddress+len(c.Data) > rom.FIFOStart {
		return c, nil // the data is too large, which Cartridge.Bytes reports
	}
	return c, d.predict(c)
}

func (d *drawing) storePasses(c *rom.Cartridge, shot *Shot) (stored []romPass) {
	addresses := map[string]uint32{}
	store := func(data []byte) uint32 {
		if addresses[string(data)] == 0 {
			addresses[string(data)] = uint32(rom.DataAddress + len(c.Data))
			c.Data = append(c.Data, data...)
		}
		return addresses[string(data)]
	}
	passes, _ := d.passes(shot, patchesPerROMTask)
	for _, p := range passes {
		stored = append(stored, romPass{pass: p, setUp: p.setUp(store(p.texels())), address: store(p.records)})
	}
	return stored
}

// predict emulates the first frame at a console's addresses, and records the commands and cycles that the cartridge's
// self-test should expect.
func (d *drawing) predict(c *rom.Cartridge) error {
	var cycles CycleRange
	chip := rspemu.New(nil)
	for _, model := range rspemu.DMAModels() {
		m := d.microcode.WithDMA(model)
		var total uint64
		for i := range c.Frames[0] {
			task := &c.Frames[0][i]
			m.loadProgram(chip, rom.FIFOEnd+len(task.Job))
			copy(chip.RDRAM[rom.DataAddress:], c.Data)
			copy(chip.RDRAM[rom.FIFOEnd:], task.Job)
			pointAt(chip, rom.FIFOEnd)
			task.Sent = nil
			chip.OnCommands = func(sent []byte) { task.Sent = append(task.Sent, sent...) }
			if err := chip.Run(drawCycleLimit(patchesPerROMTask)); err != nil {
				return m.runawayError(err)
			}
			total += chip.Cycles
		}
		cycles = cycles.With(total)
	}
	c.Predicted = [2]uint64{cycles.Least, cycles.Most}
	return nil
}
