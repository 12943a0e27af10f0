package talk

import (
	"image"
	"image/color"
	"math"
)

const (
	maxGIFColours = 256
	bytesPerPixel = 4
	binBits       = 6 // The top bits of each channel that choose a pixel's bin.
)

// bin is one cell of a colour histogram: the pixels whose channels share their top bits.
type bin struct {
	colour          color.RGBA // The colour of the bin's first pixel.
	pixels          int
	nearest         int // The index of the nearest palette entry.
	squaredDistance int // to that entry
}

func binIndex(pixel []uint8) int {
	const dropped = 8 - binBits
	return int(pixel[0]>>dropped)<<(2*binBits) | int(pixel[1]>>dropped)<<binBits | int(pixel[2]>>dropped)
}

// quantise reduces a frame to a GIF's colours.
func quantise(frame *image.RGBA) *image.Paletted {
	var used []*bin
	bins := make([]*bin, 1<<(3*binBits))
	for offset := 0; offset < len(frame.Pix); offset += bytesPerPixel {
		pixel := frame.Pix[offset:]
		index := binIndex(pixel)
		if bins[index] == nil {
			colour := color.RGBA{R: pixel[0], G: pixel[1], B: pixel[2], A: 0xff}
			bins[index] = &bin{colour: colour, squaredDistance: math.MaxInt}
			used = append(used, bins[index])
		}
		bins[index].pixels++
	}

	picture := image.NewPaletted(frame.Rect, choosePalette(used))
	for i := range picture.Pix {
		picture.Pix[i] = uint8(bins[binIndex(frame.Pix[bytesPerPixel*i:])].nearest)
	}
	return picture
}

// choosePalette repeatedly adds the colour that the palette matches worst, so that a thin red crack keeps its colour
// beside a large smooth surface. It leaves every bin with its nearest entry.
func choosePalette(bins []*bin) color.Palette {
	var palette color.Palette
	mostMissed := bins[0]
	for mostMissed != nil && len(palette) < maxGIFColours {
		chosen := mostMissed.colour
		palette = append(palette, chosen)

		mostMissed = nil
		greatestNeed := 0.0
		for _, b := range bins {
			if distance := squaredDistance(b.colour, chosen); distance < b.squaredDistance {
				b.squaredDistance = distance
				b.nearest = len(palette) - 1
			}
			if need := float64(b.squaredDistance) * math.Sqrt(float64(b.pixels)); need > greatestNeed {
				greatestNeed = need
				mostMissed = b
			}
		}
	}
	return palette
}

// squaredDistance counts green twice, as the eye is keenest there.
func squaredDistance(a, b color.RGBA) int {
	red := int(a.R) - int(b.R)
	green := int(a.G) - int(b.G)
	blue := int(a.B) - int(b.B)
	return red*red + 2*green*green + blue*blue
}
