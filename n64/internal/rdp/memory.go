package rdp

import "encoding/binary"

const (
	pixelBytes = 2

	hiddenBits = 2
	hiddenMask = 1<<hiddenBits - 1
)

// memory is RDRAM as 16-bit cells, each with two hidden bits that the CPU cannot see. It is indexed by cell.
type memory struct {
	bytes []byte

	// hiddenFlips is how the hidden bits differ from those that a CPU store leaves. Kept so, zero is right for
	// whatever the caller has put in memory.
	hiddenFlips []uint8
}

func newMemory(bytes []byte) memory {
	return memory{bytes: bytes, hiddenFlips: make([]uint8, len(bytes)/pixelBytes)}
}

// plainHidden gives the hidden bits that a CPU store or a fill leaves: copies of the lowest bit.
func plainHidden(value uint16) uint8 {
	return uint8(value&1) * hiddenMask
}

func (m *memory) read(index int) (value uint16, hidden uint8) {
	if uint(index) >= uint(len(m.hiddenFlips)) {
		return 0, 0
	}
	value = binary.BigEndian.Uint16(m.bytes[index*pixelBytes:])
	return value, m.hiddenFlips[index] ^ plainHidden(value)
}

func (m *memory) write(index int, value uint16, hidden uint8) {
	if uint(index) >= uint(len(m.hiddenFlips)) {
		return
	}
	binary.BigEndian.PutUint16(m.bytes[index*pixelBytes:], value)
	m.hiddenFlips[index] = hidden ^ plainHidden(value)
}

// A format is the layout of pixels or texels: a kind such as RGBA, and the code of a size.
type format struct{ kind, size int32 }

var rgba16 = format{kind: 0, size: 2}

func decodeFormat(w word) format {
	return format{kind: w.field(55, 53), size: w.field(52, 51)}
}

// A buffer is an image in RDRAM.
type buffer struct {
	format  format
	width   int
	address int
}

func decodeBuffer(w word) buffer {
	return buffer{format: decodeFormat(w), width: int(w.field(41, 32)) + 1, address: decodeAddress(w)}
}

func decodeAddress(w word) int {
	return int(w.field(23, 0))
}

// index returns the cell of memory that holds a pixel.
func (b *buffer) index(x, y int32) int {
	return b.address/pixelBytes + int(y)*b.width + int(x)
}
