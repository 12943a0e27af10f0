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

	"tesslab/internal/canvas"
	"tesslab/internal/files/atomicfile"
	"tesslab/internal/files/imagefile"
)

// Chart plots error against a cost. The few series that matter most, the rivals, are in colour, and the rest in grey.
type Chart struct {
	Title, Note string
	Series      []Series
	CostName    string // such as "triangles"
	ErrorName   string
	MaxError    Limit
	MaxCost     Limit
	Answer      *Ring
	ForSlide    bool // larger type, and fewer rivals
}

// Series is one method's settings, from the cheapest.
type Series struct {
	Name   string
	Colour color.RGBA
	Points []Point
	Pinned bool // It is coloured and labelled however badly it does.
}

// Point is the cost and error of one setting of a method.
type Point struct {
	Cost, Error float64
	Cracked     bool
}

// Limit is a budget's limit on error or cost, drawn as a dashed line. The zero Limit is none.
type Limit struct {
	Value float64
	Label string
}

// Ring is the circle drawn round the winning point. Series is an index into the chart's Series.
type Ring struct {
	Series int
	Point  Point
}

// Sizes in points. The page is always this wide, and is scaled to the picture.
const (
	chartWidth     = 1280
	svgHeight      = 720
	minChartHeight = 200

	chartTitleSize = 28
	chartNoteSize  = 17
	chartMargin    = 24
)

var pngChartSize = image.Pt(1920, 1080)

// chartStyle is a chart's text sizes and line width, and how many series it highlights.
type chartStyle struct {
	textSize, labelSize, lineWidth vg.Length
	rivals                         int
}

func (c Chart) style() chartStyle {
	if c.ForSlide {
		return chartStyle{textSize: 31, labelSize: 38, lineWidth: 6, rivals: 3}
	}
	return chartStyle{textSize: 18, labelSize: 20, lineWidth: 3, rivals: 4}
}

func setFont(style *text.Style, size vg.Length, colour color.RGBA) {
	style.Font = font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
	style.Color = colour
	style.Handler = plot.DefaultTextHandler
}

func (c Chart) draw(page draw.Canvas) {
	page.SetColor(canvas.Background)
	page.Fill(page.Rectangle.Path())
	drawHeading(&page, c.Title, chartTitleSize, canvas.Ink)
	drawHeading(&page, c.Note, chartNoteSize, canvas.Muted)
	c.plot().Draw(draw.Crop(page, chartMargin, -chartMargin, chartMargin/2, 0))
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
	setFont(&style, size, colour)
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
