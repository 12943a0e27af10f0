package rdp

import (
	"encoding/binary"
	"slices"

	"tesslab/internal/testutil/must"
)

// The tests draw on a small square screen.
const (
	side           = 16
	imageBytes     = side * side * pixelBytes
	colorAddress   = 0
	depthAddress   = imageBytes
	textureAddress = 2 * imageBytes
	memoryBytes    = 3 * imageBytes

	unit = 1 << fractionBits
)

var screen = Frame{Address: colorAddress, Width: side, Height: side}

// Parts of Set Other Modes.
const (
	modeTwoCycle    word = 1 << 52
	modeCopy        word = 2 << 52
	modeFill        word = 3 << 52
	modePerspective word = 1 << 51
	modeFilter      word = 1 << 45
	modeRGBTexels   word = 3 << 42
	modeColorDither word = 3 << 38
	modeAlphaDither word = 3 << 36
	modeForceBlend  word = 1 << 14
	modeRead        word = 1 << 6

	modePlain       = modeRGBTexels | modeColorDither | modeAlphaDither // with both dithers off
	modeAliasedZ    = modePlain | 0x00552230
	modeSmoothZ     = modePlain | 0x00552078
	modeTranslucent = modePlain | 0x00504240
	modeCountCover  = modePlain | 0x00000148 // anti-alias, read, and add to the stored coverage
)

// Set Combine, with one input passed through.
const (
	combinePrimitive word = 0x3cfffffffffdf6fb
	combineShade     word = 0x3cfffffffffe793c
	combineTexel     word = 0x3cfffffffffcf279
)

const formatRGBA16 word = 2 << 51

func op(opcode, fields word) word { return opcode<<56 | fields }

// corners packs two points that are given in whole pixels.
func corners(x0, y0, x1, y1 word) word {
	return (x0<<44 | y0<<32 | x1<<12 | y1) << quarterBits
}

func imageAt(address word) word { return formatRGBA16 | (side-1)<<32 | address }

func fillRectangle(left, top, right, bottom word) word {
	return op(opFillRectangle, corners(right, bottom, left, top))
}

var wholeScreen = fillRectangle(0, 0, side, side)

// setUp makes the screen ready to be drawn on in the primitive colour, and the texture image ready to be loaded.
var setUp = []word{
	op(opSetColorImage, imageAt(colorAddress)),
	op(opSetDepthImage, depthAddress),
	op(opSetTextureImage, imageAt(textureAddress)),
	op(opSetTile, formatRGBA16|side/groupTexels<<41),
	op(opSetScissor, corners(0, 0, side, side)),
	op(opSetOtherModes, modePlain),
	combinePrimitive,
}

func encode(words ...word) []byte {
	return must.Get(binary.Append(nil, binary.BigEndian, words))
}

func newScreen() *RDP {
	r := New(make([]byte, memoryBytes))
	r.do(setUp...)
	return r
}

func (r *RDP) do(words ...word) {
	must.Do(r.Run(encode(words...)))
}

func (r *RDP) pixel(x, y int) uint16 {
	value, _ := r.memory.read(y*side + x)
	return value
}

func (r *RDP) storedCoverage(x, y int) int32 {
	return decodeCoverage(r.memory.read(y*side + x))
}

// grey is a fully covered pixel with the same five bits in each channel.
func grey(level int) uint16 {
	return uint16(level<<redShift | level<<greenShift | level<<blueShift | 1)
}

func pairOf(high, low int32) word { return word(uint32(high))<<32 | word(uint32(low)) }

// words encodes a primitive as a triangle with every block.
func (p primitive) words() []word {
	const yMask = 1<<14 - 1

	first := op(opTriangle|withShade|withTexture|withDepth, 0)
	first |= word(p.bottom&yMask)<<32 | word(p.middle&yMask)<<16 | word(p.top&yMask)
	if p.majorLeft {
		first |= 1 << 55
	}
	z := p.attributes[attributeZ]
	return slices.Concat(
		[]word{first, p.lower.word(), p.major.word(), p.upper.word()},
		encodeBlock(p.attributes[:attributeS]),
		encodeBlock(p.attributes[attributeS:attributeZ]),
		[]word{pairOf(z.value, z.dx), pairOf(z.de, z.dy)},
	)
}

func (e edge) word() word { return pairOf(e.x, e.slope) }

func encodeBlock(attributes []attribute) []word {
	block := make([]word, blockWords)
	for i, a := range attributes {
		for whole, number := range map[int]int32{0: a.value, 1: a.dx, 4: a.de, 5: a.dy} {
			block[whole] |= word(uint16(number>>fractionBits)) << (48 - 16*i)
			block[whole+2] |= word(uint16(number)) << (48 - 16*i)
		}
	}
	return block
}

// between is the shape between two edges, over the height of the screen.
func between(major, minor edge, majorLeft bool) primitive {
	return primitive{majorLeft: majorLeft, middle: side * subLines, bottom: side * subLines, major: major, upper: minor}
}

func fullScreen() primitive { return between(edge{}, edge{x: side * unit}, true) }
