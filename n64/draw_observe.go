package n64

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/rspemu"
)

// The draw microcode never writes its vertices out. To read them, tesslab puts a break in place of the nop at each of
// these labels, and reads the registers and DMEM when the chip stops there.
const (
	afterPositions = "observe_positions"
	afterStitching = "observe_grid"
	afterNormals   = "observe_normals"
)

const (
	lanes       = 8
	gridBatches = side + 2
)

// vertexProbe is a copy of a drawing microcode with breakpoints, at which its vertices are read from the chip.
type vertexProbe struct {
	*Microcode
	stops     map[uint32]string
	registers map[string]int
}

func (m *Microcode) newVertexProbe() (*vertexProbe, error) {
	const breakWord = 0x0000000d
	program := *m.Program
	program.IMEM = slices.Clone(program.IMEM)
	stopping := *m
	stopping.Program = &program
	stopping.idle = make(chan *rspemu.RSP, 1)
	o := &vertexProbe{Microcode: &stopping, stops: map[uint32]string{}, registers: map[string]int{}}

	for _, name := range []string{afterPositions, afterStitching, afterNormals} {
		label, found := program.Labels[name]
		if !found || label.Data || label.Address >= len(program.IMEM) {
			return nil, fmt.Errorf("%s has no label %s in its code, which tesslab sees its triangles by", m.Name, name)
		}
		binary.BigEndian.PutUint32(program.IMEM[label.Address:], breakWord)
		o.stops[uint32(label.Address+instructionBytes)] = name
	}
	for name, kind := range map[string]string{
		"slot": "$", "level": "$", "u": "$v", "v": "$v", "normal_x": "$v", "normal_y": "$v", "normal_z": "$v",
		"x_hi": "$v", "x_lo": "$v", "y_hi": "$v", "y_lo": "$v", "w_hi": "$v", "w_lo": "$v",
	} {
		var number int
		if _, err := fmt.Sscanf(program.Registers[name], kind+"%d", &number); err != nil {
			return nil, fmt.Errorf("%s has no register %s, which tesslab sees its triangles by", m.Name, name)
		}
		o.registers[name] = number
	}
	return o, nil
}

// observedPatch is what the microcode made of one patch.
type observedPatch struct {
	made     [gridBatches * lanes]observedVertex
	segments int
	grid     [side][side]int // indices into made, after stitching
}

// observedVertex is a vertex as read from the chip's registers.
type observedVertex struct {
	clip, normal r3.Vec
	u, v         float32
}

// run calls done with each patch in turn.
func (o *vertexProbe) run(j job, records []byte, done func(*observedPatch)) error {
	j.SideLimit = math.MinInt16
	j.NearLimit = math.MinInt16
	j.AlwaysLit = math.MaxUint16
	j.Facing = 0 // so that no time goes on triangles

	chip := o.borrowChip()
	defer o.returnChip(chip)
	o.loadJob(chip, j, records)
	var patch observedPatch
	for limit := drawCycleLimit(len(records) / RecordBytes); ; chip.Start(chip.PC()) {
		if err := chip.Run(limit - min(chip.Cycles, limit)); err != nil {
			return o.runawayError(err)
		}
		stop := o.stops[chip.PC()]
		if patch.segments > 0 && stop != afterNormals {
			done(&patch)
			patch.segments = 0
		}
		if stop == "" {
			return nil
		}
		o.read(chip, stop, &patch)
	}
}

func (o *vertexProbe) read(chip *rspemu.RSP, stop string, patch *observedPatch) {
	const batchBytes, vertexBytes, recordBits = 128, 16, 0xff0
	if stop == afterStitching {
		symbols := o.Program.Symbols
		patch.segments = 1 << min(chip.R[o.registers["level"]], 3)
		for i := range gridVertices {
			at := (symbols["XS"] + symbols["TO_TAGS"] + int64(2*i)) & (rspemu.MemorySize - 2)
			offset := int64(binary.BigEndian.Uint16(chip.DMEM[at:])&recordBits) - symbols["RECORDS"]
			patch.grid[i/side][i%side] = int(uint64(offset/vertexBytes) % uint64(len(patch.made)))
		}
		return
	}

	vector := func(name string) *rspemu.Vector { return &chip.V[o.registers[name]] }
	batch := patch.made[chip.R[o.registers["slot"]]/batchBytes%gridBatches*lanes:][:lanes]
	if stop == afterNormals {
		x, y, z := vector("normal_x"), vector("normal_y"), vector("normal_z")
		for n := range batch {
			normal := r3.Vec{X: float64(int16(x[n])), Y: float64(int16(y[n])), Z: float64(int16(z[n]))}
			batch[n].normal = geom.UnitOrZero(normal)
		}
		return
	}

	long := func(hi, lo *rspemu.Vector, n int) float64 {
		return netPerVertex * (float64(int16(hi[n])) + float64(lo[n])/(1<<16))
	}
	xHi, xLo, yHi, yLo := vector("x_hi"), vector("x_lo"), vector("y_hi"), vector("y_lo")
	wHi, wLo, u, v := vector("w_hi"), vector("w_lo"), vector("u"), vector("v")
	for n := range batch {
		batch[n] = observedVertex{
			clip: r3.Vec{X: long(xHi, xLo, n), Y: long(yHi, yLo, n), Z: long(wHi, wLo, n)},
			u:    float32(u[n]) / Level,
			v:    float32(v[n]) / Level,
		}
	}
}

// observe fills in a result's tessellation, and warns of triangles that are left out for lack of clipping.
func (d *drawing) observe(camera *camera, shot *Shot, r *Result) error {
	o, err := d.microcode.vertexProbe()
	if err != nil {
		return err
	}
	plain := Shot{View: shot.View}
	passes, _ := d.passes(&plain, PatchesPerTask)
	number := 0
	for _, p := range passes {
		err := o.run(camera.job(lighting{}, p.side, shot.LOD), p.records, func(patch *observedPatch) {
			if number < len(d.surface.Patches) {
				d.addPatch(&r.Tessellation, camera, number, patch)
			}
			number++
		})
		if err != nil {
			return err
		}
	}
	if number != len(d.surface.Patches) {
		return fmt.Errorf("%s made %d of the %d patches", o.Name, number, len(d.surface.Patches))
	}
	r.Warnings = append(r.Warnings, camera.rejectionWarning(&r.Tessellation.Mesh)...)
	return nil
}

func (d *drawing) addPatch(t *geom.Tessellation, camera *camera, number int, patch *observedPatch) {
	var indices [len(patch.made)]uint32 // each vertex's index in t plus 1, or 0 if not yet added
	var grid [side][side]uint32
	for j := range patch.segments + 1 {
		for i := range patch.segments + 1 {
			made := patch.grid[j][i]
			if indices[made] == 0 {
				vertex := &patch.made[made]
				_, uv := d.surface.Shade(number, float64(vertex.u), float64(vertex.v))
				t.Positions = append(t.Positions, camera.point(vertex.clip))
				t.Normals = append(t.Normals, vertex.normal)
				t.UVs = append(t.UVs, uv)
				t.Sources = append(t.Sources, geom.Source{Primitive: uint32(number), U: vertex.u, V: vertex.v})
				indices[made] = uint32(len(t.Positions))
			}
			grid[j][i] = indices[made] - 1
		}
	}

	add := func(a, b, c uint32) {
		if a != b && b != c && c != a {
			t.Indices = append(t.Indices, a, b, c)
		}
	}
	for j := range patch.segments {
		for i := range patch.segments {
			add(grid[j][i], grid[j][i+1], grid[j+1][i+1])
			add(grid[j][i], grid[j+1][i+1], grid[j+1][i])
		}
	}
}
