package figure

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"tesslab/internal/base/format"
	"tesslab/internal/canvas"
)

// Smaller values are raised to these, as a logarithmic axis has no zero.
const (
	leastCost  = 0.001
	leastError = 0.01
)

var (
	gridColour     = canvas.Panel
	restColour     = canvas.Hover
	frontierColour = canvas.Control

	limitLine = draw.LineStyle{Color: canvas.Ink, Width: 1.5, Dashes: []vg.Length{7, 6}}
)

func places(points ...Point) (all plotter.XYs) {
	for _, point := range points {
		all = append(all, plotter.XY{X: max(point.Cost, leastCost), Y: max(point.Error, leastError)})
	}
	return all
}

func (c Chart) plot() *plot.Plot {
	style := c.style()
	rivals := c.rivals(style.rivals)
	p := plot.New()
	p.BackgroundColor = canvas.Background
	grid := plotter.NewGrid()
	grid.Vertical.Color = gridColour
	grid.Horizontal.Color = gridColour

	const frontierWidths = 6
	band := draw.LineStyle{Color: frontierColour, Width: frontierWidths * style.lineWidth}
	p.Add(grid, &plotter.Line{XYs: places(c.frontier()...), LineStyle: band})
	for i, series := range c.Series {
		if !slices.Contains(rivals, i) {
			addSeries(p, series, draw.LineStyle{Color: restColour, Width: style.lineWidth / 2})
		}
	}
	for rank, i := range slices.Backward(rivals) {
		addSeries(p, c.Series[i], c.rivalLine(rivals, rank))
	}
	if c.Answer != nil {
		colour := c.Series[c.Answer.Series].Colour
		ring := draw.GlyphStyle{Color: colour, Radius: style.ringRadius(), Shape: boldGlyph{draw.RingGlyph{}}}
		p.Add(&plotter.Scatter{XYs: places(c.Answer.Point), GlyphStyle: ring})
	}

	c.frame(p, rivals)
	style.setUpAxis(&p.X, c.CostName)
	style.setUpAxis(&p.Y, c.ErrorName)
	p.Add(annotations{Chart: c, labelled: rivals})
	return p
}

func (l chartStyle) ringRadius() vg.Length { return 4 * l.lineWidth }

// rivalLine returns a highlighted series' line style. Dashes tell apart series that have the same colour.
func (c Chart) rivalLine(rivals []int, rank int) draw.LineStyle {
	const longestDash, gap = 6, 1.5 // in widths
	style := draw.LineStyle{Color: c.Series[rivals[rank]].Colour, Width: c.style().lineWidth}
	dash := longestDash * style.Width
	for _, better := range rivals[:rank] {
		if c.Series[better].Colour == style.Color {
			style.Dashes = []vg.Length{dash, gap * style.Width}
			dash /= 3
		}
	}
	return style
}

func addSeries(p *plot.Plot, series Series, style draw.LineStyle) {
	dot := draw.GlyphStyle{Color: style.Color, Radius: 1.5 * style.Width, Shape: draw.CircleGlyph{}}
	cross := draw.GlyphStyle{Color: canvas.Danger, Radius: 3 * style.Width, Shape: boldGlyph{draw.CrossGlyph{}}}
	cracked := slices.DeleteFunc(slices.Clone(series.Points), func(point Point) bool { return !point.Cracked })
	p.Add(
		&plotter.Line{XYs: places(series.Points...), LineStyle: style},
		&plotter.Scatter{XYs: places(series.Points...), GlyphStyle: dot},
		&plotter.Scatter{XYs: places(cracked...), GlyphStyle: cross},
	)
}

// frame sets the axes' ranges to fit the budget's limits and the highlighted series. Others may run off the plot.
func (c Chart) frame(p *plot.Plot, rivals []int) {
	const farOff = 30 // Points with more than this many times the allowed error may be left out.
	var costs, errors []float64
	for _, i := range rivals {
		line := places(c.Series[i].Points...)
		for c.MaxError.Value > 0 && len(line) > 2 && line[0].Y > farOff*c.MaxError.Value {
			line = line[1:]
		}
		for _, place := range line {
			costs = append(costs, place.X)
			errors = append(errors, place.Y)
		}
	}
	span := func(axis *plot.Axis, values []float64, limit Limit) {
		if limit.Value > 0 {
			values = append(values, limit.Value)
		}
		if values == nil {
			values = []float64{1}
		}
		const padding = 1.8
		axis.Min = slices.Min(values) / padding
		axis.Max = slices.Max(values) * padding
	}
	span(&p.X, costs, c.MaxCost)
	span(&p.Y, errors, c.MaxError)
}

func (l chartStyle) setUpAxis(axis *plot.Axis, label string) {
	axis.Scale = plot.LogScale{}
	axis.Tick.Marker = plot.TickerFunc(logTicks)
	axis.Label.Text = label
	axis.Color = canvas.Muted
	axis.Tick.Color = canvas.Muted
	setFont(&axis.Label.TextStyle, l.textSize, canvas.Ink)
	setFont(&axis.Tick.Label, l.textSize, canvas.Muted)
}

// logTicks marks the powers of ten, and on a short axis their triples too.
func logTicks(low, high float64) []plot.Tick {
	const longAxis = 1000
	multiples := []float64{1}
	if high/low < longAxis {
		multiples = append(multiples, 3)
	}

	var ticks []plot.Tick
	for _, multiple := range multiples {
		firstPower := int(math.Ceil(math.Log10(low / multiple)))
		for power := firstPower; multiple*math.Pow10(power) <= high; power++ {
			value := multiple * math.Pow10(power)
			ticks = append(ticks, plot.Tick{Value: value, Label: format.Number(value)})
		}
	}
	return ticks
}

// boldGlyph thickens a glyph that is drawn in hairlines.
type boldGlyph struct{ draw.GlyphDrawer }

func (b boldGlyph) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	offsets := []vg.Length{-0.75, -0.25, 0.25, 0.75}
	for _, y := range offsets {
		for _, x := range offsets {
			b.GlyphDrawer.DrawGlyph(c, style, at.Add(vg.Point{X: x, Y: y}))
		}
	}
}
