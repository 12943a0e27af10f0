package compare

import (
	"image"
	"image/color"
	"math"
)

// oklch converts from Ottosson's OKLab, in which equal steps look equal. The hue is in degrees.
func oklch(lightness, chroma, hue float64) color.RGBA {
	b, a := math.Sincos(hue * math.Pi / 180)
	cone := func(p, q float64) float64 { return math.Pow(lightness+chroma*(p*a+q*b), 3) }
	l, m, s := cone(0.3963378, 0.2158038), cone(-0.1055613, -0.0638542), cone(-0.0894842, -1.2914855)
	encode := func(linear float64) uint8 {
		if linear = min(max(linear, 0), 1); linear > 0.0031308 {
			return uint8(255*(1.055*math.Pow(linear, 1/2.4)-0.055) + 0.5)
		}
		return uint8(255*12.92*linear + 0.5)
	}
	return color.RGBA{encode(4.0767417*l - 3.3077116*m + 0.2309699*s), encode(-1.2684380*l + 2.6097574*m - 0.3413194*s), encode(-0.0041961*l - 0.7034186*m + 1.7076147*s), 255}
}

// Lightness rises evenly along the sequential map, and evenly both ways from the diverging one's middle.
var sequential, diverging = func() (sequential, diverging [257]color.RGBA) {
	for i := range sequential {
		t := float64(i) / 256
		sequential[i] = oklch(0.2+0.77*t, 0.012+0.17*math.Pow(math.Sin(math.Pi*0.86*t), 0.8), 268+200*t)
		size, hue := math.Abs(2*t-1), 262-45*math.Abs(2*t-1)
		if t > 0.5 {
			hue = 20 + 55*size
		}
		diverging[i] = oklch(0.36+0.5*size, 0.15*math.Sin(math.Pi*0.72*size), hue)
	}
	return sequential, diverging
}()

// Colour returns the colour at t, from 0 to 1, along the legend of a signed or unsigned field.
func Colour(t float64, signed bool) color.RGBA {
	if i := int(256*min(max(t, 0), 1) + 0.5); signed {
		return diverging[i]
	} else {
		return sequential[i]
	}
}

// Paint colours the field from 0, or -limit, to limit. shape, if it is not nil, is the lit
// picture: the heat is shaded by it, so that the model can still be made out.
func (f *Field) Paint(limit float64, shape *image.RGBA, background color.RGBA) *image.RGBA {
	picture := image.NewRGBA(image.Rect(0, 0, f.Width, f.Height))
	colours, scale, offset := &sequential, float32(256/limit), float32(0.5)
	if f.Signed {
		colours, scale, offset = &diverging, scale/2, 128.5
	}
	for i, value := range f.Values {
		c, pixel := background, picture.Pix[4*i:4*i+4]
		if value > 0 || value < 0 || value == 0 && f.Signed {
			c = colours[int(min(max(value*scale+offset, 0), 256))]
		}
		if shape != nil && value == value {
			light := max(int(shape.Pix[4*i])-int(background.R), 0)
			shade := func(channel uint8) uint8 {
				if f.Signed {
					return uint8(min(int(channel)*(176+light/2)>>8, 255))
				}
				return max(channel, uint8(24+light/6))
			}
			if light > 0 {
				c = color.RGBA{shade(c.R), shade(c.G), shade(c.B), 255}
			}
		}
		pixel[0], pixel[1], pixel[2], pixel[3] = c.R, c.G, c.B, 255
	}
	return picture
}
