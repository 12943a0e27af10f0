// Package figure lays out results for people: panes, sheets, reports and charts.
package figure

import (
	"image"
	"image/color"

	"tesslab/internal/canvas"
	"tesslab/internal/lab"
)

// Pane is a picture with a label above it and figures below.
type Pane struct {
	Image   *image.RGBA
	Label   string
	Accent  color.RGBA // The label's colour, if it is set.
	Figures []string
	Alert   string // a last figure, in red
	Legend  *Legend
	Worst   *lab.Place // A sheet rings this point of the picture.
}

// Lines is how many lines of figures the pane has.
func (p Pane) Lines() int {
	lines := len(p.Figures)
	if p.Alert != "" {
		lines++
	}
	if p.Legend != nil {
		lines += legendLines
	}
	return lines
}

// Frame lays out a pane's label, picture and figures. Panes in a row share one, so that their pictures line up.
type Frame struct {
	Scale canvas.Scale
	Lines int // The lines kept for figures. A legend takes two.
}

// Sizes in units of layout.
const (
	labelSize       = 19
	labelPadding    = 12
	figureSize      = 15
	figuresPadding  = 10
	gapAboveFigures = 4
	textMargin      = 8
)

func (f Frame) labelStyle() canvas.Style {
	return canvas.Style{Weight: canvas.Bold, Size: f.Scale.Px(labelSize), Colour: canvas.Ink}
}

func (f Frame) figureStyle() canvas.Style {
	return canvas.Style{Size: f.Scale.Px(figureSize), Colour: canvas.Muted}
}

// margins returns the heights above and below a picture.
func (f Frame) margins() (above, below int) {
	above = f.labelStyle().Height() + f.Scale.Px(labelPadding)
	below = f.Lines*f.figureStyle().Height() + f.Scale.Px(figuresPadding)
	return above, below
}

// Inside returns where the picture of a pane in area goes. It is never empty.
func (f Frame) Inside(area image.Rectangle) image.Rectangle {
	above, below := f.margins()
	corner := area.Min.Add(image.Pt(0, above))
	size := image.Pt(max(area.Dx(), 1), max(area.Dy()-above-below, 1))
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}

// LegendArea returns where the legend of a pane in area goes.
func (f Frame) LegendArea(area image.Rectangle) image.Rectangle {
	area.Min.Y = f.Inside(area).Max.Y + f.Scale.Px(gapAboveFigures)
	return canvas.CutTop(&area, legendLines*f.figureStyle().Height())
}

// Draw draws a pane.
func (f Frame) Draw(c canvas.Canvas, area image.Rectangle, p Pane) {
	c = c.Clip(area)
	inside := f.Inside(area)
	if p.Image != nil {
		c.Blit(inside.Min, p.Image)
	}

	area.Min.X += f.Scale.Px(textMargin)
	area.Max.X -= f.Scale.Px(textMargin)
	label := f.labelStyle()
	if p.Accent != (color.RGBA{}) {
		label.Colour = p.Accent
	}
	c.Text(canvas.CutTop(&area, inside.Min.Y-area.Min.Y), canvas.Centre, label, p.Label)

	area.Min.Y = inside.Max.Y + f.Scale.Px(gapAboveFigures)
	style := f.figureStyle()
	if p.Legend != nil {
		p.Legend.draw(c, canvas.CutTop(&area, legendLines*style.Height()), f.Scale)
	}
	for _, line := range p.Figures {
		c.Text(canvas.CutTop(&area, style.Height()), canvas.Centre, style, line)
	}
	style.Colour = canvas.Danger
	c.Text(canvas.CutTop(&area, style.Height()), canvas.Centre, style, p.Alert)
}
