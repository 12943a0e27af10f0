package n64

import "fmt"

// gfx is a display list command.
type gfx [2]uint32

const (
	gfxBytes = 8
	slotMask = 0x7f // a command names a place in the vertex buffer with seven bits
)

// load is a gSPVertex: count vertices of a patch, from first on, go into the buffer at slot.
type load struct{ first, count, slot int }

// triangle is three slots of the vertex buffer.
type triangle [3]uint8

// step is one command of a patch's list: a load, or else the two triangles of a quad.
type step struct {
	load
	triangles [2]triangle
}

func (s step) isLoad() bool { return s.count > 0 }

// plan returns the commands that draw a patch, loading each vertex once: the vertex buffer is a ring of whole rows,
// and the last row drawn stays for the next strip. Triangles come in the same order for every buffer size. All 128 are
// kept, even those that a collapsed edge leaves with no area.
func (d gbiSpec) plan() (steps []step) {
	ringSize := d.bufferSize / side * side
	loaded := 0
	for row := range Level {
		if needed := side * (row + 2); loaded < needed {
			fitting := min(side*row+ringSize, gridVertices)
			for loaded < fitting {
				slot := loaded % ringSize
				count := min(fitting-loaded, ringSize-slot, d.maxLoad)
				steps = append(steps, step{load: load{first: loaded, count: count, slot: slot}})
				loaded += count
			}
		}
		for column := range Level {
			steps = append(steps, step{triangles: quadTriangles(column, row, ringSize)})
		}
	}
	return steps
}

// quadTriangles cuts a quad along the diagonal that points at the patch's middle, as GPUs commonly do.
func quadTriangles(column, row, ringSize int) [2]triangle {
	slot := func(right, down int) uint8 { return uint8((side*(row+down) + column + right) % ringSize) }
	topLeft, topRight := slot(0, 0), slot(1, 0)
	bottomLeft, bottomRight := slot(0, 1), slot(1, 1)
	if (column < Level/2) == (row < Level/2) {
		return [2]triangle{{topLeft, topRight, bottomRight}, {topLeft, bottomRight, bottomLeft}}
	}
	return [2]triangle{{topLeft, topRight, bottomLeft}, {topRight, bottomRight, bottomLeft}}
}

func packTriangle(t triangle) uint32 { return uint32(t[0])<<17 | uint32(t[1])<<9 | uint32(t[2])<<1 }

func unpackTriangle(word uint32) (a, b, c uint32) {
	return word >> 17 & slotMask, word >> 9 & slotMask, word >> 1 & slotMask
}

// packLoad returns the first word of a gSPVertex.
func (e encoding) packLoad(count, slot uint32) uint32 {
	if e == f3dex {
		return e.vertex<<opcodeShift | slot<<17 | count<<10 | (vtxBytes*count - 1)
	}
	return e.vertex<<opcodeShift | count<<12 | (slot+count)<<1
}

func (e encoding) unpackLoad(word uint32) (count, slot int) {
	if e == f3dex {
		return int(word >> 10 & 0x3f), int(word >> 17 & slotMask)
	}
	count = int(word >> 12 & 0xff)
	end := int(word >> 1 & slotMask)
	return count, end - count
}

// command encodes a step of the patch whose vertices start at address.
func (e encoding) command(s step, address uint32) gfx {
	if s.isLoad() {
		return gfx{e.packLoad(uint32(s.count), uint32(s.slot)), address + uint32(vtxBytes*s.first)}
	}
	return gfx{e.twoTriangles<<opcodeShift | packTriangle(s.triangles[0]), packTriangle(s.triangles[1])}
}

// encode returns a list that draws a number of patches, whose vertices start at address.
func (d gbiSpec) encode(patches int, address uint32) []gfx {
	steps := d.plan()
	patchList := make([]gfx, len(steps))
	for k, s := range steps {
		patchList[k] = d.encoding.command(s, address)
	}

	// From one patch to the next, only the addresses of the loads change.
	list := make([]gfx, 0, patches*len(steps)+1)
	for range patches {
		list = append(list, patchList...)
		for k := range steps {
			if steps[k].isLoad() {
				patchList[k][1] += vtxBytes * gridVertices
			}
		}
	}
	return append(list, gfx{d.encoding.end << opcodeShift, 0})
}

// decode follows a list as the graphics microcode would, and appends its triangles. Addresses
// count from the vertex numbered first.
func (d gbiSpec) decode(indices []uint32, list []gfx, first uint32) ([]uint32, error) {
	const empty = ^uint32(0)
	var buffer [slotMask + 1]uint32
	for slot := range buffer {
		buffer[slot] = empty
	}

	for k, command := range list {
		switch opcode := command[0] >> opcodeShift; opcode {
		case d.encoding.twoTriangles:
			for _, word := range command {
				a, b, c := unpackTriangle(word)
				if max(buffer[a], buffer[b], buffer[c]) == empty {
					return nil, fmt.Errorf("display list command %d draws a vertex that was never loaded", k)
				}
				indices = append(indices, buffer[a], buffer[b], buffer[c])
			}
		case d.encoding.vertex:
			count, slot := d.encoding.unpackLoad(command[0])
			if count < 1 || count > d.maxLoad || slot < 0 || slot+count > d.bufferSize {
				return nil, fmt.Errorf("display list command %d loads %d vertices at %d, which %s cannot",
					k, count, slot, d.name)
			}
			firstLoaded := first + command[1]/vtxBytes
			for n := range count {
				buffer[slot+n] = firstLoaded + uint32(n)
			}
		case d.encoding.end:
			return indices, nil
		default:
			return nil, fmt.Errorf("display list command %d has the unknown opcode %#02x", k, opcode)
		}
	}
	return nil, fmt.Errorf("the display list has no end in its %d commands", len(list))
}
