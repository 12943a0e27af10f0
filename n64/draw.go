package n64

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
	"tesslab/rspemu"
)

// DrawName is the microcode that takes a camera too, and sends triangles to the RDP. It is not among
// BuiltinNames, as it does not obey the five commands.
const DrawName = "draw"

// Draws reports whether the microcode is for Draw, and not for Tessellate.
func (m *Microcode) Draws() bool { return m.Program.Symbols["DRAWS"] != 0 }

// drawing is a surface, with its fixed-point placement, that is ready for a drawing microcode.
type drawing struct {
	microcode *Microcode
	surface   *geom.Surface
	placement Placement
	box       r3.Box
	saturated []int
}

func (m *Microcode) newDrawing(surface *geom.Surface, scale float64) (*drawing, error) {
	if !m.Draws() {
		return nil, fmt.Errorf("%s only makes positions; %s draws", m.Name, DrawName)
	}
	at, saturated, err := m.placeChecked(surface, scale)
	if err != nil {
		return nil, err
	}
	if scale == 0 {
		at.Scale = min(at.Scale, (math.MaxInt16-2)/longestStep(surface.Patches))
	}
	box, _ := bounds(surface.Patches) // placeChecked has reported any error
	if saturated != nil {
		const most = math.MaxInt16
		box = r3.Box{Min: at.Point([3]int16{-most, -most, -most}), Max: at.Point([3]int16{most, most, most})}
	}
	return &drawing{microcode: m, surface: surface, placement: at, box: box, saturated: saturated}, nil
}

// A pass is one RSP task: patches that share a texture, drawn from either the front or the back.
type pass struct {
	*textureGroup
	side    faceSign
	patches []int
	records []byte
}

func (d *drawing) passes(shot *Shot, patchesPerTask int) (passes []pass, warnings []string) {
	for _, l := range shot.textureGroups(len(d.surface.Patches)) {
		for patches := range slices.Chunk(l.patches, patchesPerTask) {
			records, clamped := d.records(shot, l, patches)
			if clamped {
				warnings = []string{"texture coordinates were clamped where a patch spans more than 512 texels"}
			}
			for _, side := range shot.faceSigns() {
				passes = append(passes, pass{textureGroup: l, side: side, patches: patches, records: records})
			}
		}
	}
	return passes, warnings
}

// These are the RDRAM addresses of a drawing task's parts.
const (
	jobAddress     = listStart
	fifoAddress    = 0x2000
	recordsAddress = 0x12000
)

// loadJob resets a chip and gives it a task.
func (m *Microcode) loadJob(chip *rspemu.RSP, j job, records []byte) {
	j.Patches = [2]uint32{recordsAddress, recordsAddress + uint32(len(records))}
	j.FIFO = [2]uint32{fifoAddress, recordsAddress}
	m.loadProgram(chip, int(j.Patches[1]))
	copy(chip.RDRAM[jobAddress:], j.bytes())
	copy(chip.RDRAM[recordsAddress:], records)
}

// runJob runs one drawing task, and calls send with the RDP commands as the microcode emits them.
func (m *Microcode) runJob(j job, records []byte, send func([]byte)) (cost, error) {
	chip := m.borrowChip()
	defer m.returnChip(chip)
	m.loadJob(chip, j, records)
	chip.OnCommands = send
	if err := chip.Run(drawCycleLimit(len(records) / RecordBytes)); err != nil {
		return cost{}, m.runawayError(err)
	}
	return cost{cycles: chip.Cycles, instructions: chip.Instructions}, nil
}

func drawCycleLimit(patches int) uint64 {
	const timesTessellating = 5
	return timesTessellating * cycleLimit(patches)
}

// NewDrawTask returns the task that Draw would begin with.
func (m *Microcode) NewDrawTask(surface *geom.Surface, scale float64, shot Shot) (*Task, error) {
	d, err := m.newDrawing(surface, scale)
	if err := cmp.Or(err, shot.check()); err != nil {
		return nil, err
	}
	passes, _ := d.passes(&shot, PatchesPerTask)
	task := &Task{Chip: rspemu.New(nil), Microcode: m, Patches: len(passes[0].patches)}
	camera := newCamera(shot.View, d.placement, d.box)
	m.loadJob(task.Chip, camera.job(shot.fittedLight(), passes[0].side, shot.LOD), passes[0].records)
	return task, nil
}

// Draw runs a microcode that Draws. The result's cycles are those of the shot. Its tessellation is all the triangles
// that the microcode makes for that camera when it culls nothing, and it has no Vertices.
func (m *Microcode) Draw(surface *geom.Surface, scale float64, shot Shot) (*Result, error) {
	d, err := m.newDrawing(surface, scale)
	if err := cmp.Or(err, shot.check()); err != nil {
		return nil, err
	}
	r := &Result{Placement: d.placement, Patches: len(surface.Patches), Drawn: true, drawing: d}
	r.noteSaturated(m, d.saturated)
	camera := newCamera(shot.View, d.placement, d.box)

	models := slices.DeleteFunc(rspemu.DMAModels(), func(other rspemu.DMAModel) bool { return other == m.dma })
	others := make([]Result, len(models))
	work := []func() error{
		func() error { return d.observe(camera, &shot, r) },
		func() error { return d.measure(m, camera, &shot, r) },
	}
	for i, model := range models {
		work = append(work, func() error { return d.measure(m.WithDMA(model), camera, &shot, &others[i]) })
	}
	errs := make([]error, len(work))
	parallel.For(len(work), 1, func(i, _ int) { errs[i] = work[i]() })

	r.CycleRange = r.CycleRange.With(r.Cycles)
	for i := range others {
		r.CycleRange = r.CycleRange.With(others[i].Cycles)
	}
	return r, cmp.Or(errs...)
}

// measure gives a result its cycles, tasks and triangles sent.
func (d *drawing) measure(m *Microcode, camera *camera, shot *Shot, r *Result) error {
	passes, _ := d.passes(shot, PatchesPerTask)
	light := shot.fittedLight()
	var bytesSent int
	count := func(sent []byte) { bytesSent += len(sent) }
	for _, p := range passes {
		spent, err := m.runJob(camera.job(light, p.side, shot.LOD), p.records, count)
		if err != nil {
			return err
		}
		r.Cycles += spent.cycles
		r.Instructions += spent.instructions
	}
	r.Tasks = len(passes)
	r.Sent = bytesSent / triangleBytes
	return nil
}

var errNoVertices = errors.New("draw sends triangles to the RDP, and makes no display list; take direct for that")
