// Package canvas draws shapes and text on the CPU, for sheets and for the window alike.
package canvas

import (
	"image"
	"image/color"
	"image/draw"
	"math"
)

// The theme.
var (
	Background = color.RGBA{0x14, 0x17, 0x1c, 0xff}
	Panel      = color.RGBA{0x1f, 0x24, 0x2c, 0xff}
	Control    = color.RGBA{0x30, 0x37, 0x43, 0xff}
	Hover      = color.RGBA{0x45, 0x4f, 0x5f, 0xff}
	Ink        = color.RGBA{0xee, 0xf1, 0xf5, 0xff}
	Muted      = color.RGBA{0xa0, 0xab, 0xba, 0xff}
	SideA      = color.RGBA{0xff, 0xb4, 0x54, 0xff}
	SideB      = color.RGBA{0x5c, 0xc8, 0xff, 0xff}
	Good       = color.RGBA{0x7c, 0xe0, 0x96, 0xff}
	Danger     = color.RGBA{0xff, 0x45, 0x55, 0xff}
)

// Canvas draws on a picture, and never outside it.
type Canvas struct{ *image.RGBA }

// New returns a canvas of the background colour.
func New(width, height int) Canvas {
	c := Canvas{image.NewRGBA(image.Rect(0, 0, width, height))}
	c.Fill(c.Rect, Background)
	return c
}

// Clip returns the same canvas, limited to an area.
func (c Canvas) Clip(area image.Rectangle) Canvas { return Canvas{c.SubImage(area).(*image.RGBA)} }

// Fill paints a rectangle.
func (c Canvas) Fill(area image.Rectangle, colour color.RGBA) {
	draw.Draw(c.RGBA, area, image.NewUniform(colour), image.Point{}, draw.Src)
}

// Blit copies a picture with its top left corner at a point.
func (c Canvas) Blit(at image.Point, picture *image.RGBA) {
	draw.Draw(c.RGBA, picture.Rect.Sub(picture.Rect.Min).Add(at), picture, picture.Rect.Min, draw.Src)
}

func (c Canvas) blend(x, y int, colour color.RGBA, coverage int) {
	if coverage <= 0 || !image.Pt(x, y).In(c.Rect) {
		return
	}
	p, coverage := c.Pix[c.PixOffset(x, y):][:3], min(coverage, 255)
	for i, channel := range [3]uint8{colour.R, colour.G, colour.B} {
		p[i] = uint8((int(channel)*coverage + int(p[i])*(255-coverage) + 127) / 255)
	}
}

// Rounded paints a rectangle with round corners, or a disc if the radius is half its side.
func (c Canvas) Rounded(area image.Rectangle, radius int, colour color.RGBA) {
	radius = min(radius, area.Dx()/2, area.Dy()/2)
	c.Fill(image.Rect(area.Min.X+radius, area.Min.Y, area.Max.X-radius, area.Max.Y), colour)
	c.Fill(image.Rect(area.Min.X, area.Min.Y+radius, area.Max.X, area.Max.Y-radius), colour)
	for k := range radius * radius {
		i, j := k%radius, k/radius
		coverage := int(255 * (float64(radius) + 0.5 - math.Hypot(float64(radius-i)-0.5, float64(radius-j)-0.5)))
		for _, x := range [2]int{area.Min.X + i, area.Max.X - 1 - i} {
			c.blend(x, area.Min.Y+j, colour, coverage)
			c.blend(x, area.Max.Y-1-j, colour, coverage)
		}
	}
}

// Disc paints a dot.
func (c Canvas) Disc(centre image.Point, radius int, colour color.RGBA) {
	c.Rounded(image.Rectangle{centre, centre}.Inset(-radius), radius, colour)
}

// Line paints a smooth line.
func (c Canvas) Line(from, to image.Point, width float64, colour color.RGBA) {
	along := to.Sub(from)
	area := image.Rectangle{from, to}.Canon().Inset(-int(width) - 1).Intersect(c.Rect)
	for i := range area.Dx() * area.Dy() {
		p := area.Min.Add(image.Pt(i%area.Dx(), i/area.Dx())).Sub(from)
		t := min(max(float64(p.X*along.X+p.Y*along.Y)/float64(max(along.X*along.X+along.Y*along.Y, 1)), 0), 1)
		x, y := float64(p.X)-t*float64(along.X), float64(p.Y)-t*float64(along.Y)
		c.blend(from.X+p.X, from.Y+p.Y, colour, int(255*(width/2+0.5-math.Sqrt(x*x+y*y))))
	}
}

// Scale is pixels per unit of layout.
type Scale float64

// Px returns a length in pixels, of at least 1.
func (s Scale) Px(units float64) int { return max(int(math.Round(units*float64(s))), 1) }
