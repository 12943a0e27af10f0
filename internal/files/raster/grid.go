// Package raster holds what the readers of pictures share: a grid of numbers, and the limits on its size.
package raster

import (
	"image"
	"image/color"
	"math"
)

// Grid is a number for each pixel, row by row from the top left. Unsigned integers are divided by their
// maximum, and other numbers are as stored. A pixel with no data is NaN or infinite.
type Grid struct {
	Width, Height int
	Values        []float64
}

// NewGrid takes a size that has passed CheckSize.
func NewGrid(width, height int) *Grid {
	return &Grid{Width: width, Height: height, Values: make([]float64, width*height)}
}

// Weights are the parts of red, green and blue in the one number that stands for a colour.
// They are whole, so that a grey keeps its value exactly.
type Weights []float64

var (
	// Luma is brightness by Rec. 601.
	Luma = Weights{299, 587, 114}
	// TerrainCode reads the three bytes of a colour as one number.
	TerrainCode = Weights{1 << 16, 1 << 8, 1}
	// Grey is for a single channel.
	Grey = Weights{1}
)

// Sum is what a weighted total is divided by.
func (w Weights) Sum() float64 {
	var sum float64
	for _, weight := range w {
		sum += weight
	}
	return sum
}

// Survey describes the values of a grid. Low and High leave out the holes.
type Survey struct {
	Low, High float64
	Holes     int
}

// Survey finds the range of the values, and counts the pixels that have none.
func (g *Grid) Survey() Survey {
	survey := Survey{Low: math.Inf(1), High: math.Inf(-1)}
	for _, value := range g.Values {
		if isHole(value) {
			survey.Holes++
			continue
		}
		survey.Low = min(survey.Low, value)
		survey.High = max(survey.High, value)
	}
	return survey
}

// Rescaled maps the range from zero to one onto 0 to 1, after putting filler in the holes.
// An empty range gives 0 everywhere.
func (g *Grid) Rescaled(zero, one, filler float64) []float32 {
	values := make([]float32, len(g.Values))
	halfSpan := one/2 - zero/2 // the whole span may overflow
	if halfSpan == 0 {
		return values
	}
	for i, value := range g.Values {
		if isHole(value) {
			value = filler
		}
		values[i] = float32((value/2 - zero/2) / halfSpan)
	}
	return values
}

// Picture shows a grid whose values lie from 0 to 1.
func (g *Grid) Picture() *image.Gray16 {
	picture := image.NewGray16(image.Rect(0, 0, g.Width, g.Height))
	for i, value := range g.Values {
		picture.SetGray16(i%g.Width, i/g.Width, color.Gray16{Y: uint16(math.Round(value * math.MaxUint16))})
	}
	return picture
}

func isHole(value float64) bool {
	return math.IsNaN(value) || math.IsInf(value, 0)
}
