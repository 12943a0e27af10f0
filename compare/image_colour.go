package compare

import (
	"image"
	"image/color"
	"image/draw"
	"math"
)

// oklch converts from Ottosson's OKLab, in which equal steps look equal. The hue is in degrees.
func oklch(lightness, chroma, hue float64) color.RGBA {
	b, a := math.Sincos(hue * math.Pi / 180)
	cone := func(perA, perB float64) float64 { return math.Pow(lightness+chroma*(perA*a+perB*b), 3) }
	long := cone(0.3963378, 0.2158038)
	medium := cone(-0.1055613, -0.0638542)
	short := cone(-0.0894842, -1.2914855)
	return color.RGBA{
		R: encodeSRGB8(4.0767417*long - 3.3077116*medium + 0.2309699*short),
		G: encodeSRGB8(-1.2684380*long + 2.6097574*medium - 0.3413194*short),
		B: encodeSRGB8(-0.0041961*long - 0.7034186*medium + 1.7076147*short),
		A: math.MaxUint8,
	}
}

// colourSteps is even, so that a colour map has a middle.
const colourSteps = 256

// colourMap is a lookup table of a heatmap's colours, from its lowest value to its highest.
type colourMap [colourSteps + 1]color.RGBA

var (
	sequential = newColourMap(sequentialColour)
	diverging  = newColourMap(divergingColour)
)

func newColourMap(colourAt func(t float64) color.RGBA) *colourMap {
	var colours colourMap
	for i := range colours {
		colours[i] = colourAt(float64(i) / colourSteps)
	}
	return &colours
}

// sequentialColour runs from dark blue through red to pale yellow, its lightness rising evenly.
func sequentialColour(t float64) color.RGBA {
	lightness := 0.2 + 0.77*t
	chroma := 0.012 + 0.17*math.Pow(math.Sin(math.Pi*0.86*t), 0.8)
	hue := 268 + 200*t
	return oklch(lightness, chroma, hue)
}

// divergingColour is dark grey in the middle, and lightens evenly: through blue below, through red above.
func divergingColour(t float64) color.RGBA {
	size := math.Abs(2*t - 1)
	lightness := 0.36 + 0.5*size
	chroma := 0.15 * math.Sin(math.Pi*0.72*size)
	hue := 262 - 45*size
	if t > 0.5 {
		hue = 20 + 55*size
	}
	return oklch(lightness, chroma, hue)
}

// Colour returns the colour at t, from 0 to 1, along the legend of a signed or unsigned field.
// NaN has the colour of a zero value.
func Colour(t float64, signed bool) color.RGBA {
	colours, zero := sequential, 0.0
	if signed {
		colours, zero = diverging, 0.5
	}
	if math.IsNaN(t) {
		t = zero
	}
	return colours[int(colourSteps*min(max(t, 0), 1)+0.5)]
}

// Paint colours the field from 0, or -limit, to limit. shape, if it is not nil, is the lit
// picture: the heat is shaded by it, so that the model can still be made out.
func (f *Field) Paint(limit float64, shape *image.RGBA, background color.RGBA) *image.RGBA {
	colours := sequential
	stepsPerUnit := float32(colourSteps / limit)
	stepOfZero := float32(0.5) // adding a half rounds to the nearest step
	if f.Signed {
		colours = diverging
		stepsPerUnit /= 2
		stepOfZero += colourSteps / 2
	}

	painted := image.NewRGBA(image.Rect(0, 0, f.Width, f.Height))
	if shape != nil {
		shape = laidOutLike(painted, shape)
	}
	for i, value := range f.Values {
		c := background
		measured := !math.IsNaN(float64(value))
		if measured && (value != 0 || f.Signed) {
			step := value*stepsPerUnit + stepOfZero
			if math.IsNaN(float64(step)) { // a value of 0 with a limit of 0
				step = stepOfZero
			}
			c = colours[int(min(max(step, 0), colourSteps))]
		}
		if measured && shape != nil {
			light := int(shape.Pix[shallowPixelBytes*i]) - int(background.R)
			if light > 0 {
				c = color.RGBA{R: f.shade(c.R, light), G: f.shade(c.G, light), B: f.shade(c.B, light)}
			}
		}
		pixel := painted.Pix[shallowPixelBytes*i:][:shallowPixelBytes]
		pixel[0], pixel[1], pixel[2], pixel[3] = c.R, c.G, c.B, math.MaxUint8
	}
	return painted
}

// laidOutLike returns img, or a copy if that is needed for each pixel to have the same offset as in model.
func laidOutLike(model, img *image.RGBA) *image.RGBA {
	if img.Stride == model.Stride && len(img.Pix) >= len(model.Pix) {
		return img
	}
	copied := image.NewRGBA(model.Rect)
	draw.Draw(copied, copied.Rect, img, img.Rect.Min, draw.Src)
	return copied
}

// shade blends the lit model into one channel of a heatmap colour; light is in levels above the background. The
// diverging map is dimmed where the model is dark. The sequential map starts too dark for that, so it gets a minimum
// brightness instead.
func (f *Field) shade(channel uint8, light int) uint8 {
	const (
		unlitGain  = 176 // in 256ths
		unlitFloor = 24
	)
	if f.Signed {
		gain := unlitGain + light/2
		return uint8(min(int(channel)*gain>>8, math.MaxUint8))
	}
	return max(channel, uint8(unlitFloor+light/6))
}
