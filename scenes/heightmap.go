package scenes

import (
	"image"
	"image/color"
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

	builtin func() *geom.HeightMap
	loaded  *geom.HeightMap
}

// Data returns the heights.
func (h *HeightMap) Data() *geom.HeightMap {
	if h.loaded != nil {
		return h.loaded
	}
	return h.builtin()
}

// Load reads the heights afresh.
func (h *HeightMap) Load() error {
	if h.Path == "" && !h.Invert {
		h.loaded = nil
		return nil
	}
	var heights geom.HeightMap
	if h.Path == "" {
		heights = *h.builtin()
		heights.Values = slices.Clone(heights.Values)
	} else if picture, err := imagefile.Read(h.Path); err != nil {
		return err
	} else {
		heights = heightsOf(picture, h.TerrainRGB)
	}
	for i := 0; h.Invert && i < len(heights.Values); i++ {
		heights.Values[i] = 1 - heights.Values[i]
	}
	h.loaded = &heights
	return nil
}

func heightsOf(picture image.Image, terrainRGB bool) geom.HeightMap {
	bounds := picture.Bounds()
	values, colourAt := make([]float32, bounds.Dx()*bounds.Dy()), colours(picture)
	parallel.For(bounds.Dy(), 64, func(start, end int) {
		for y := start; y < end; y++ {
			for x := range bounds.Dx() {
				c := colourAt(bounds.Min.X+x, bounds.Min.Y+y)
				if terrainRGB {
					values[y*bounds.Dx()+x] = float32(int(c.R>>8)<<16 | int(c.G>>8)<<8 | int(c.B>>8))
				} else {
					values[y*bounds.Dx()+x] = float32(float64(299*int(c.R)+587*int(c.G)+114*int(c.B)) / 1000 / 65535)
				}
			}
		}
	})
	if terrainRGB {
		stretch(values)
	}
	return geom.HeightMap{Width: bounds.Dx(), Height: bounds.Dy(), Values: values}
}

// colours reads pixels as they are stored. The usual way multiplies by alpha, and so loses heights.
func colours(picture image.Image) func(x, y int) color.NRGBA64 {
	widen := func(c color.NRGBA) color.NRGBA64 {
		return color.NRGBA64{R: 257 * uint16(c.R), G: 257 * uint16(c.G), B: 257 * uint16(c.B)}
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
