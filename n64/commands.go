package n64

import "encoding/binary"

// Our microcodes and the graphics microcodes keep a command's opcode and segment in the same bits.
const (
	opcodeShift  = 24 // in the first word
	segmentShift = 24 // in a segmented address
)

// The first word of each of the five commands.
const (
	endList      = 0x00 << opcodeShift
	setSegment   = 0x02 << opcodeShift
	loadPoints   = 0x04 << opcodeShift
	tessellate   = 0x06 << opcodeShift
	saveVertices = 0x08 << opcodeShift

	setSegmentShift = 19 // where setSegment has the segment's number
)

const (
	commandBytes = 8
	dataSegment  = 1 // begins with the control points, which the vertices follow
)

// pointsAddress is where the control points begin: after three commands a patch, and two more.
func pointsAddress(patches int) int { return listStart + commandBytes*(3*patches+2) }

// appendCommands appends the command list that tessellates the given number of patches.
func (m *Microcode) appendCommands(list []byte, patches int) []byte {
	command := func(first uint32, address int) {
		list = binary.BigEndian.AppendUint64(list, uint64(first)<<32|uint64(address))
	}
	points := dataSegment << segmentShift
	vertices := points + netBytes*patches

	command(setSegment|dataSegment<<setSegmentShift, pointsAddress(patches))
	if patches > 0 {
		command(loadPoints, points)
	}
	for p := range patches {
		command(tessellate, 0)
		// Loading before saving lets the next patch start while this one is still on its way out.
		if p+1 < patches {
			command(loadPoints, points+netBytes*(p+1))
		}
		command(saveVertices, vertices+m.gridBytes()*p)
	}
	command(endList, 0)
	return list
}

// appendNet appends each control point as x, y, z and a j of 0.
func appendNet(ram []byte, n *net) []byte {
	for i := range controlPoints {
		x, y, z := uint16(n[0][i]), uint16(n[1][i]), uint16(n[2][i])
		ram = binary.BigEndian.AppendUint64(ram, uint64(x)<<48|uint64(y)<<32|uint64(z)<<16)
	}
	return ram
}

// position reads the x, y and z that a saved vertex starts with.
func position(record []byte) [3]int16 {
	word := binary.BigEndian.Uint64(record)
	return [3]int16{int16(word >> 48), int16(word >> 32), int16(word >> 16)}
}
