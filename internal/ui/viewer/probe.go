package viewer

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"tesslab/internal/base/format"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/ui/worker"
	"tesslab/n64"
)

const (
	loupePixels    = 11 // The picture's pixels across the probe's enlarged view.
	probeTextLines = 5  // the method, and the most that probeLines returns

	// Sizes in units of layout.
	loupePixelSize = 14
	probeMargin    = 8
	probeOffset    = 24 // from the pointer
)

// probeLines says what one side has at a pixel.
func probeLines(result *lab.Result, gBuffer lab.GBuffer, at image.Point) []string {
	colour := result.Image.RGBAAt(at.X, at.Y)
	lines := []string{fmt.Sprintf("rgb %d, %d, %d", colour.R, colour.G, colour.B)}
	if _, covered := gBuffer.Position(at.X, at.Y); !covered {
		return lines
	}
	if gBuffer.IsIndexed() { // Measuring builds the index; doing so here would stall the frame.
		lines = append(lines, "error "+format.Number(gBuffer.Distance(at.X, at.Y)))
	}

	source := gBuffer.Fragments[at.Y*gBuffer.View.Width+at.X].Source
	kind := "patch"
	if gBuffer.Against == lab.OwnPatches && gBuffer.Locate != nil {
		source = gBuffer.Locate(source)
	} else if gBuffer.OnTriangles || gBuffer.Against == lab.OwnLimit {
		kind = "triangle"
	}
	lines = append(lines, fmt.Sprintf("%s %d at %.2f, %.2f", kind, source.Primitive, source.U, source.V))

	if result.N64 != nil && !result.N64.Drawn {
		const side = n64.Level + 1
		column := int(math.Round(float64(source.U) * n64.Level))
		row := int(math.Round(float64(source.V) * n64.Level))
		nearest := result.N64.Vertices[int(source.Primitive)*side*side+row*side+column].Position
		lines = append(lines, fmt.Sprintf("Vtx %d, %d, %d", nearest[0], nearest[1], nearest[2]))
	}
	return lines
}

func (a *app) drawProbe(pixel image.Point) {
	const gaps = 4 // The units of layout above and below the loupe.
	current := a.pictures.current()
	if current == nil || !pixel.In(image.Rectangle{Max: current.Size}) {
		return
	}
	var sides []int // The indices of the panes that show A and B.
	for i, pane := range current.Panes {
		if pane.GBuffer != nil && a.sideOf(current, i) < sideCount {
			sides = append(sides, i)
		}
	}

	px := a.scale.Px
	loupeSize := loupePixels * px(loupePixelSize)
	textHeight := probeTextLines * a.smallStyle(canvas.Ink).Height()
	size := image.Pt(len(sides)*(loupeSize+px(2*probeMargin)), loupeSize+textHeight+px(2*probeMargin+gaps))
	box := a.besidePointer(size, px(probeOffset))
	a.frame.Rounded(box, px(probeMargin), canvas.Control)
	for i, pane := range sides {
		area := canvas.Cell(box, len(sides), 1, i).Inset(px(probeMargin))
		a.drawProbeSide(area, current.Panes[pane], accentOf(a.sideOf(current, pane)), pixel)
	}
}

func (a *app) drawProbeSide(area image.Rectangle, pane worker.Pane, accent color.RGBA, pixel image.Point) {
	px := a.scale.Px
	style := a.smallStyle(canvas.Ink)

	heading := canvas.CutTop(&area, style.Height()+px(2))
	a.frame.Text(heading, canvas.Left, a.smallStyle(accent).Bold(), pane.Method.String())

	loupe := canvas.CutTop(&area, loupePixels*px(loupePixelSize))
	a.drawLoupe(loupe, pane.Result.Image, pixel, accent)

	canvas.CutTop(&area, px(3))
	for _, line := range probeLines(pane.Result, *pane.GBuffer, pixel) {
		a.frame.Text(canvas.CutTop(&area, style.Height()), canvas.Left, style, line)
	}
}

// drawLoupe magnifies the pixels around centre, and outlines the centre pixel.
func (a *app) drawLoupe(loupe image.Rectangle, picture *image.RGBA, centre image.Point, outline color.RGBA) {
	first := centre.Sub(image.Pt(loupePixels/2, loupePixels/2))
	for i := range loupePixels * loupePixels {
		pixel := first.Add(image.Pt(i%loupePixels, i/loupePixels))
		square := canvas.Cell(loupe, loupePixels, loupePixels, i)
		if pixel == centre {
			a.frame.Fill(square, outline)
			square = square.Inset(a.scale.Px(2))
		}
		if pixel.In(picture.Rect) {
			a.frame.Fill(square, picture.RGBAAt(pixel.X, pixel.Y))
		}
	}
}
