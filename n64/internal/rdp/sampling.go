package rdp

const (
	coordinateBits = 16
	maxRightShift  = 10 // the greater codes shift left
)

// locate turns a coordinate, in 32nds of a texel, into the indices on both sides of it and the weight of the second.
func (a *axis) locate(coordinate int32) (index, next, fraction int32) {
	const toQuarters = weightBits - quarterBits

	if a.shift <= maxRightShift {
		coordinate >>= a.shift
	} else {
		coordinate = signExtend(coordinate<<(coordinateBits-a.shift), coordinateBits)
	}

	position := coordinate - a.low<<toQuarters
	if a.clamp || a.mask == 0 {
		position = max(position, 0)
		if coordinate>>toQuarters >= a.high {
			position = a.lastIndex() << weightBits
		}
	}

	index = position >> weightBits
	return a.repeat(index), a.repeat(index + 1), position & (fullWeight - 1)
}

func (a *axis) repeat(index int32) int32 {
	if a.mask == 0 {
		return index
	}

	period := int32(1) << a.mask
	if a.mirror && index&period != 0 {
		index = ^index
	}
	return index & (period - 1)
}

// sample returns the texel at (s, t). The filter splits each square of texels along a diagonal, and interpolates over
// the three corners of one half.
func (m *textureMemory) sample(view *tile, s, t int32, filter bool) lanes {
	column, nextColumn, across := view.s.locate(s)
	row, nextRow, down := view.t.locate(t)
	if !filter {
		return m[view.index(column, row)]
	}

	right := m[view.index(nextColumn, row)]
	below := m[view.index(column, nextRow)]
	if across+down >= fullWeight {
		column, row = nextColumn, nextRow
		across, down = fullWeight-down, fullWeight-across
	}
	corner := m[view.index(column, row)]
	return average(corner*lanes(fullWeight-across-down) + right*lanes(across) + below*lanes(down))
}
