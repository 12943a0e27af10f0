package figure

import (
	"fmt"
	"image"
	"image/color"
	imagedraw "image/draw"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"tesslab/internal/figure/canvas"
	"tesslab/internal/files/atomicfile"
	"tesslab/internal/files/imagefile"
)

// Chart is measured error against triangles, and against time or bytes.
type Chart struct {
	Title, Note            string
	Series                 []Series
	MaxError, MaxTriangles float64 // 0 for no limit
	MaxBytes               float64
	ByBytes                bool
	Best                   *Point
}

// Series is one method's settings.
type Series struct {
	Name   string
	Points []Point
}

// Point is one setting.
type Point struct {
	Triangles, Bytes, Milliseconds, Error float64
	Cracked                               bool
}

// Sizes in points. The page is always this wide, and is scaled to the picture.
const (
	chartWidth     = 1280
	svgHeight      = 720
	minChartHeight = 200

	chartTitleSize = 28
	axisLabelSize  = 19
	chartTextSize  = 17
)

var pngChartSize = image.Pt(1920, 1080)

func setType(style *text.Style, size vg.Length, colour color.RGBA) {
	style.Font = font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
	style.Color = colour
	style.Handler = plot.DefaultTextHandler
}

func (c Chart) draw(page draw.Canvas) {
	page.SetColor(canvas.Background)
	page.Fill(page.Rectangle.Path())
	drawHeading(&page, c.Title, chartTitleSize, canvas.Ink)
	drawHeading(&page, c.Note, chartTextSize, canvas.Muted)

	legend := plot.NewLegend()
	legend.Left = true
	legend.Top = true
	legend.Padding = 9
	legend.ThumbnailWidth = 30
	setType(&legend.TextStyle, chartTextSize, canvas.Ink)

	byTriangles := xAxis{
		label: "triangles",
		value: func(p Point) float64 { return p.Triangles },
		limit: c.MaxTriangles,
	}
	byCost := xAxis{
		label: "milliseconds (n64: cycles at 62.5 MHz)",
		value: func(p Point) float64 { return p.Milliseconds },
	}
	if c.ByBytes {
		const kilo = 1000
		byCost = xAxis{
			label: "kilobytes stored",
			value: func(p Point) float64 { return p.Bytes / kilo },
			limit: c.MaxBytes / kilo,
		}
	}
	column := func(left, right vg.Length) draw.Canvas {
		const margin = 14
		return draw.Crop(page, left, right-chartWidth, margin, -margin)
	}
	c.plot(byTriangles, &legend).Draw(column(16, 540))
	c.plot(byCost, new(plot.Legend)).Draw(column(560, 990)) // the first legend serves both
	const legendLeft, namesLeft = 1000, 1045
	for _, series := range c.Series {
		if width := legend.TextStyle.Width(series.Name); width > chartWidth-namesLeft {
			legend.TextStyle.Font.Size *= (chartWidth - namesLeft) / width
		}
	}
	legend.Draw(column(legendLeft, chartWidth))
}

// drawHeading takes a line, unless it is empty, off the top of the page. A long one is set smaller.
func drawHeading(page *draw.Canvas, line string, size vg.Length, colour color.RGBA) {
	const (
		maxWidth = 1240
		gapAbove = 12
		height   = 40
	)
	if line == "" {
		return
	}
	style := text.Style{XAlign: draw.XCenter, YAlign: draw.YTop}
	setType(&style, size, colour)
	style.Font.Size *= min(1, maxWidth/max(style.Width(line), 1))

	page.FillText(style, vg.Point{X: chartWidth / 2, Y: page.Max.Y - gapAbove}, line)
	page.Max.Y -= height
}

// Image draws the chart at about the given size.
func (c Chart) Image(size image.Point) *image.RGBA {
	const pointsPerInch = 72
	dpi := max(pointsPerInch*size.X/chartWidth, 1)
	height := vg.Length(max(pointsPerInch*size.Y/dpi, minChartHeight))
	page := vgimg.NewWith(
		vgimg.UseWH(chartWidth, height),
		vgimg.UseDPI(dpi),
		vgimg.UseBackgroundColor(canvas.Background),
	)
	c.draw(draw.New(page))

	picture := image.NewRGBA(page.Image().Bounds())
	imagedraw.Draw(picture, picture.Rect, page.Image(), image.Point{}, imagedraw.Src)
	return picture
}

func isSVGName(path string) bool { return strings.EqualFold(filepath.Ext(path), ".svg") }

// CheckChartName lets a command refuse a name before its long work.
func CheckChartName(path string) error {
	if !isSVGName(path) && imagefile.CheckPNGName(path) != nil {
		return fmt.Errorf("%s: the name of a chart must end in .png or .svg", path)
	}
	return nil
}

// Write writes the chart as PNG or SVG, by the path's extension.
func (c Chart) Write(path string) error {
	if !isSVGName(path) {
		return imagefile.WritePNG(path, c.Image(pngChartSize))
	}
	page := vgsvg.New(chartWidth, svgHeight)
	c.draw(draw.New(page))
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := page.WriteTo(w)
		return err
	})
}
