package compare

import (
	"math"
	"sync"
)

// sRGB's primaries in XYZ, each row divided by white's.
var toXYZ = [3][3]float32{
	{0.41238656 / 0.95042854, 0.35759149 / 0.95042854, 0.18045049 / 0.95042854},
	{0.21263682, 0.71518298, 0.07218020},
	{0.01933062 / 1.08890037, 0.11919716 / 1.08890037, 0.95037259 / 1.08890037},
}

// opponents returns Y, X-Y and Y-Z: YCxCz without the factors that filtering would only carry along.
func opponents(r, g, b float32) (y, cx, cz float32) {
	m := &toXYZ
	y = m[1][0]*r + m[1][1]*g + m[1][2]*b
	return y, m[0][0]*r + m[0][1]*g + m[0][2]*b - y, y - (m[2][0]*r + m[2][1]*g + m[2][2]*b)
}

func linear(encoded float64) float64 {
	if encoded <= 0.04045 {
		return encoded / 12.92
	}
	return math.Pow((encoded+0.055)/1.055, 2.4)
}

var linear8 = func() (table [256]float32) {
	for i := range table {
		table[i] = float32(linear(float64(i) / 255))
	}
	return table
}()

var linear16 = sync.OnceValue(func() *[1 << 16]float32 {
	var table [1 << 16]float32
	for i := range table {
		table[i] = float32(linear(float64(i) / 0xffff))
	}
	return &table
})

func inGamut(t float32) float32 {
	if t < 0 {
		return 0
	}
	if t > 1 {
		return 1
	}
	return t
}

const (
	labKnee        = 6.0 / 29
	colourExponent = 0.7
	// Differences up to this share of the greatest take up most of the scale.
	colourKnee, errorAtKnee = 0.4, 0.95
)

var thirds, colourExponents = repeated(1.0 / 3), repeated(colourExponent)

func repeated(value float32) (values [3 * tileWidth]float32) {
	for i := range values {
		values[i] = value
	}
	return values
}

// hunt returns L*a*b* with the chroma scaled by the lightness, from the cube roots of XYZ.
func hunt(x, y, z float32) (l, a, b float32) {
	l = 116*y - 16
	return l, 5 * l * (x - y), 2 * l * (y - z)
}

func hyAB(l, a, b float32) float32 { return magnitude(l) + root(a*a+b*b) }

func magnitude(t float32) float32 { return math.Float32frombits(math.Float32bits(t) &^ (1 << 31)) }
func root(t float32) float32      { return float32(math.Sqrt(float64(t))) }

// greatestColourDifference is that between green and blue.
var greatestColourDifference = func() float32 {
	primary := func(k int) (l, a, b float32) {
		cubeRoot := func(row int) float32 { return float32(math.Cbrt(float64(toXYZ[row][k]))) }
		return hunt(cubeRoot(0), cubeRoot(1), cubeRoot(2))
	}
	l0, a0, b0 := primary(1)
	l1, a1, b1 := primary(2)
	return float32(math.Pow(float64(hyAB(l0-l1, a0-a1, b0-b1)), colourExponent))
}()
