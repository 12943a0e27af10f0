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
	lensPixels     = 11 // across the magnifier
	probeTextLines = 5  // the method, and the most that probeLines returns

	// Sizes in units of layout.
	lensPixelSize = 14
	probeMargin   = 8
	probeOffset   = 24 // from the pointer
)

// probeLines says what one side has at a pixel.
func probeLines(result *lab.Result, seen lab.GBuffer, at image.Point) []string {
	colour := result.Image.RGBAAt(at.X, at.Y)
	lines := []string{fmt.Sprintf("rgb %d, %d, %d", colour.R, colour.G, colour.B)}
	if _, covered := seen.Position(at.X, at.Y); !covered {
		return lines
	}
	if seen.IsIndexed() { // which measuring sees to
		lines = append(lines, "error "+format.Number(seen.Distance(at.X, at.Y)))
	}

	source := seen.Fragments[at.Y*seen.View.Width+at.X].Source
	kind := "patch"
	if seen.Against == lab.OwnPatches && seen.Locate != nil {
		source = seen.Locate(source)
	} else if seen.OnTriangles || seen.Against == lab.OwnLimit {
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
	const gaps = 4 // above and below the lens
	current := a.pictures.current()
	if current == nil || !pixel.In(image.Rectangle{Max: current.Size}) {
		return
	}
	var sides []int // as panes
	for i, pane := range current.Panes {
		if pane.GBuffer != nil && a.sideOf(current, i) < sideCount {
			sides = append(sides, i)
		}
	}

	px := a.scale.Px
	lensSize := lensPixels * px(lensPixelSize)
	textHeight := probeTextLines * a.smallStyle(canvas.Ink).Height()
	size := image.Pt(len(sides)*(lensSize+px(2*probeMargin)), lensSize+textHeight+px(2*probeMargin+gaps))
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

	lens := canvas.CutTop(&area, lensPixels*px(lensPixelSize))
	a.drawLens(lens, pane.Result.Image, pixel, accent)

	canvas.CutTop(&area, px(3))
	for _, line := range probeLines(pane.Result, *pane.GBuffer, pixel) {
		a.frame.Text(canvas.CutTop(&area, style.Height()), canvas.Left, style, line)
	}
}

// drawLens magnifies the pixels around centre, and outlines that one.
func (a *app) drawLens(lens image.Rectangle, picture *image.RGBA, centre image.Point, outline color.RGBA) {
	first := centre.Sub(image.Pt(lensPixels/2, lensPixels/2))
	for i := range lensPixels * lensPixels {
		pixel := first.Add(image.Pt(i%lensPixels, i/lensPixels))
		square := canvas.Cell(lens, lensPixels, lensPixels, i)
		if pixel == centre {
			a.frame.Fill(square, outline)
			square = square.Inset(a.scale.Px(2))
		}
		if pixel.In(picture.Rect) {
			a.frame.Fill(square, picture.RGBAAt(pixel.X, pixel.Y))
		}
	}
}
