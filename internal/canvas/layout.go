package canvas

import (
	"image"
	"math"
)

// Scale is pixels per unit of layout.
type Scale float64

// Px returns a length in pixels, of at least 1.
func (s Scale) Px(units float64) int { return max(int(math.Round(units*float64(s))), 1) }

// CutTop takes a strip off the top of an area.
func CutTop(area *image.Rectangle, height int) image.Rectangle {
	strip := *area
	area.Min.Y += height
	strip.Max.Y = area.Min.Y
	return strip
}

// CutBottom takes a strip off the bottom of an area.
func CutBottom(area *image.Rectangle, height int) image.Rectangle {
	strip := *area
	area.Max.Y -= height
	strip.Min.Y = area.Max.Y
	return strip
}

// CutLeft takes a strip off the left of an area.
func CutLeft(area *image.Rectangle, width int) image.Rectangle {
	strip := *area
	area.Min.X += width
	strip.Max.X = area.Min.X
	return strip
}

// Cell returns one of columns×rows equal parts of an area, counting along the rows.
func Cell(area image.Rectangle, columns, rows, index int) image.Rectangle {
	size := image.Pt(area.Dx()/columns, area.Dy()/rows)
	column := index % columns
	row := index / columns
	corner := area.Min.Add(image.Pt(column*size.X, row*size.Y))
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}
