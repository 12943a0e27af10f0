package scenes

import (
	"image"
	"image/color"
	"math"
	"slices"

	"tesslab/geom"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/parallel"
)

// HeightMap is the picture that displaces a scene, and how it is read. After changing Path,
// Invert or TerrainRGB, call Load.
type HeightMap struct {
	Path       string // "" for the built-in map
	Invert     bool
	TerrainRGB bool // the colours are Mapbox's code for metres; the lowest becomes 0 and the highest 1
	Tiling     float64
	MidLevel   float64 // the height that stays in place

	builtin func() *geom.HeightMap // nil for ripples
	loaded  *geom.HeightMap
}

// Data returns the heights.
func (h *HeightMap) Data() *geom.HeightMap {
	if h.loaded != nil {
		return h.loaded
	}
	return h.builtinData()
}

func (h *HeightMap) builtinData() *geom.HeightMap {
	if h.builtin != nil {
		return h.builtin()
	}
	return ripples()
}

// Load reads the heights afresh.
func (h *HeightMap) Load() error {
	if h.Path == "" && !h.Invert {
		h.loaded = nil
		return nil
	}

	var heights geom.HeightMap
	if h.Path == "" {
		heights = *h.builtinData()
		heights.Values = slices.Clone(heights.Values)
	} else {
		picture, err := imagefile.Read(h.Path)
		if err != nil {
			return err
		}
		heights = heightsOf(picture, h.TerrainRGB)
	}

	if h.Invert {
		for i, value := range heights.Values {
			heights.Values[i] = 1 - value
		}
	}
	h.loaded = &heights
	return nil
}

func heightsOf(picture image.Image, terrainRGB bool) geom.HeightMap {
	const rowsPerTask = 64
	bounds := picture.Bounds()
	width, height := bounds.Dx(), bounds.Dy()
	values := make([]float32, width*height)
	colourAt := colours(picture)
	parallel.For(height, rowsPerTask, func(start, end int) {
		for y := start; y < end; y++ {
			for x := range width {
				colour := colourAt(bounds.Min.X+x, bounds.Min.Y+y)
				if terrainRGB {
					values[y*width+x] = terrainCode(colour)
				} else {
					values[y*width+x] = luma(colour)
				}
			}
		}
	})
	if terrainRGB {
		stretch(values)
	}
	return geom.HeightMap{Width: width, Height: height, Values: values}
}

// terrainCode reads the three bytes of a colour as one number.
func terrainCode(c color.NRGBA64) float32 {
	return float32(int(c.R>>8)<<16 | int(c.G>>8)<<8 | int(c.B>>8))
}

// luma is brightness from 0 to 1, by the weights of Rec. 601.
func luma(c color.NRGBA64) float32 {
	return float32(float64(299*int(c.R)+587*int(c.G)+114*int(c.B)) / 1000 / math.MaxUint16)
}

// colours reads pixels as they are stored. The usual way multiplies by alpha, and so loses heights.
func colours(picture image.Image) func(x, y int) color.NRGBA64 {
	widen := func(c color.NRGBA) color.NRGBA64 {
		const to16Bits = 0x101
		return color.NRGBA64{R: to16Bits * uint16(c.R), G: to16Bits * uint16(c.G), B: to16Bits * uint16(c.B)}
	}
	switch p := picture.(type) {
	case *image.NRGBA:
		return func(x, y int) color.NRGBA64 { return widen(p.NRGBAAt(x, y)) }
	case *image.Gray16:
		return func(x, y int) color.NRGBA64 { return color.NRGBA64(p.RGBA64At(x, y)) }
	}
	return func(x, y int) color.NRGBA64 {
		c := picture.At(x, y)
		if straight, is := c.(color.NRGBA); is { // from a palette
			return widen(straight)
		}
		return color.NRGBA64Model.Convert(c).(color.NRGBA64)
	}
}

// stretch makes values span 0 to 1.
func stretch(values []float32) {
	low, high := slices.Min(values), slices.Max(values)
	for i, value := range values {
		values[i] = (value - low) / max(high-low, 1e-30)
	}
}
