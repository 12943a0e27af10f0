// Package figure lays out results for people: panes, sheets, reports and charts.
package figure

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"tesslab/compare"
	"tesslab/internal/figure/canvas"
)

// Pane is a picture with a label above it and figures below.
type Pane struct {
	Image   *image.RGBA
	Label   string
	Accent  color.RGBA
	Figures []string
	Alert   string // a last figure, in red
	Legend  *Legend
}

// Legend is a colour bar.
type Legend struct {
	Colour    func(t float64) color.RGBA
	Ticks     []string // evenly spaced from end to end
	Histogram []int    // over the same span
}

// HeatLegend is the legend of a field that is painted up to limit.
func HeatLegend(f *compare.Field, limit float64) *Legend {
	low, signed := 0.0, f.Signed
	if signed {
		low = -limit
	}
	l := &Legend{Colour: func(t float64) color.RGBA { return compare.Colour(t, signed) }, Histogram: make([]int, 48)}
	for i := range 5 {
		l.Ticks = append(l.Ticks, Number(low+(limit-low)*float64(i)/4))
	}
	if l.Ticks[4] = "≥" + l.Ticks[4]; signed {
		l.Ticks[0] = "≤" + l.Ticks[0]
	}
	for _, value := range f.Values {
		if value > 0 || value < 0 {
			l.Histogram[int(min(max((float64(value)-low)/(limit-low)*48, 0), 47))]++
		}
	}
	return l
}

// Number shows three digits that matter.
func Number(value float64) string {
	if size := math.Abs(value); size >= 1000 && size < 1e9 {
		return Count(int(math.Round(value)))
	}
	return fmt.Sprintf("%.3g", value)
}

// Count parts thousands with commas.
func Count[Integer int | uint64](n Integer) string {
	text := strconv.Itoa(int(n))
	for at := len(text) - 3; at > 0 && text[at-1] != '-'; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// Frame is the room that panes in a row keep around their pictures.
type Frame struct {
	Scale canvas.Scale
	Lines int // of figures; a legend takes two
}

func (f Frame) label() canvas.Style {
	return canvas.Style{Weight: canvas.Bold, Size: f.Scale.Px(19), Colour: canvas.Ink}
}
func (f Frame) figure() canvas.Style { return canvas.Style{Size: f.Scale.Px(15), Colour: canvas.Muted} }

// Margins returns the heights above and below a picture.
func (f Frame) Margins() (above, below int) {
	return f.label().Height() + f.Scale.Px(12), f.Lines*f.figure().Height() + f.Scale.Px(10)
}

// Inside returns where the picture of a pane in area goes. It is never empty.
func (f Frame) Inside(area image.Rectangle) image.Rectangle {
	above, below := f.Margins()
	return image.Rect(0, 0, max(area.Dx(), 1), max(area.Dy()-above-below, 1)).Add(area.Min).Add(image.Pt(0, above))
}

// Lines is how many lines of figures the pane has.
func (p Pane) Lines() int {
	lines := len(p.Figures) + min(len(p.Alert), 1)
	if p.Legend != nil {
		lines += 2
	}
	return lines
}

// Draw draws a pane.
func (f Frame) Draw(c canvas.Canvas, area image.Rectangle, p Pane) {
	inside, label, figure := f.Inside(area), f.label(), f.figure()
	if c = c.Clip(area); p.Image != nil {
		c.Blit(inside.Min, p.Image)
	}
	if p.Accent != (color.RGBA{}) {
		label.Colour = p.Accent
	}
	area.Min.X, area.Max.X = area.Min.X+f.Scale.Px(8), area.Max.X-f.Scale.Px(8)
	c.Text(canvas.CutTop(&area, inside.Min.Y-area.Min.Y), canvas.Centre, label, p.Label)
	if area.Min.Y = inside.Max.Y + f.Scale.Px(4); p.Legend != nil {
		f.legend(c, canvas.CutTop(&area, 2*figure.Height()), p.Legend)
	}
	for _, line := range p.Figures {
		c.Text(canvas.CutTop(&area, figure.Height()), canvas.Centre, figure, line)
	}
	figure.Colour = canvas.Danger
	c.Text(canvas.CutTop(&area, figure.Height()), canvas.Centre, figure, p.Alert)
}

func (f Frame) legend(c canvas.Canvas, area image.Rectangle, l *Legend) {
	width := min(area.Dx()*4/5, f.Scale.Px(400))
	left, tick := area.Min.X+(area.Dx()-width)/2, canvas.Style{Size: f.Scale.Px(13), Colour: canvas.Ink}
	labels := canvas.CutBottom(&area, tick.Height()+f.Scale.Px(2))
	bar := canvas.CutBottom(&area, f.Scale.Px(10))
	for x := range width {
		c.Fill(image.Rect(left+x, bar.Min.Y, left+x+1, bar.Max.Y), l.Colour(float64(x)/float64(max(width-1, 1))))
		if len(l.Histogram) > 0 {
			share := math.Log1p(float64(l.Histogram[x*len(l.Histogram)/width])) / math.Log1p(float64(slices.Max(l.Histogram)+1))
			c.Fill(image.Rect(left+x, area.Max.Y-int(share*float64(area.Dy())), left+x+1, area.Max.Y), canvas.Hover)
		}
	}
	for i, text := range l.Ticks {
		x, half := left+i*width/(len(l.Ticks)-1), min(width/(len(l.Ticks)-1), width/4)/2
		c.Text(image.Rect(x-half+1, labels.Min.Y, x+half-1, labels.Max.Y), canvas.Centre, tick, text)
	}
}
