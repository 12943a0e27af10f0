package compare

import "math"

// D65 white in XYZ. Its Y is 1.
const (
	whiteX = 0.95042854
	whiteZ = 1.08890037
)

// sRGB's primaries in XYZ, each row divided by white's.
var toXYZ = [3][3]float32{
	{0.41238656 / whiteX, 0.35759149 / whiteX, 0.18045049 / whiteX},
	{0.21263682, 0.71518298, 0.07218020},
	{0.01933062 / whiteZ, 0.11919716 / whiteZ, 0.95037259 / whiteZ},
}

// fromXYZ returns linear RGB.
func fromXYZ(x, y, z float32) (red, green, blue float32) {
	red = 3.241003275*x - 1.537398934*y - 0.498615861*z
	green = -0.969224334*x + 1.875930071*y + 0.041554224*z
	blue = 0.055639423*x - 0.204011202*y + 1.057148933*z
	return red, green, blue
}

// opponents returns Y, X-Y and Y-Z: YCxCz without the factors that filtering would only carry along.
func opponents(r, g, b float32) (luminance, redGreen, blueYellow float32) {
	m := &toXYZ
	y := m[1][0]*r + m[1][1]*g + m[1][2]*b
	return y, m[0][0]*r + m[0][1]*g + m[0][2]*b - y, y - (m[2][0]*r + m[2][1]*g + m[2][2]*b)
}

// inGamut clamps t to [0, 1]. It uses comparisons, because min and max are slowed by their handling of NaN.
func inGamut(t float32) float32 {
	if t < 0 {
		return 0
	}
	if t > 1 {
		return 1
	}
	return t
}

// L*a*b*'s curve is straight below the cube of labKnee.
const (
	labKnee      = 6.0 / 29
	labToeSlope  = 1 / (3 * labKnee * labKnee)
	labToeOffset = 4.0 / 29
)

const colourExponent = 0.7

// Exponents for lanes.Power.
var (
	thirds          = repeated(1.0 / 3)
	colourExponents = repeated(colourExponent)
)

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

// hyAB is the size of a difference in L*a*b*: city-block in lightness, and Euclidean in chroma.
func hyAB(l, a, b float32) float32 { return abs32(l) + hypot32(a, b) }

// greatestColourDifference is the HyAB distance between green and blue, by which FLIP normalises colour errors.
var greatestColourDifference = func() float32 {
	const green, blue = 1, 2
	primary := func(column int) (l, a, b float32) {
		cubeRoot := func(row int) float32 { return float32(math.Cbrt(float64(toXYZ[row][column]))) }
		return hunt(cubeRoot(0), cubeRoot(1), cubeRoot(2))
	}
	l0, a0, b0 := primary(green)
	l1, a1, b1 := primary(blue)
	return float32(math.Pow(float64(hyAB(l0-l1, a0-a1, b0-b1)), colourExponent))
}()

// colourError turns a share of the greatest colour difference into an error. The shares up to
// the knee take up most of the scale.
func colourError(share float32) float32 {
	const knee, errorAtKnee = 0.4, 0.95
	if share < knee {
		return share * (errorAtKnee / knee)
	}
	return errorAtKnee + (share-knee)*((1-errorAtKnee)/(1-knee))
}

func abs32(t float32) float32 {
	const signBit = 1 << 31
	return math.Float32frombits(math.Float32bits(t) &^ signBit)
}

func sqrt32(t float32) float32 { return float32(math.Sqrt(float64(t))) }

func hypot32(x, y float32) float32 { return sqrt32(x*x + y*y) }
