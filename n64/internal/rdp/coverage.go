package rdp

import "math/bits"

const (
	samplesPerLine = 2
	sampleBits     = 3
	sampleCount    = 1 << sampleBits

	// A stored coverage is one less than the number of samples.
	fullCoverage = sampleCount - 1
)

// samples has a bit for each covered sample of a pixel. They lie in a checkerboard of quarters:
//
//	0 . 1 .
//	. 2 . 3
//	4 . 5 .
//	. 6 . 7
type samples uint8

const cornerSample samples = 1 << 0

func (s *span) samplesAt(x int32) samples {
	const quarter = 1 << (eighthBits - quarterBits)

	even := x << eighthBits
	odd := even + quarter
	return s.lines[0].pair(even) |
		s.lines[1].pair(odd)<<(1*samplesPerLine) |
		s.lines[2].pair(even)<<(2*samplesPerLine) |
		s.lines[3].pair(odd)<<(3*samplesPerLine)
}

// pair tests the sample at a position, and the one half a pixel further right.
func (i interval) pair(position int32) samples {
	const half = 1 << (eighthBits - 1)
	return i.covers(position) | i.covers(position+half)<<1
}

// covers gives 1 if left ≤ position < right. It goes by sign bits, because a branch here cannot be predicted.
func (i interval) covers(position int32) samples {
	return samples(uint32((position-i.right)&^(position-i.left)) >> 31)
}

func (s samples) count() int32 {
	return int32(bits.OnesCount8(uint8(s)))
}

// An offset is a position within a pixel, in quarter pixels from its top left corner.
type offset struct{ x, y int32 }

// first returns the place of the first covered sample. There must be one.
func (s samples) first() offset {
	number := bits.TrailingZeros8(uint8(s))
	line := number / samplesPerLine
	return offset{x: int32(number%samplesPerLine*2 + line%2), y: int32(line)}
}
