package rdp

// colorDither is the RGB dither pattern of Set Other Modes.
type colorDither int32

const (
	colorMagicSquare colorDither = iota
	colorBayer
	colorNoise
	colorUndithered
)

// alphaDither is the alpha dither pattern of Set Other Modes.
type alphaDither int32

const (
	alphaPattern alphaDither = iota
	alphaInverted
	alphaNoise
	// The last code is no dither.
)

// coverageRule is how a pixel's coverage is combined with the stored coverage (the manual's cvg_dest).
type coverageRule int32

const (
	coverageClamp coverageRule = iota
	coverageWrap
	coverageFull
	// The last code keeps what is stored.
)

const (
	ditherSize   = 4
	maxThreshold = 1<<droppedBits - 1 // a threshold that never rounds a channel up
)

var (
	magicSquare = [ditherSize][ditherSize]int32{{0, 6, 1, 7}, {4, 2, 5, 3}, {3, 5, 2, 4}, {7, 1, 6, 0}}
	bayer       = [ditherSize][ditherSize]int32{{0, 4, 1, 5}, {4, 0, 5, 1}, {3, 7, 2, 6}, {7, 3, 6, 2}}
)

// dither returns the threshold for a pixel's colour, and what is added to its alpha.
func (m *modes) dither(x, y int32) (threshold, alpha int32) {
	matrix := &bayer
	if m.colorDither == colorMagicSquare {
		matrix = &magicSquare
	}
	threshold = matrix[y&(ditherSize-1)][x&(ditherSize-1)]

	switch m.alphaDither {
	case alphaPattern:
		alpha = threshold
	case alphaInverted:
		alpha = maxThreshold - threshold
	}

	if m.colorDither == colorUndithered {
		return maxThreshold, alpha
	}
	return threshold, alpha
}

// narrow drops a channel's low bits, rounding up if they exceed the threshold.
func narrow(channel, threshold int32) int32 {
	return min((channel+maxThreshold-threshold)>>droppedBits, storedMax)
}

// encodePixel packs a colour and a stored coverage, whose top bit is the pixel's lowest.
func encodePixel(c color, threshold, coverage int32) (value uint16, hidden uint8) {
	packed := narrow(c.r, threshold)<<redShift | narrow(c.g, threshold)<<greenShift | narrow(c.b, threshold)<<blueShift
	return uint16(packed | coverage>>hiddenBits), uint8(coverage & hiddenMask)
}

func decodeCoverage(value uint16, hidden uint8) int32 {
	return int32(value&1)<<hiddenBits | int32(hidden)
}

// stored gives the coverage that a fragment leaves in the frame buffer.
func (rule coverageRule) stored(f *fragment) int32 {
	switch rule {
	case coverageClamp:
		if f.mixed {
			return min(f.coverage+f.memoryCoverage, fullCoverage)
		}
		if f.coverage == 0 {
			return fullCoverage
		}
		return min(f.coverage-1, fullCoverage)
	case coverageWrap:
		return (f.coverage + f.memoryCoverage) % sampleCount
	case coverageFull:
		return fullCoverage
	}
	return f.memoryCoverage
}
