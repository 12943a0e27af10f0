package talk

import (
	"image"
	"image/color"

	"tesslab/internal/canvas"
	"tesslab/internal/ui/figure"
	"tesslab/internal/ui/viewer"
)

// Sizes in units of layout.
const (
	labelSize  = 33
	amountSize = 70
	unitSize   = 30
	detailSize = 26

	labelHeight  = 46
	amountHeight = 74
	detailHeight = 32
	paneGap      = 8
	asideWidth   = 400 // The width of the text column beside a lone picture.
)

// hasSlideLayout reports whether a row has labels, a figure or marks, which replace the window's usual captions.
func (c *chapterScript) hasSlideLayout() bool {
	return c.Layout == viewer.LayoutRow && (c.Labels != nil || c.Figure != "" || c.Marks != nil)
}

func (c *chapter) label(pane int) string {
	if c.Labels != nil {
		return c.Labels[pane]
	}
	return c.slide.Methods[pane].String()
}

// rowCell is where a pane's parts go.
type rowCell struct{ label, picture, keyFigure image.Rectangle }

func (c *chapter) rowCells(page *viewer.Page) (cells []rowCell) {
	count := len(c.slide.Methods)
	for i := range count {
		area := canvas.Cell(page.Area, count, 1, i)
		var cell rowCell
		switch {
		case c.Figure == "":
			cell.label = canvas.CutTop(&area, page.Px(labelHeight))
		case count == 1:
			cell.keyFigure = cutAside(page, &area, labelHeight+amountHeight+detailHeight)
			cell.label = canvas.CutTop(&cell.keyFigure, page.Px(labelHeight))
		default:
			cell.label = canvas.CutTop(&area, page.Px(labelHeight))
			cell.keyFigure = canvas.CutBottom(&area, page.Px(amountHeight+detailHeight))
		}
		area.Min.X += page.Px(paneGap)
		area.Max.X -= page.Px(paneGap)
		cell.picture = atLeastAPixel(area)
		cells = append(cells, cell)
	}
	return cells
}

func atLeastAPixel(area image.Rectangle) image.Rectangle {
	return image.Rectangle{Min: area.Min, Max: area.Min.Add(image.Pt(max(area.Dx(), 1), max(area.Dy(), 1)))}
}

// cutAside takes a column off the right of an area, and returns the middle of it, of a height in units.
func cutAside(page *viewer.Page, area *image.Rectangle, height float64) image.Rectangle {
	column := *area
	*area = canvas.CutLeft(&column, area.Dx()-page.Px(asideWidth))
	canvas.CutTop(&column, (column.Dy()-page.Px(height))/2)
	column.Max.X -= page.Px(sideMargin / 2)
	return canvas.CutTop(&column, page.Px(height))
}

func (c *chapter) drawRow(stage *viewer.Stage, page *viewer.Page) {
	cells := c.rowCells(page)
	var areas []image.Rectangle
	for i, cell := range cells {
		areas = append(areas, cell.picture)
		drawLabel(page, cell.label, canvas.Centre, figure.MethodColour(c.slide.Methods[i]), c.label(i))
	}

	pictures := stage.DrawPictures(areas)
	for i, picture := range pictures {
		if c.Figure != "" {
			drawKeyFigure(page, cells[i].keyFigure, figureKinds[c.Figure].of(picture.Pane))
		}
	}
	c.drawMarks(page, pictures)
}

func drawLabel(page *viewer.Page, area image.Rectangle, align canvas.Alignment, colour color.RGBA, text string) {
	area.Min.X += page.Px(paneGap)
	area.Max.X -= page.Px(paneGap)
	page.Text(area, align, canvas.Style{Weight: canvas.Bold, Size: page.Px(labelSize), Colour: colour}, text)
}

// drawKeyFigure centres the amount and its unit on one baseline, smaller if they must be, and the detail below.
func drawKeyFigure(page *viewer.Page, area image.Rectangle, h keyFigure) {
	amount := canvas.Style{Weight: canvas.Bold, Size: page.Px(amountSize), Colour: canvas.Ink}
	if h.alarming {
		amount.Colour = canvas.Danger
	}
	unit := canvas.Style{Size: page.Px(unitSize), Colour: amount.Colour}
	width := func() int { return amount.Width(h.amount) + unit.Width(" "+h.unit) }
	if available := area.Dx() - page.Px(2*paneGap); width() > available {
		fit := canvas.Scale(float64(max(available, 1)) / float64(width()))
		amount.Size = fit.Px(float64(amount.Size))
		unit.Size = fit.Px(float64(unit.Size))
	}

	line := canvas.CutTop(&area, page.Px(amountHeight))
	canvas.CutLeft(&line, (line.Dx()-width())/2)
	page.Text(canvas.CutLeft(&line, amount.Width(h.amount)), canvas.Left, amount, h.amount)
	toBaseline := image.Pt(0, (amount.Size-unit.Size)/3) // as text is centred, and its baseline a third below that
	page.Text(line.Add(toBaseline), canvas.Left, unit, " "+h.unit)

	detail := canvas.Style{Size: page.Px(detailSize), Colour: canvas.Ink}
	page.Text(canvas.CutTop(&area, page.Px(detailHeight)), canvas.Centre, detail, h.detail)
}
