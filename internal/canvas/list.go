package canvas

import (
	"image"
	"image/color"
)

// List is what has been drawn on a recording canvas, in order, for a GPU to paint.
type List struct {
	Size   image.Point
	Shapes []Shape
}

// Kind is what a shape is. shaders/shapes.frag.glsl has the same numbers.
type Kind int

// The kinds of shape.
const (
	RoundedShape Kind = iota // Area, with corners of Radius
	LineShape                // from Area's Min to its Max, with ends of Radius
	GlyphShape               // Mask, over Area
	PictureShape             // Picture, stretched over Area
)

// Picture is an *image.RGBA, or one that is on the GPU.
type Picture interface{ Bounds() image.Rectangle }

// Shape is one entry of a List. Its Kind says which fields are used.
type Shape struct {
	Kind    Kind
	Area    image.Rectangle
	Covered image.Rectangle // the pixels that it may change
	Radius  float64
	Colour  color.RGBA
	Mask    *image.Alpha
	Picture Picture
}

// Record returns a canvas of the background colour that has no pixels, and lists what is drawn on it.
func Record(size image.Point) (Canvas, *List) {
	list := &List{Size: size}
	return Canvas{RGBA: &image.RGBA{Rect: image.Rectangle{Max: size}}, list: list}, list
}

// recorded reports whether the canvas records, and if so lists the shape.
func (c Canvas) recorded(shape Shape, bounds image.Rectangle) bool {
	if c.list == nil {
		return false
	}
	shape.Covered = bounds.Intersect(c.Rect)
	if !shape.Covered.Empty() {
		c.list.Shapes = append(c.list.Shapes, shape)
	}
	return true
}

// Show stretches a picture over an area, with no filtering. It works only on a canvas from Record.
func (c Canvas) Show(area image.Rectangle, picture Picture) {
	c.recorded(Shape{Kind: PictureShape, Area: area, Picture: picture}, area)
}
