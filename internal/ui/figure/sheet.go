package figure

import (
	"image"
	"math"
	"slices"

	"golang.org/x/image/draw"

	"tesslab/internal/canvas"
)

// minPaneWidth, in pixels, leaves room for the figures under a small picture.
const minPaneWidth = 300

// Sizes in units of layout.
const (
	titleSize     = 24
	answerSize    = 20
	footerSize    = 11
	sheetMargin   = 10
	outlineWidth  = 1.2
	gapAboveInset = 6
	ringRadius    = 12
)

// Sheet is a contact sheet: one image with a title and rows of panes, whose pictures all have the same bounds.
type Sheet struct {
	Title, Answer, Footer string
	Columns               int
	Panes                 []Pane
	Focus                 image.Rectangle // An area to outline in every picture.
	Magnify               bool            // Shows Focus enlarged under the first row.
}

// Image draws the sheet.
func (s Sheet) Image() *image.RGBA {
	paneWidth := max(s.Panes[0].Image.Rect.Dx(), minPaneWidth)
	scale := sheetScale(paneWidth, s.Columns)
	margin := scale.Px(sheetMargin)
	width := s.Columns * paneWidth
	block := func(text string, weight canvas.Weight, size float64) textBlock {
		style := canvas.Style{Weight: weight, Size: scale.Px(size), Colour: canvas.Ink}
		return textBlock{style: style, lines: style.Wrap(text, width-2*margin)}
	}
	title := block(s.Title, canvas.Bold, titleSize)
	answer := block(s.Answer, canvas.Regular, answerSize)
	footer := block(s.Footer, canvas.Regular, footerSize)
	footer.style.Colour = canvas.Muted

	rows := s.rows(paneWidth, scale)
	height := 3*margin + title.height() + answer.height() + footer.height()
	for _, row := range rows {
		height += row.height()
	}

	c := canvas.New(width, height)
	area := c.Rect
	canvas.CutTop(&area, margin)
	title.draw(c, &area)
	answer.draw(c, &area)
	canvas.CutTop(&area, margin)
	for _, row := range rows {
		strip := canvas.CutTop(&area, row.height())
		for _, pane := range row.panes {
			row.draw(c, canvas.CutLeft(&strip, paneWidth), pane)
		}
	}
	footer.draw(c, &area)
	return c.RGBA
}

// textBlock is text that has been wrapped into lines.
type textBlock struct {
	style canvas.Style
	lines []string
}

func (b textBlock) height() int { return len(b.lines) * b.style.Height() }

func (b textBlock) draw(c canvas.Canvas, area *image.Rectangle) {
	for _, line := range b.lines {
		c.Text(canvas.CutTop(area, b.style.Height()), canvas.Centre, b.style, line)
	}
}

type sheetRow struct {
	Frame
	panes []Pane
	focus image.Rectangle
	times int // The magnification of the focus, or 0 for no inset.
}

func (s Sheet) rows(paneWidth int, scale canvas.Scale) (rows []sheetRow) {
	for panes := range slices.Chunk(s.Panes, s.Columns) {
		row := sheetRow{Frame: Frame{Scale: scale}, panes: panes, focus: s.Focus}
		for _, pane := range panes {
			row.Lines = max(row.Lines, pane.Lines())
		}
		if rows == nil && s.Magnify && !s.Focus.Empty() {
			row.times = (paneWidth - 2*scale.Px(sheetMargin)) / s.Focus.Dx()
		}
		rows = append(rows, row)
	}
	return rows
}

func (r sheetRow) height() int {
	above, below := r.margins()
	height := above + r.panes[0].Image.Rect.Dy() + below
	if r.times > 0 {
		height += 2*r.Scale.Px(gapAboveInset) + r.times*r.focus.Dy()
	}
	return height
}

func (r sheetRow) draw(c canvas.Canvas, cell image.Rectangle, pane Pane) {
	picture := pane.Image
	pane.Image = nil
	r.Draw(c, cell, pane)

	inside := r.Inside(cell)
	cutCentred := func(size image.Point) image.Rectangle {
		corner := canvas.CutTop(&inside, size.Y).Min.Add(image.Pt((inside.Dx()-size.X)/2, 0))
		return image.Rectangle{Min: corner, Max: corner.Add(size)}
	}
	corner := cutCentred(picture.Rect.Size()).Min
	c.Blit(corner, picture)
	width := r.Scale.Px(outlineWidth)
	if worst := pane.Worst; worst != nil {
		drawRing(c, worst.Add(corner.Sub(picture.Rect.Min)), r.Scale.Px(ringRadius), float64(2*width), worst.IsHidden)
	}
	if r.focus.Empty() {
		return
	}
	outlined := r.focus.Intersect(picture.Rect.Inset(width))
	c.Outline(outlined.Add(corner.Sub(picture.Rect.Min)), width, canvas.Ink)

	if r.times > 0 {
		canvas.CutTop(&inside, r.Scale.Px(gapAboveInset))
		inset := cutCentred(r.focus.Size().Mul(r.times))
		draw.NearestNeighbor.Scale(c.RGBA, inset, picture, r.focus, draw.Src, nil)
		c.Outline(inset, width, canvas.Ink)
	}
}

// RingNote explains the rings on a sheet.
const RingNote = "a red ring marks the worst point, and is dashed if that is hidden"

func drawRing(c canvas.Canvas, centre image.Point, radius int, width float64, isDashed bool) {
	const segments = 16
	at := func(i int) image.Point {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / segments)
		return centre.Add(image.Pt(int(math.Round(float64(radius)*cos)), int(math.Round(float64(radius)*sin))))
	}
	for i := range segments {
		if !isDashed || i%2 == 0 {
			c.Line(at(i), at(i+1), width, canvas.Danger)
		}
	}
}

// sheetScale makes the type larger on a sheet of more columns, which will be shrunk more to be seen.
func sheetScale(paneWidth, columns int) canvas.Scale {
	const (
		mostUnits      = 800
		leastUnits     = 400
		unitsPerColumn = 130
	)
	unitsAcrossPane := max(mostUnits-unitsPerColumn*columns, leastUnits)
	return canvas.Scale(float64(paneWidth) / float64(unitsAcrossPane))
}
