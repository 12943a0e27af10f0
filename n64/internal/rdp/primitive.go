package rdp

// The low bits of a triangle's opcode say which blocks follow its edges.
const (
	withDepth   = 1 << 0
	withTexture = 1 << 1
	withShade   = 1 << 2

	edgeWords  = 4
	blockWords = 8 // the length of a shade or texture block
	depthWords = 2
)

// X, slopes and attributes are 16.16 numbers.
const (
	fractionBits = 16
	quarterShift = fractionBits - quarterBits
)

// A primitive is a triangle, or a rectangle in a triangle's terms.
type primitive struct {
	majorLeft           bool
	tile                int32
	top, middle, bottom int32 // in sub-lines

	major        edge // from top to bottom
	upper, lower edge // the minor edge, above the middle and from there on

	attributes [attributeCount]attribute
}

func (r *RDP) triangle(command []byte) error {
	w := wordAt(command, 0)
	p := primitive{
		majorLeft: w.flag(55),
		tile:      w.field(50, 48),
		bottom:    w.signedField(45, 32),
		middle:    w.signedField(29, 16),
		top:       w.signedField(13, 0),
		lower:     decodeEdge(wordAt(command, 1)),
		major:     decodeEdge(wordAt(command, 2)),
		upper:     decodeEdge(wordAt(command, 3)),
	}

	blocks := command[edgeWords*wordBytes:]
	if command[0]&withShade != 0 {
		decodeBlock(blocks, p.attributes[attributeRed:attributeAlpha+1])
		blocks = blocks[blockWords*wordBytes:]
	}
	if command[0]&withTexture != 0 {
		decodeBlock(blocks, p.attributes[attributeS:attributeW+1])
		blocks = blocks[blockWords*wordBytes:]
	}
	if command[0]&withDepth != 0 {
		p.attributes[attributeZ] = decodeDepthBlock(blocks)
	}
	return r.draw(&p)
}

func decodeEdge(w word) edge {
	return edge{x: w.field(63, 32), slope: w.field(31, 0)}
}

// decodeBlock reads a shade or texture block. Each attribute has a 16-bit lane of every word, and a number's fraction
// comes two words after its whole part.
func decodeBlock(block []byte, attributes []attribute) {
	var words [blockWords]word
	for i := range words {
		words[i] = wordAt(block, i)
	}

	for i := range attributes {
		low := uint(48 - 16*i)
		number := func(whole int) int32 {
			return words[whole].field(low+15, low)<<fractionBits | words[whole+2].field(low+15, low)
		}
		attributes[i] = attribute{value: number(0), dx: number(1), de: number(4), dy: number(5)}
	}
}

func decodeDepthBlock(block []byte) attribute {
	first := wordAt(block, 0)
	second := wordAt(block, 1)
	return attribute{
		value: first.field(63, 32),
		dx:    first.field(31, 0),
		de:    second.field(63, 32),
		dy:    second.field(31, 0),
	}
}

func (r *RDP) fillRectangle(command []byte) error {
	p := r.rectangle(wordAt(command, 0))
	return r.draw(&p)
}

func (r *RDP) textureRectangle(command []byte) error {
	// A coordinate is 10.5 and becomes the attribute's whole part; its step is 5.10.
	const stepShift = fractionBits - 5

	first := wordAt(command, 0)
	second := wordAt(command, 1)
	across := second.signedField(31, 16) << stepShift
	down := second.signedField(15, 0) << stepShift

	p := r.rectangle(first)
	p.tile = decodeTileNumber(first)
	p.attributes[attributeS] = attribute{value: second.field(63, 48) << fractionBits, dx: across}
	p.attributes[attributeT] = attribute{value: second.field(47, 32) << fractionBits, de: down, dy: down}
	return r.draw(&p)
}

func (r *RDP) rectangle(w word) primitive {
	bottom := w.field(43, 32)
	if r.modes.cycle == fillCycle {
		bottom |= lastSubLine // a fill includes its bottom row
	}

	right := edge{x: w.field(55, 44) << quarterShift}
	return primitive{
		majorLeft: true,
		top:       w.field(11, 0),
		middle:    bottom,
		bottom:    bottom,
		major:     edge{x: w.field(23, 12) << quarterShift},
		upper:     right,
		lower:     right,
	}
}
