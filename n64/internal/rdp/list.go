package rdp

import (
	"encoding/binary"
	"image"
	imagecolor "image/color"
	"math/bits"
)

// List builds a sequence of big-endian RDP commands.
type List []byte

// FarthestDepth is what BeginFrame fills the depth buffer with.
const FarthestDepth = 0xfffc

// The fields of commands.
const (
	fieldSixteenBits = 2 << 51

	fieldsFillMode = 3 << 52
	// One cycle, with perspective, the three-point filter and the magic square, for G_RM_AA_ZB_OPA_SURF.
	fieldsSurfaceMode = 1<<51 | 1<<45 | 3<<42 | 0x00552078
)

func (l *List) add(opcode, fields uint64) {
	*l = binary.BigEndian.AppendUint64(*l, opcode<<56|fields)
}

// cornerFields is two coordinates in quarters.
func cornerFields(p image.Point) uint64 { return uint64(4*p.X)<<12 | uint64(4*p.Y) }

func (l *List) setImage(opcode uint64, width int, address uint32) {
	l.add(opcode, fieldSixteenBits|uint64(width-1)<<32|uint64(address))
}

// RGBA16 is opaque or, in a frame buffer, fully covered.
func RGBA16(c imagecolor.RGBA) uint16 {
	five := func(level uint8) uint16 { return uint16(min((int(level)+4)/8, 31)) }
	return five(c.R)<<11 | five(c.G)<<6 | five(c.B)<<1 | 1
}

// StartFilling prepares for Fill.
func (l *List) StartFilling(pixel uint16) {
	l.add(opSyncPipe, 0)
	l.add(opSetOtherModes, fieldsFillMode)
	l.add(opSetFillColor, uint64(pixel)<<16|uint64(pixel))
}

// Fill covers an area that is not empty.
func (l *List) Fill(area image.Rectangle) {
	l.add(opFillRectangle, cornerFields(area.Max.Sub(image.Pt(1, 1)))<<32|cornerFields(area.Min))
}

// BeginFrame clears both buffers.
func (l *List) BeginFrame(size image.Point, colour, depth uint32, background imagecolor.RGBA) {
	l.add(opSetScissor, cornerFields(size))
	l.StartFilling(FarthestDepth)
	l.setImage(opSetColorImage, size.X, depth)
	l.Fill(image.Rectangle{Max: size})
	l.StartFilling(RGBA16(background))
	l.setImage(opSetColorImage, size.X, colour)
	l.Fill(image.Rectangle{Max: size})
	l.add(opSetDepthImage, uint64(depth))
}

// EndFrame has the chip interrupt the CPU once all is drawn.
func (l *List) EndFrame() { l.add(opSyncFull, 0) }

// combinerFields give both cycles the colour a × c + d, and the shade's alpha.
func combinerFields(a, c, d uint64) uint64 {
	const noB, noAlpha, shade = 15, 7, 4
	first := a<<52 | noB<<28 | c<<47 | d<<15 | noAlpha<<44 | noAlpha<<12 | noAlpha<<41 | shade<<9
	second := a<<37 | noB<<24 | c<<32 | d<<6 | noAlpha<<21 | noAlpha<<3 | noAlpha<<18 | shade
	return first | second
}

// Texture is RGBA16 texels that fit TMEM.
type Texture struct {
	Address       uint32
	Size          image.Point // powers of two
	Clamp, Mirror [2]bool     // by s and t
}

func (t *Texture) axisFields(axis int) uint64 {
	fields := uint64(bits.TrailingZeros(uint([2]int{t.Size.X, t.Size.Y}[axis]))) << 4
	if t.Clamp[axis] {
		fields |= 1 << 9
	}
	if t.Mirror[axis] {
		fields |= 1 << 8
	}
	return fields
}

// StartSurface prepares for opaque triangles, whose shade multiplies a texture unless that is nil.
func (l *List) StartSurface(t *Texture) {
	const texel, shade, noA, noC, noD = 1, 4, 15, 31, 7
	l.add(opSyncPipe, 0)
	l.add(opSetOtherModes, fieldsSurfaceMode)
	if t == nil {
		l.add(opSetCombine, combinerFields(noA, noC, shade))
		return
	}

	const texelsPerWord = 4
	l.add(opSetCombine, combinerFields(texel, shade, noD))
	l.setImage(opSetTextureImage, t.Size.X, t.Address)
	l.add(opSyncTile, 0)
	l.add(opSetTile, fieldSixteenBits|uint64(t.Size.X/texelsPerWord)<<41|t.axisFields(1)<<10|t.axisFields(0))
	l.add(opSyncLoad, 0)
	l.add(opLoadTile, cornerFields(t.Size.Sub(image.Pt(1, 1))))
	l.add(opSyncPipe, 0)
}

// StartTriangle adds the first word of a triangle with shade, texture and depth. Its corners' y are in sub-lines.
func (l *List) StartTriangle(top, middle, low int16, majorOnLeft bool) {
	fields := uint64(uint16(low))<<32 | uint64(uint16(middle))<<16 | uint64(uint16(top))
	if majorOnLeft {
		fields |= 1 << 55
	}
	l.add(opTriangle|withShade|withTexture|withDepth, fields)
}
