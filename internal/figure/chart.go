package figure

import (
	"fmt"
	"image"
	"image/color"
	imagedraw "image/draw"
	"io"
	"math"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"tesslab/internal/figure/canvas"
	"tesslab/internal/files/atomicfile"
	"tesslab/internal/files/imagefile"
)

// Chart is measured error against triangles, and against time.
type Chart struct {
	Title, Note            string
	Series                 []Series
	MaxError, MaxTriangles float64 // 0 for no limit
	Best                   *Point
}

// Series is one method's settings.
type Series struct {
	Name   string
	Points []Point
}

// Point is one setting.
type Point struct {
	Triangles, Milliseconds, Error float64
	Cracked                        bool
}

// leastError stands in for less, which a logarithmic axis has no end of.
const leastError = 0.01

var seriesColours = []color.RGBA{
	{255, 180, 84, 255}, {200, 90, 40, 255}, {255, 245, 200, 255}, {190, 196, 206, 255}, {92, 200, 255, 255}, {90, 130, 255, 255},
	{124, 224, 150, 255}, {200, 150, 110, 255}, {190, 140, 255, 255}, {255, 140, 200, 255}, {70, 220, 215, 255}, {210, 230, 90, 255},
}

func ink(style *text.Style, size vg.Length, colour color.RGBA) {
	style.Font, style.Color, style.Handler = font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, colour, plot.DefaultTextHandler
}

// bold thickens a glyph that is drawn in hairlines.
type bold struct{ draw.GlyphDrawer }

func (b bold) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	for k := range 16 {
		b.GlyphDrawer.DrawGlyph(c, style, at.Add(vg.Point{X: vg.Length(k%4)/2 - 0.75, Y: vg.Length(k/4)/2 - 0.75}))
	}
}

func decades(low, high float64) (ticks []plot.Tick) {
	for power := int(math.Ceil(math.Log10(low))); math.Pow10(power) <= high; power++ {
		ticks = append(ticks, plot.Tick{Value: math.Pow10(power), Label: Number(math.Pow10(power))})
	}
	for power := int(math.Ceil(math.Log10(low / 3))); high/low < 1000 && 3*math.Pow10(power) <= high; power++ {
		ticks = append(ticks, plot.Tick{Value: 3 * math.Pow10(power), Label: Number(3 * math.Pow10(power))})
	}
	return ticks
}

func (c Chart) panel(xLabel string, x func(Point) float64, xLimit float64, legend *plot.Legend) *plot.Plot {
	p, grid := plot.New(), plotter.NewGrid()
	p.BackgroundColor, p.X.Label.Text, p.Y.Label.Text = canvas.Background, xLabel, "measured error, px"
	grid.Vertical.Color, grid.Horizontal.Color = canvas.Control, canvas.Control
	p.Add(grid)
	at := func(point Point) plotter.XY {
		return plotter.XY{X: max(x(point), 1e-3), Y: max(point.Error, leastError)}
	}
	marks := func(points plotter.XYs, colour color.RGBA, radius vg.Length, shape draw.GlyphDrawer) *plotter.Scatter {
		s := &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: colour, Radius: radius, Shape: shape}}
		p.Add(s)
		return s
	}
	var cracked, best plotter.XYs
	for i, series := range c.Series {
		var points plotter.XYs
		for _, point := range series.Points {
			if points = append(points, at(point)); point.Cracked {
				cracked = append(cracked, at(point))
			}
		}
		colour := seriesColours[i%len(seriesColours)]
		line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: colour, Width: 2}}
		if p.Add(line); len(points) == 1 {
			legend.Add(series.Name, marks(points, colour, vg.Length(11-i%3*3), []draw.GlyphDrawer{draw.BoxGlyph{}, draw.CircleGlyph{}, draw.BoxGlyph{}}[i%3]))
		} else {
			legend.Add(series.Name, line, marks(points, colour, 3.5, draw.CircleGlyph{}))
		}
	}
	if c.Best != nil {
		best = plotter.XYs{at(*c.Best)}
	}
	legend.Add("cracks", marks(cracked, canvas.Danger, 8, bold{draw.CrossGlyph{}}))
	legend.Add("the answer", marks(best, canvas.Ink, 11, bold{draw.RingGlyph{}}))
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Scale, axis.Tick.Marker, axis.Color, axis.Tick.Color = plot.LogScale{}, plot.TickerFunc(decades), canvas.Muted, canvas.Muted
		axis.Min, axis.Max = axis.Min/1.3, axis.Max*1.3
		ink(&axis.Label.TextStyle, 19, canvas.Ink)
		ink(&axis.Tick.Label, 17, canvas.Muted)
	}
	dashed := draw.LineStyle{Color: canvas.Ink, Width: 1.2, Dashes: []vg.Length{6, 5}}
	if c.MaxError > 0 {
		p.Add(&plotter.Line{XYs: plotter.XYs{{X: p.X.Min, Y: c.MaxError}, {X: p.X.Max, Y: c.MaxError}}, LineStyle: dashed})
	}
	if xLimit > 0 {
		p.Add(&plotter.Line{XYs: plotter.XYs{{X: xLimit, Y: p.Y.Min}, {X: xLimit, Y: p.Y.Max}}, LineStyle: dashed})
	}
	return p
}

// chartWidth is in points. The type is sized for it.
const chartWidth = 1280

func (c Chart) draw(to draw.Canvas) {
	to.SetColor(canvas.Background)
	to.Fill(to.Rectangle.Path())
	heading := text.Style{XAlign: draw.XCenter, YAlign: draw.YTop}
	for i, line := range []string{c.Title, c.Note} {
		ink(&heading, []vg.Length{28, 17}[i], []color.RGBA{canvas.Ink, canvas.Muted}[i])
		if heading.Font.Size *= min(1, 1240/max(heading.Width(line), 1)); line != "" {
			to.FillText(heading, vg.Point{X: chartWidth / 2, Y: to.Max.Y - 12}, line)
			to.Max.Y -= 40
		}
	}
	legend := plot.NewLegend()
	legend.Left, legend.Top, legend.Padding, legend.ThumbnailWidth = true, true, 9, 30
	ink(&legend.TextStyle, 17, canvas.Ink)
	c.panel("triangles", func(p Point) float64 { return p.Triangles }, c.MaxTriangles, &legend).Draw(draw.Crop(to, 16, -740, 14, -14))
	c.panel("milliseconds (n64: cycles at 62.5 MHz)", func(p Point) float64 { return p.Milliseconds }, 0, new(plot.Legend)).Draw(draw.Crop(to, 560, -280, 14, -14))
	legend.Draw(draw.Crop(to, 1014, 0, 14, -14))
}

// Image draws the chart at about the given size.
func (c Chart) Image(size image.Point) *image.RGBA {
	dpi := max(72*size.X/chartWidth, 1)
	page := vgimg.NewWith(vgimg.UseWH(chartWidth, vg.Length(max(72*size.Y/dpi, 200))), vgimg.UseDPI(dpi), vgimg.UseBackgroundColor(canvas.Background))
	c.draw(draw.New(page))
	picture := image.NewRGBA(page.Image().Bounds())
	imagedraw.Draw(picture, picture.Rect, page.Image(), image.Point{}, imagedraw.Src)
	return picture
}

// CheckChartName lets a command refuse a name before its long work.
func CheckChartName(path string) error {
	if !strings.EqualFold(filepath.Ext(path), ".svg") && imagefile.CheckPNGName(path) != nil {
		return fmt.Errorf("%s: the name of a chart must end in .png or .svg", path)
	}
	return nil
}

// Write writes the chart as PNG or SVG, by the path's extension.
func (c Chart) Write(path string) error {
	if !strings.EqualFold(filepath.Ext(path), ".svg") {
		return imagefile.WritePNG(path, c.Image(image.Pt(1920, 1080)))
	}
	page := vgsvg.New(chartWidth, 720)
	c.draw(draw.New(page))
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := page.WriteTo(w)
		return err
	})
}
