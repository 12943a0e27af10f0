package compare

import (
	"math"
	"sync"
)

// sRGB's transfer function: a straight toe, then a power curve.
const (
	srgbToeSlope   = 12.92
	srgbLinearToe  = 0.0031308 // where the toe ends, in linear light
	srgbEncodedToe = 0.04045   // where the toe ends, in encoded values
	srgbGamma      = 2.4
	srgbOffset     = 0.055
)

func decodeSRGB(encoded float64) float64 {
	if encoded <= srgbEncodedToe {
		return encoded / srgbToeSlope
	}
	return math.Pow((encoded+srgbOffset)/(1+srgbOffset), srgbGamma)
}

func encodeSRGB8(linear float64) uint8 {
	linear = min(max(linear, 0), 1)
	if linear <= srgbLinearToe {
		return uint8(math.MaxUint8*srgbToeSlope*linear + 0.5)
	}
	encoded := (1+srgbOffset)*math.Pow(linear, 1/srgbGamma) - srgbOffset
	return uint8(math.MaxUint8*encoded + 0.5)
}

// decodingTable has the linear light of each value that a channel of so many bits can take.
func decodingTable(bits int) []float32 {
	table := make([]float32, 1<<bits)
	for i := range table {
		table[i] = float32(decodeSRGB(float64(i) / float64(len(table)-1)))
	}
	return table
}

// These are arrays, so that look-ups need no bounds check.
var (
	linear8  = [1 << 8]float32(decodingTable(8))
	linear16 = sync.OnceValue(func() *[1 << 16]float32 { return (*[1 << 16]float32)(decodingTable(16)) })
)
