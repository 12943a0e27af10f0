// Package lanes has the two loops that FLIP spends its time in, with AVX2 where there is any.
package lanes

import "math"

// Width is what the length of every destination must be a multiple of.
const Width = 64

// These are replaced at start-up where the processor has something faster.
var (
	weigh = weighPortably
	power = powerPortably
)

// Weigh sets dst[i] to the sum of weights[k] × src[i + k×stride].
func Weigh(dst, src []float32, stride int, weights []float32) {
	// The assembly checks no bounds, so these do.
	_ = weights[0]
	_ = src[len(dst)-1+(len(weights)-1)*stride]
	_ = dst[lastInBlock(len(dst))]
	weigh(dst, src, stride, weights)
}

// Power raises each value to its exponent, which is from 0 to 1. Values under 1e-30 give 0.
func Power(values, exponents []float32) {
	// The assembly checks no bounds, so these do.
	_ = exponents[len(values)-1]
	_ = values[lastInBlock(len(values))]
	power(values, exponents)
}

// lastInBlock is the last index of a slice of this length, once that is rounded up to a multiple of Width.
func lastInBlock(length int) int { return (length - 1) | (Width - 1) }

// weighPortably is Weigh in plain Go. It keeps eight sums in separate variables, because an array would not stay in
// registers.
func weighPortably(dst, src []float32, stride int, weights []float32) {
	for i := 0; i < len(dst); i += 8 {
		var a, b, c, d, e, f, g, h float32
		for k, weight := range weights {
			s := (*[8]float32)(src[i+k*stride:])
			a += weight * s[0]
			b += weight * s[1]
			c += weight * s[2]
			d += weight * s[3]
			e += weight * s[4]
			f += weight * s[5]
			g += weight * s[6]
			h += weight * s[7]
		}
		*(*[8]float32)(dst[i:]) = [8]float32{a, b, c, d, e, f, g, h}
	}
}

const (
	tiny         = 1e-30
	mantissaBits = 23
	rootHalfBits = 0x3f3504f3 // √½ as a float32
	ln2          = math.Ln2
)

// logSeries has the coefficients, highest first, of log₂((1+s)/(1-s))/s in s².
var logSeries = [...]float32{2 / ln2 / 7, 2 / ln2 / 5, 2 / ln2 / 3, 2 / ln2}

// expSeries has the coefficients, highest first, of 2^f in f.
var expSeries = [...]float32{
	ln2 * ln2 * ln2 * ln2 * ln2 * ln2 / 720,
	ln2 * ln2 * ln2 * ln2 * ln2 / 120,
	ln2 * ln2 * ln2 * ln2 / 24,
	ln2 * ln2 * ln2 / 6,
	ln2 * ln2 / 2,
	ln2,
	1,
}

// powerPortably takes each power as 2^(exponent × log₂ x).
func powerPortably(values, exponents []float32) {
	l, e := &logSeries, &expSeries
	for i, x := range values {
		if x < tiny {
			values[i] = 0
			continue
		}

		// x is 2^octave × m, with m from √½ to √2, and m is (1+s)/(1-s).
		octave := (int32(math.Float32bits(x)) - rootHalfBits) >> mantissaBits
		m := math.Float32frombits(math.Float32bits(x) - uint32(octave<<mantissaBits))
		s := (m - 1) / (m + 1)
		q := s * s
		log := exponents[i] * (float32(octave) + s*(((l[0]*q+l[1])*q+l[2])*q+l[3]))

		// log is whole + f, with f from -½ to ½.
		const bias = 128 // makes log positive, so that the conversion rounds down
		whole := int32(log+(bias+0.5)) - bias
		f := log - float32(whole)
		twoToF := (((((e[0]*f+e[1])*f+e[2])*f+e[3])*f+e[4])*f+e[5])*f + e[6]
		values[i] = math.Float32frombits(math.Float32bits(twoToF) + uint32(whole<<mantissaBits))
	}
}
