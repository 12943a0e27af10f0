// Package canvas draws shapes and text: on the CPU for sheets, and into a list for the window's GPU.
package canvas

import (
	"image"
	"image/color"
	"image/draw"
	"math"
)

// These are the colours of the window, the sheets and the charts.
var (
	Background = RGB(0x14171c)
	Panel      = RGB(0x1f242c)
	Control    = RGB(0x303743)
	Hover      = RGB(0x454f5f)
	Ink        = RGB(0xeef1f5)
	Muted      = RGB(0xa0abba)
	SideA      = RGB(0xffb454)
	SideB      = RGB(0x5cc8ff)
	Good       = RGB(0x7ce096)
	Danger     = RGB(0xff4555)
)

// RGB returns the opaque colour 0xRRGGBB.
func RGB(hex uint32) color.RGBA {
	return color.RGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: opaque}
}

// opaque is the alpha, or the coverage, that hides what is behind.
const opaque = 255

// Canvas draws on a picture, and never outside it.
type Canvas struct {
	*image.RGBA
	list *List // If this is set, shapes are added to it and not painted.
}

// New returns a canvas of the background colour.
func New(width, height int) Canvas {
	c := Canvas{RGBA: image.NewRGBA(image.Rect(0, 0, width, height))}
	c.Fill(c.Rect, Background)
	return c
}

// Clip returns the same canvas, limited to an area.
func (c Canvas) Clip(area image.Rectangle) Canvas {
	if c.list != nil {
		return Canvas{RGBA: &image.RGBA{Rect: c.Rect.Intersect(area)}, list: c.list}
	}
	return Canvas{RGBA: c.SubImage(area).(*image.RGBA)}
}

// Fill paints a rectangle.
func (c Canvas) Fill(area image.Rectangle, colour color.RGBA) {
	if !c.recorded(Shape{Kind: RoundedShape, Area: area, Colour: colour}, area) {
		draw.Draw(c.RGBA, area, image.NewUniform(colour), image.Point{}, draw.Src)
	}
}

// Outline paints a border just outside a rectangle.
func (c Canvas) Outline(area image.Rectangle, width int, colour color.RGBA) {
	outer := area.Inset(-width)
	c.Fill(CutTop(&outer, width), colour)
	c.Fill(CutBottom(&outer, width), colour)
	c.Fill(CutLeft(&outer, width), colour)
	CutLeft(&outer, area.Dx())
	c.Fill(outer, colour)
}

// Blit copies a picture with its top left corner at a point.
func (c Canvas) Blit(at image.Point, picture *image.RGBA) {
	area := picture.Rect.Sub(picture.Rect.Min).Add(at)
	if !c.recorded(Shape{Kind: PictureShape, Area: area, Picture: picture}, area) {
		draw.Draw(c.RGBA, area, picture, picture.Rect.Min, draw.Src)
	}
}

func (c Canvas) blend(x, y int, colour color.RGBA, coverage int) {
	if coverage <= 0 || !image.Pt(x, y).In(c.Rect) {
		return
	}
	coverage = min(coverage, opaque)
	pixel := c.Pix[c.PixOffset(x, y):][:3]
	for i, channel := range [3]uint8{colour.R, colour.G, colour.B} {
		mixed := int(channel)*coverage + int(pixel[i])*(opaque-coverage)
		pixel[i] = uint8((mixed + opaque/2) / opaque)
	}
}

// edgeCoverage is how much of a pixel is covered by a shape that reaches radius from its middle.
func edgeCoverage(radius, distance float64) int { return int(opaque * (radius + 0.5 - distance)) }

// Rounded paints a rectangle with round corners, or a disc if the radius is half its side.
func (c Canvas) Rounded(area image.Rectangle, radius int, colour color.RGBA) {
	radius = min(radius, area.Dx()/2, area.Dy()/2)
	if c.recorded(Shape{Kind: RoundedShape, Area: area, Radius: float64(radius), Colour: colour}, area) {
		return
	}
	c.Fill(image.Rect(area.Min.X+radius, area.Min.Y, area.Max.X-radius, area.Max.Y), colour)
	c.Fill(image.Rect(area.Min.X, area.Min.Y+radius, area.Max.X, area.Max.Y-radius), colour)

	for row := range radius {
		for column := range radius {
			distance := math.Hypot(float64(radius-column)-0.5, float64(radius-row)-0.5)
			coverage := edgeCoverage(float64(radius), distance)
			for _, x := range [2]int{area.Min.X + column, area.Max.X - 1 - column} {
				c.blend(x, area.Min.Y+row, colour, coverage)
				c.blend(x, area.Max.Y-1-row, colour, coverage)
			}
		}
	}
}

// Disc paints a dot.
func (c Canvas) Disc(centre image.Point, radius int, colour color.RGBA) {
	c.Rounded(image.Rectangle{Min: centre, Max: centre}.Inset(-radius), radius, colour)
}

// Line paints a smooth line.
func (c Canvas) Line(from, to image.Point, width float64, colour color.RGBA) {
	bounds := image.Rectangle{Min: from, Max: to}.Canon().Inset(-int(width) - 1).Intersect(c.Rect)
	ends := image.Rectangle{Min: from, Max: to}
	if c.recorded(Shape{Kind: LineShape, Area: ends, Radius: width / 2, Colour: colour}, bounds) {
		return
	}
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			distance := distanceToSegment(image.Pt(x, y), from, to)
			c.blend(x, y, colour, edgeCoverage(width/2, distance))
		}
	}
}

func distanceToSegment(point, from, to image.Point) float64 {
	along := to.Sub(from)
	offset := point.Sub(from)
	squaredLength := max(along.X*along.X+along.Y*along.Y, 1)
	t := float64(offset.X*along.X+offset.Y*along.Y) / float64(squaredLength)
	t = min(max(t, 0), 1)

	dx := float64(offset.X) - t*float64(along.X)
	dy := float64(offset.Y) - t*float64(along.Y)
	return math.Sqrt(dx*dx + dy*dy)
}

// IsBackground reports whether nothing covers a pixel of a picture.
func IsBackground(picture *image.RGBA, x, y int) bool {
	const levels = 10 // The tolerance allows for a console's 16-bit colour.
	near := func(a, b uint8) bool { return max(a, b)-min(a, b) <= levels }
	pixel, background := picture.RGBAAt(x, y), Background
	return near(pixel.R, background.R) && near(pixel.G, background.G) && near(pixel.B, background.B)
}
