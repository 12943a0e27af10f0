package n64

import (
	"encoding/binary"
	"image"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/material"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/rspemu"
	"tesslab/scenes"
)

func teapotShot() ([]geom.Patch, Shot) {
	s := must.Get(scenes.Load("teapot", scenes.Options{}))
	view := s.Camera.View(s.Model.Bounds, s.Up, 320, 240)
	return s.Model.Patches, textured(Shot{View: view, Light: r3.Vec{X: -1, Y: 1, Z: 1}, Ambient: 0.25}, s.Model.Patches)
}

// textured gives each patch the whole of a texture of 32 by 32.
func textured(shot Shot, patches []geom.Patch) Shot {
	texture := image.NewRGBA(image.Rect(0, 0, 32, 32))
	for i := range texture.Pix {
		texture.Pix[i] = uint8(255 - 100*((i/4/8+i/4/32/8)%2))
	}
	shot.Textures = []*image.RGBA{texture}
	m := material.PrimitiveMaterial{Colours: defaultMaterial.Colours, UVs: [4]r2.Vec{{}, {X: 1}, {Y: 1}, {X: 1, Y: 1}}}
	shot.Coats = slices.Repeat([]material.PrimitiveMaterial{m}, len(patches))
	return shot
}

// seededShot is from a distance to the origin, and looks at a point near that.
func seededShot(random *rand.Rand, distance float64) Shot {
	eye := r3.Scale(distance, r3.Unit(shapes.Vector(random)))
	back := r3.Unit(r3.Sub(eye, r3.Scale(0.3, shapes.Vector(random))))
	right := r3.Unit(r3.Cross(shapes.Vector(random), back))
	return Shot{
		View: geom.View{
			Eye: eye, Right: right, Up: r3.Cross(back, right), Back: back,
			Focal: 200 + 200*random.Float64(), Near: 0.02, Far: 100, Width: 320, Height: 240,
		},
		Light:   shapes.Vector(random),
		Ambient: 0.25,
	}
}

// stage is a shot of a surface, ready for draw.
type stage struct {
	*drawing
	shot    Shot
	camera  *camera
	pass    pass
	patches []geom.Patch // with the 16 bits that the chip gets
}

func newStage(patches []geom.Patch, shot Shot) *stage {
	d := must.Get(builtin(DrawName).newDrawing(&geom.Surface{Patches: patches}, 0))
	passes, _ := d.passes(&shot, PatchesPerTask)
	s := &stage{drawing: d, shot: shot, camera: newCamera(shot.View, d.placement, d.box), pass: passes[0]}
	s.patches = make([]geom.Patch, len(patches))
	for p := range patches {
		n := d.placement.quantise(&patches[p], coordinateBits)
		for i := range controlPoints {
			s.patches[p][i] = d.placement.Point([3]int16{int16(n[0][i]), int16(n[1][i]), int16(n[2][i])})
		}
	}
	return s
}

func (s *stage) job(side faceSign) job { return s.camera.job(s.shot.fittedLight(), side, s.shot.LOD) }

func (s *stage) commands(ucode *Microcode, side faceSign) (sent []byte) {
	must.Get(ucode.runJob(s.job(side), s.pass.records, func(more []byte) { sent = append(sent, more...) }))
	return sent
}

// dirtyChip has noise in all that the task does not set, and the shortest FIFO that will do.
func (s *stage) dirtyChip(random *rand.Rand) *rspemu.RSP {
	chip := dirtyChip(random, builtin(DrawName), nil)
	j := s.job(1)
	j.Patches = [2]uint32{recordsAddress, recordsAddress + uint32(len(s.pass.records))}
	j.FIFO = [2]uint32{fifoAddress, fifoAddress + leastFIFO}
	copy(chip.RDRAM[gameList:], j.bytes())
	copy(chip.RDRAM[recordsAddress:], s.pass.records)
	return chip
}

func sentBy(chip *rspemu.RSP) (sent []byte) {
	chip.OnCommands = func(more []byte) { sent = append(sent, more...) }
	must.Do(chip.Run(drawCycleLimit(100)))
	return sent
}

// sentTriangle is a command, read as the RDP reads it.
type sentTriangle struct {
	Opcode, Flags  uint8
	Low, Mid, Top  int16
	Lower, Major   sentEdge
	Upper          sentEdge
	Shade, Texture [2][2][2][4]uint16 // value and dx, or de and dy; whole or fraction; which of the two; channel
	Depth          [4]int32
}

type sentEdge struct{ X, Slope int32 }

// at is so many sub-lines from the edge's start.
func (e sentEdge) at(subLines int16) float64 {
	return float64(e.X+int32(subLines)*(e.Slope>>2&^1)) / (1 << 16)
}

func decodeTriangles(commands []byte) []sentTriangle {
	triangles := make([]sentTriangle, len(commands)/triangleBytes)
	must.Get(binary.Decode(commands, binary.BigEndian, triangles))
	return triangles
}

// span is where a sub-line enters and leaves.
func (t *sentTriangle) span(y int16) (left, right float64) {
	major, minor := t.Major.at(y-t.Top&^3), t.Upper.at(y-t.Top&^3)
	if y >= t.Mid {
		minor = t.Lower.at(y - t.Mid)
	}
	if majorOnLeft := t.Flags&0x80 != 0; majorOnLeft {
		return major, max(major, minor)
	}
	return min(major, minor), major
}

func (t *sentTriangle) corners() [3]r2.Vec {
	return [3]r2.Vec{
		{X: t.Major.at(t.Top & 3), Y: float64(t.Top) / quarters},
		{X: t.Lower.at(0), Y: float64(t.Mid) / quarters},
		{X: t.Major.at(t.Low - t.Top&^3), Y: float64(t.Low) / quarters},
	}
}

// valuesAt goes down the major edge, and then across.
func (t *sentTriangle) valuesAt(p r2.Vec) (values [attributes]float64) {
	down := p.Y - float64(t.Top>>2)
	across := p.X - t.Major.at(int16(quarters*down))
	for i := range values {
		plane := t.Depth
		if i != depthZ {
			block := [2]*[2][2][2][4]uint16{&t.Shade, &t.Texture}[i/4]
			for n := range plane {
				plane[n] = int32(block[n/2][0][n%2][i%4])<<16 | int32(block[n/2][1][n%2][i%4])
			}
		}
		values[i] = (float64(plane[0]) + across*float64(plane[1]) + down*float64(plane[2])) / (1 << 16)
	}
	return values
}

// trueVertex is a point of the grid by float64.
type trueVertex struct {
	r2.Vec
	w      float64
	shade  [3]float64
	texels [2]float64
}

// trueTriangles are those of 8 by 8 quads.
func (s *stage) trueTriangles(patch int, side faceSign) (triangles [][3]trueVertex) {
	light := s.shot.fittedLight().inModelSpace(&s.shot.View, side)
	vertex := func(i, j int) (made trueVertex) {
		u, v := float64(i)/Level, float64(j)/Level
		point := shapes.Bernstein(&s.patches[patch], u, v)
		made.X, made.Y, _ = s.shot.View.Project(point)
		made.w = s.camera.clip(point).Z
		made.shade = light.shade(s.surface.Patches[patch].Normal(u, v), colourOf(&defaultMaterial))
		made.texels = [2]float64{32*u - 0.5, 32*(1-v) - 0.5}
		return made
	}
	for j := range Level {
		for i := range Level {
			a, b, c, e := vertex(i, j), vertex(i+1, j), vertex(i+1, j+1), vertex(i, j+1)
			triangles = append(triangles, [3]trueVertex{a, b, c}, [3]trueVertex{a, c, e})
		}
	}
	return triangles
}

// leak is the longest stretch of any sub-line, in pixels, where the front and back faces of a closed surface do not
// come to the same count. A crack, a missing triangle and a stray one all make such a stretch.
func leak(front, back []sentTriangle, view *geom.View, count int) (longest float64) {
	type crossing struct {
		x      float64
		change int
	}
	lines := make([][]crossing, quarters*view.Height)
	onScreen := func(x float64) float64 { return min(max(x, 0), float64(view.Width)) }
	for sign, triangles := range map[int][]sentTriangle{1: front, -1: back} {
		for _, t := range triangles {
			for y := max(t.Top, 0); y < min(t.Low, int16(len(lines))); y++ {
				left, right := t.span(y)
				lines[y] = append(lines[y], crossing{onScreen(left), sign}, crossing{onScreen(right), -sign})
			}
		}
	}
	for _, line := range lines {
		slices.SortFunc(line, func(a, b crossing) int { return int(math.Copysign(1, a.x-b.x)) })
		var last crossing
		for _, next := range append(line, crossing{x: float64(view.Width)}) {
			if last.change != count {
				longest = max(longest, next.x-last.x)
			}
			last = crossing{next.x, last.change + next.change}
		}
	}
	return longest
}
