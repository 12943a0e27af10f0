package rdp

import "math/bits"

// depthMode is the Z mode of Set Other Modes, which chooses the rule of the depth test.
type depthMode int32

const (
	opaque depthMode = iota
	interpenetrating
	translucent
	decal
)

const (
	depthBits         = 18
	depthFractionBits = 3
	emptyDepth        = 1<<depthBits - 1

	// A stored depth is an exponent, a mantissa and the top half of a slope code, whose other half is hidden.
	mantissaBits     = 11
	mantissaMask     = 1<<mantissaBits - 1
	mantissaShift    = slopeCodeBits - hiddenBits
	exponentShift    = mantissaShift + mantissaBits
	maxExponent      = 7
	coarsestDropped  = depthBits - mantissaBits - 1
	slopeCodeBits    = 4
	maxSlopeCode     = 1<<slopeCodeBits - 1
	coarseExponents  = 3
	coarsestMinSlope = 4 // a slope code, which is a logarithm
)

// encodeDepth keeps more bits the further away z is: the exponent counts its leading ones.
func encodeDepth(z, slopeCode int32) (value uint16, hidden uint8) {
	exponent := min(bits.LeadingZeros32(^(uint32(z) << (32 - depthBits))), maxExponent)
	mantissa := z >> max(coarsestDropped-exponent, 0) & mantissaMask
	value = uint16(exponent)<<exponentShift | uint16(mantissa)<<mantissaShift | uint16(slopeCode)>>hiddenBits
	return value, uint8(slopeCode) & hiddenMask
}

func decodeDepth(value uint16, hidden uint8) (z, slopeCode int32) {
	exponent := int32(value >> exponentShift)
	mantissa := int32(value >> mantissaShift & mantissaMask)
	leadingOnes := 1<<depthBits - int32(1<<depthBits)>>exponent
	slopeCode = (int32(value)<<hiddenBits | int32(hidden)) & maxSlopeCode
	return leadingOnes + mantissa<<max(coarsestDropped-exponent, 0), slopeCode
}

// A depthSlope is how much a primitive's depth changes over a pixel.
type depthSlope struct {
	code       int32 // the 4-bit logarithm that the depth buffer stores
	highestBit int32 // equals code if the slope is a power of two
}

// gradientSlope rounds the sum of the changes across and down up to a power of two.
func gradientSlope(z attribute) depthSlope {
	sum := onesComplementMagnitude(z.dx>>fractionBits) + onesComplementMagnitude(z.dy>>fractionBits)
	code := min(int32(bits.Len32(uint32(sum))), maxSlopeCode)
	return depthSlope{code: code, highestBit: code}
}

func onesComplementMagnitude(value int32) int32 {
	return max(value, ^value)
}

// givenSlope encodes the slope of Set Primitive Depth. The chip expects one set bit, and ORs the codes of several.
func givenSlope(slope int32) depthSlope {
	var result depthSlope
	for bit := range int32(maxSlopeCode + 1) {
		if slope>>bit&1 != 0 {
			result.code |= bit
			result.highestBit = bit
		}
	}
	return result
}

// A depthComparison is a pixel's depth compared with the value in the depth buffer.
type depthComparison struct {
	empty       bool
	lead        int32 // how far the pixel is in front
	marginBits  int32 // the logarithm of the steeper slope: depths within it may be of one surface
	storedSlope int32 // a slope code, which is a logarithm
}

func compareDepth(z int32, slope depthSlope, value uint16, hidden uint8) depthComparison {
	storedZ, storedSlope := decodeDepth(value, hidden)

	// Where the encoding is coarse, the margin must also cover its rounding.
	margin := storedSlope
	exponent := int32(value >> exponentShift)
	if exponent < coarseExponents {
		margin = clamp(margin+1, coarsestMinSlope-exponent, maxSlopeCode)
	}

	return depthComparison{
		empty:       storedZ == emptyDepth,
		lead:        storedZ - z,
		marginBits:  max(margin, slope.highestBit),
		storedSlope: storedSlope,
	}
}

func (c depthComparison) margin() int32 { return 1 << depthFractionBits << c.marginBits }

// clearlyBehind reports whether the pixel is behind by more than the margin, which fails in every mode.
func (c depthComparison) clearlyBehind() bool { return -c.lead > c.margin() }

func (c depthComparison) clearlyInFront() bool { return c.lead > c.margin() }

// passes is the depth test for a pixel that is not clearly behind. If its coverage does not overflow, it is taken for
// the other side of a shared edge, and need not be in front.
func (c depthComparison) passes(mode depthMode, overflows bool) bool {
	switch mode {
	case decal:
		return !c.empty && !c.clearlyInFront()
	case translucent:
		return c.empty || c.lead > 0
	}
	return c.empty || c.lead > 0 || !overflows
}

// intersect scales the coverage of a pixel at depth z that is only just in front, which smooths the line where two
// surfaces cut each other.
func (c depthComparison) intersect(z, coverage int32) int32 {
	const fourBits = 1<<4 - 1

	if c.lead <= 0 || c.clearlyInFront() {
		return coverage
	}
	share := ((z+c.lead)>>c.marginBits - z>>c.marginBits) & fourBits
	return share * coverage >> sampleBits & fourBits
}
