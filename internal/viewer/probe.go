package viewer

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"tesslab/internal/figure"
	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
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
func probeLines(result *lab.Result, seen lab.Seen, at image.Point) []string {
	colour := result.Image.RGBAAt(at.X, at.Y)
	lines := []string{fmt.Sprintf("rgb %d, %d, %d", colour.R, colour.G, colour.B)}
	if _, covered := seen.Position(at.X, at.Y); !covered {
		return lines
	}
	lines = append(lines, "error "+figure.Number(seen.Distance(at.X, at.Y)))

	source := seen.Fragments[at.Y*seen.View.Width+at.X].Source
	kind := "patch"
	if seen.Against == lab.OwnPatches && seen.Locate != nil {
		source = seen.Locate(source)
	} else if seen.OnTriangles || seen.Against == lab.OwnLimit {
		kind = "triangle"
	}
	lines = append(lines, fmt.Sprintf("%s %d at %.2f, %.2f", kind, source.Primitive, source.U, source.V))

	if result.N64 != nil {
		const side = n64.Level + 1
		column := int(math.Round(float64(source.U) * n64.Level))
		row := int(math.Round(float64(source.V) * n64.Level))
		nearest := result.N64.Vertices[int(source.Primitive)*side*side+row*side+column].Position
		lines = append(lines, fmt.Sprintf("Vtx %d, %d, %d", nearest[0], nearest[1], nearest[2]))
	}
	return lines
}

func (a *app) drawProbe() {
	p := &a.pictures
	area, onPicture := a.hoveredViewport()
	if !onPicture || p.results == nil || a.pointer.dragging != notDragging {
		return
	}
	pixel := a.pointer.at.Sub(area.Min)
	if !pixel.In(p.results[sideA].Image.Rect) {
		return
	}

	sides := min(len(p.results), sideCount)
	for side := len(p.probed); side < sides; side++ {
		seen, err := p.results[side].Seen()
		if err != nil {
			a.problem = err.Error()
			return
		}
		p.probed = append(p.probed, seen)
	}

	box := a.probeBox(sides)
	margin := a.scale.Px(probeMargin)
	a.frame.Rounded(box, margin, canvas.Control)
	for side := range sides {
		a.drawProbeSide(canvas.Cell(box, sides, 1, side).Inset(margin), side, pixel)
	}
}

// probeBox is below and right of the pointer, unless the frame ends there.
func (a *app) probeBox(sides int) image.Rectangle {
	const gaps = 4 // above and below the lens
	px := a.scale.Px
	lensSize := lensPixels * px(lensPixelSize)
	textHeight := probeTextLines * a.smallStyle(canvas.Ink).Height()
	size := image.Pt(sides*(lensSize+px(2*probeMargin)), lensSize+textHeight+px(2*probeMargin+gaps))

	corner := a.pointer.at.Add(image.Pt(px(probeOffset), px(probeOffset)))
	if corner.X+size.X > a.frame.Rect.Max.X {
		corner.X -= size.X + px(2*probeOffset)
	}
	if corner.Y+size.Y > a.frame.Rect.Max.Y {
		corner.Y -= size.Y + px(2*probeOffset)
	}
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}

func (a *app) drawProbeSide(area image.Rectangle, side int, pixel image.Point) {
	px := a.scale.Px
	result := a.pictures.results[side]
	style := a.smallStyle(canvas.Ink)

	heading := canvas.CutTop(&area, style.Height()+px(2))
	a.frame.Text(heading, canvas.Left, a.smallStyle(a.accent(side)).Bold(), result.Method.String())

	lens := canvas.CutTop(&area, lensPixels*px(lensPixelSize))
	a.drawLens(lens, result.Image, pixel, a.accent(side))

	canvas.CutTop(&area, px(3))
	for _, line := range probeLines(result, a.pictures.probed[side], pixel) {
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
