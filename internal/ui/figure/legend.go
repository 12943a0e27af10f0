package figure

import (
	"image"
	"image/color"
	"math"
	"slices"

	"tesslab/compare"
	"tesslab/internal/base/format"
	"tesslab/internal/canvas"
)

const (
	legendLines   = 2 // A legend is as tall as this many lines of figures.
	heatTicks     = 5
	histogramBins = 48
)

// Legend is a colour bar.
type Legend struct {
	Colour    func(t float64) color.RGBA
	Ticks     []string // two or more, evenly spaced from end to end
	Histogram []int    // Counts of pixels, over the same range as the bar.
}

// HeatLegend is the legend of a field that is painted up to limit.
func HeatLegend(field *compare.Field, limit float64) *Legend {
	signed := field.Signed
	low := 0.0
	if signed {
		low = -limit
	}

	ticks := make([]string, heatTicks)
	const last = heatTicks - 1
	for i := range ticks {
		ticks[i] = format.Number(low + (limit-low)*float64(i)/last)
	}
	ticks[last] = "≥" + ticks[last]
	if signed {
		ticks[0] = "≤" + ticks[0]
	}

	histogram := make([]int, histogramBins)
	for _, value := range field.Values {
		if value == 0 || math.IsNaN(float64(value)) {
			continue // no difference, or nothing to compare
		}
		bin := (float64(value) - low) / (limit - low) * histogramBins
		histogram[int(min(max(bin, 0), histogramBins-1))]++
	}

	return &Legend{
		Colour:    func(t float64) color.RGBA { return compare.Colour(t, signed) },
		Ticks:     ticks,
		Histogram: histogram,
	}
}

// draw stacks the histogram, the bar and the ticks' labels in the middle of an area.
func (l *Legend) draw(c canvas.Canvas, area image.Rectangle, scale canvas.Scale) {
	const (
		maxWidth  = 400
		barHeight = 10
	)
	width := min(area.Dx()*4/5, scale.Px(maxWidth))
	area.Min.X += (area.Dx() - width) / 2
	area.Max.X = area.Min.X + width

	style := canvas.Style{Size: scale.Px(13), Colour: canvas.Ink}
	labels := canvas.CutBottom(&area, style.Height()+scale.Px(2))
	bar := canvas.CutBottom(&area, scale.Px(barHeight))

	for x := range width {
		c.Fill(canvas.CutLeft(&bar, 1), l.Colour(float64(x)/float64(max(width-1, 1))))
	}
	if len(l.Histogram) > 0 {
		l.drawHistogram(c, area)
	}
	l.drawTicks(c, labels, style)
}

// drawHistogram is logarithmic, so that a few outliers show.
func (l *Legend) drawHistogram(c canvas.Canvas, area image.Rectangle) {
	width := area.Dx()
	fullHeight := math.Log1p(float64(slices.Max(l.Histogram) + 1))
	for x := range width {
		count := l.Histogram[x*len(l.Histogram)/width]
		share := math.Log1p(float64(count)) / fullHeight
		column := canvas.CutLeft(&area, 1)
		c.Fill(canvas.CutBottom(&column, int(share*float64(area.Dy()))), canvas.Hover)
	}
}

func (l *Legend) drawTicks(c canvas.Canvas, area image.Rectangle, style canvas.Style) {
	width := area.Dx()
	gaps := len(l.Ticks) - 1
	reach := min(width/gaps, width/4)/2 - 1 // Half of the width that a label may take.
	for i, text := range l.Ticks {
		x := area.Min.X + i*width/gaps
		c.Text(image.Rect(x-reach, area.Min.Y, x+reach, area.Max.Y), canvas.Centre, style, text)
	}
}
