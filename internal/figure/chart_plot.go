package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"tesslab/internal/figure/canvas"
)

// These stand in for less, as a logarithmic axis has no zero.
const (
	leastCost  = 0.001
	leastError = 0.01
)

var seriesColours = []color.RGBA{
	canvas.RGB(0xffb454), canvas.RGB(0xc85a28), canvas.RGB(0xfff5c8), canvas.RGB(0xbec4ce),
	canvas.RGB(0x5cc8ff), canvas.RGB(0x5a82ff), canvas.RGB(0x7ce096), canvas.RGB(0xc8966e),
	canvas.RGB(0xbe8cff), canvas.RGB(0xff8cc8), canvas.RGB(0x46dcd7), canvas.RGB(0xd2e65a),
	canvas.RGB(0x2f9e5b), canvas.RGB(0xc83c96), canvas.RGB(0x7850dc), canvas.RGB(0x1e8ca0),
}

var (
	seriesMark = draw.GlyphStyle{Radius: 3.5, Shape: draw.CircleGlyph{}}
	crackMark  = draw.GlyphStyle{Color: canvas.Danger, Radius: 8, Shape: boldGlyph{draw.CrossGlyph{}}}
	answerMark = draw.GlyphStyle{Color: canvas.Ink, Radius: 11, Shape: boldGlyph{draw.RingGlyph{}}}

	// loneMarks are for series of one point. They nest, so that points in one place all show.
	loneMarks = []draw.GlyphStyle{
		{Radius: 11, Shape: draw.BoxGlyph{}},
		{Radius: 8, Shape: draw.CircleGlyph{}},
		{Radius: 5, Shape: draw.BoxGlyph{}},
	}

	limitLine = draw.LineStyle{Color: canvas.Ink, Width: 1.2, Dashes: []vg.Length{6, 5}}
)

// xAxis is the cost that a plot sets error against.
type xAxis struct {
	label string
	value func(Point) float64
	limit float64 // 0 for none
}

func (x xAxis) place(points ...Point) plotter.XYs {
	var places plotter.XYs
	for _, point := range points {
		places = append(places, plotter.XY{X: max(x.value(point), leastCost), Y: max(point.Error, leastError)})
	}
	return places
}

// plot sets error against one cost, and names its marks in legend.
func (c Chart) plot(x xAxis, legend *plot.Legend) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = canvas.Background
	grid := plotter.NewGrid()
	grid.Vertical.Color = canvas.Control
	grid.Horizontal.Color = canvas.Control
	p.Add(grid)

	for i, series := range c.Series {
		addSeries(p, legend, i, series.Name, x.place(series.Points...))
	}
	cracks := &plotter.Scatter{XYs: x.place(c.crackedPoints()...), GlyphStyle: crackMark}
	answer := &plotter.Scatter{GlyphStyle: answerMark}
	if c.Best != nil {
		answer.XYs = x.place(*c.Best)
	}
	p.Add(cracks, answer)
	legend.Add("cracks", cracks)
	legend.Add("the answer", answer)

	setUpAxis(&p.X, x.label)
	setUpAxis(&p.Y, "measured error, px")
	if c.MaxError > 0 {
		across := plotter.XYs{{X: p.X.Min, Y: c.MaxError}, {X: p.X.Max, Y: c.MaxError}}
		p.Add(&plotter.Line{XYs: across, LineStyle: limitLine})
	}
	if x.limit > 0 {
		upright := plotter.XYs{{X: x.limit, Y: p.Y.Min}, {X: x.limit, Y: p.Y.Max}}
		p.Add(&plotter.Line{XYs: upright, LineStyle: limitLine})
	}
	return p
}

func (c Chart) crackedPoints() (cracked []Point) {
	for _, series := range c.Series {
		for _, point := range series.Points {
			if point.Cracked {
				cracked = append(cracked, point)
			}
		}
	}
	return cracked
}

func addSeries(p *plot.Plot, legend *plot.Legend, index int, name string, places plotter.XYs) {
	colour := seriesColours[index%len(seriesColours)]
	line := &plotter.Line{XYs: places, LineStyle: draw.LineStyle{Color: colour, Width: 2}}
	marks := &plotter.Scatter{XYs: places, GlyphStyle: seriesMark}
	if len(places) == 1 {
		marks.GlyphStyle = loneMarks[index%len(loneMarks)]
		legend.Add(name, marks)
	} else {
		legend.Add(name, line, marks)
	}
	marks.Color = colour
	p.Add(line, marks)
}

// setUpAxis makes an axis logarithmic, with room around the points that it has been given.
func setUpAxis(axis *plot.Axis, label string) {
	if axis.Min > axis.Max { // it has none
		axis.Min = 1
		axis.Max = 10
	}
	const padding = 1.3
	axis.Min /= padding
	axis.Max *= padding
	axis.Scale = plot.LogScale{}
	axis.Tick.Marker = plot.TickerFunc(logTicks)

	axis.Label.Text = label
	axis.Color = canvas.Muted
	axis.Tick.Color = canvas.Muted
	setType(&axis.Label.TextStyle, axisLabelSize, canvas.Ink)
	setType(&axis.Tick.Label, chartTextSize, canvas.Muted)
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
			ticks = append(ticks, plot.Tick{Value: value, Label: Number(value)})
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
