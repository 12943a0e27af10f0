package rdp

import (
	"math"
	"math/bits"
)

const (
	normalBits     = 14 // W is shifted until this bit is its highest
	segmentBits    = 6
	segments       = 1 << segmentBits
	withinBits     = normalBits - segmentBits
	reciprocalBits = 14

	// A W of 2^15 would leave a coordinate unchanged.
	unitWBits = 15
)

// reciprocals holds 1/x at the ends of equal segments from 1 to 2.
var reciprocals = func() (table [segments + 1]int32) {
	for i := range table {
		table[i] = int32(math.Round(float64(segments<<reciprocalBits) / float64(segments+i)))
	}

	// The reference's table has this one entry rounded the wrong way.
	const roundedDown = 6
	table[roundedDown]--
	return table
}()

// divideByW gives the perspective-correct texture coordinates.
func divideByW(s, t, w int32) (int32, int32) {
	if w <= 0 {
		return math.MaxInt16, math.MaxInt16
	}

	shift := uint(normalBits + 1 - bits.Len32(uint32(w)))
	mantissa := w<<shift - 1<<normalBits
	segment := mantissa >> withinBits
	within := mantissa & (1<<withinBits - 1)
	reciprocal := reciprocals[segment] + (reciprocals[segment+1]-reciprocals[segment])*within>>withinBits

	factor := int64(reciprocal) << shift
	return scaleCoordinate(s, factor), scaleCoordinate(t, factor)
}

func scaleCoordinate(coordinate int32, factor int64) int32 {
	product := int64(coordinate) * factor >> (reciprocalBits + normalBits - unitWBits)
	return int32(min(max(product, math.MinInt16), math.MaxInt16))
}
