package scenes

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/files/raster"
)

// HeightMap is the picture that displaces a scene, and how it is read. After changing Path,
// Invert or TerrainRGB, call Load.
type HeightMap struct {
	Path       string // "" for the built-in map
	Invert     bool
	TerrainRGB bool // the colours are Mapbox's code for metres; the lowest becomes 0 and the highest 1
	Tiling     float64
	MidLevel   float64 // the height that stays in place

	builtin  func() *geom.HeightMap // nil for ripples
	loaded   *geom.HeightMap
	warnings []string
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

// Warnings says what the last Load changed in the file's heights, and why they may give no relief.
// Each warning names the file.
func (h *HeightMap) Warnings() []string {
	return slices.Clone(h.warnings)
}

// Load reads the heights afresh.
func (h *HeightMap) Load() error {
	if h.Path == "" && !h.Invert {
		h.loaded, h.warnings = nil, nil
		return nil
	}

	var heights geom.HeightMap
	var warnings []string
	if h.Path == "" {
		heights = *h.builtinData()
		heights.Values = slices.Clone(heights.Values)
	} else {
		var err error
		heights, warnings, err = readHeights(h.Path, h.TerrainRGB)
		if err != nil {
			return err
		}
	}

	if h.Invert {
		for i, value := range heights.Values {
			heights.Values[i] = 1 - value
		}
	}
	if h.Path != "" {
		warnings = append(warnings, reliefWarnings(heights.Values)...)
	}
	for i, warning := range warnings {
		warnings[i] = h.Path + ": " + warning
	}
	h.loaded, h.warnings = &heights, warnings
	return nil
}

func readHeights(path string, terrainRGB bool) (heights geom.HeightMap, warnings []string, err error) {
	colour := raster.Luma
	if terrainRGB {
		colour = raster.TerrainCode
	}
	file, err := imagefile.ReadHeights(path, colour)
	if err != nil {
		return heights, nil, err
	}
	if file.Turned {
		warnings = append(warnings, "its Orientation tag is not heeded: to apply it, `magick IN -auto-orient OUT.tif`")
	}
	if file.Grid == nil {
		if file.NoDataPixels > 0 {
			warnings = append(warnings, fmt.Sprintf(
				"no data in %d of its pixels, but a plain 8- or 16-bit TIFF keeps their mark as a height: "+
					"to fill them, convert it with `gdal_translate -ot Float32 IN OUT.tif`", file.NoDataPixels))
		}
		return heightsOf(file.Picture, terrainRGB), warnings, nil
	}

	survey := file.Grid.Survey()
	if survey.Holes == len(file.Grid.Values) {
		return heights, nil, fmt.Errorf("%s: it has no heights: every pixel is NaN, infinite or no data", path)
	}
	if survey.Holes > 0 {
		warnings = append(warnings, fmt.Sprintf("NaN, infinity or no data in %d of its %d pixels, which take the "+
			"lowest height", survey.Holes, len(file.Grid.Values)))
	}
	zero, one := 0.0, 1.0
	outside := survey.Low < 0 || survey.High > 1
	if outside || terrainRGB {
		zero, one = survey.Low, survey.High
	}
	if outside && survey.Low < survey.High {
		warnings = append(warnings, fmt.Sprintf("its heights, from %.7g to %.7g, are stretched to span 0 to 1",
			zero, one))
	}
	values := file.Grid.Rescaled(zero, one, survey.Low)
	return geom.HeightMap{Width: file.Grid.Width, Height: file.Grid.Height, Values: values}, warnings, nil
}

// reliefWarnings explains heights that displace= would hardly show.
func reliefWarnings(values []float32) []string {
	const leastSpan = 0.05
	low, high := slices.Min(values), slices.Max(values)
	span := float64(high - low)
	if span >= leastSpan {
		return nil
	}
	if span == 0 {
		return []string{fmt.Sprintf("it is flat, at %.4g everywhere, so displace= gives no relief: "+
			"export it again, with the heights in its grey or colour and not in its alpha", low)}
	}
	var sum float64
	for _, value := range values {
		sum += float64(value)
	}
	return []string{fmt.Sprintf("its heights, from %.6g to %.6g, use only %.2g%% of their range, so there is little "+
		"relief: make displace= %.0f times larger, with --mid-level %.6g",
		low, high, 100*span, 1/span, sum/float64(len(values)))}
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
