package talk

import (
	"cmp"
	"image"

	"tesslab/internal/canvas"
	"tesslab/internal/ui/figure"
	"tesslab/internal/ui/viewer"
)

// Sizes in units of layout.
const (
	cyclesRowHeight    = 190 // at most
	cyclesPictureWidth = 320
	cyclesBarHeight    = 62
	cyclesBarRadius    = 6
	cyclesFigureWidth  = 500
)

// drawCycles gives each method a row: its picture, and a bar for its RSP cycles.
func (c *chapter) drawCycles(stage *viewer.Stage, page *viewer.Page) {
	count := len(c.slide.Methods)
	area := page.Area
	area.Min.X += page.Px(sideMargin / 2)
	area.Max.Y = min(area.Max.Y, area.Min.Y+count*page.Px(cyclesRowHeight))
	var rows, areas []image.Rectangle
	for i := range count {
		row := canvas.Cell(area, 1, count, i)
		areas = append(areas, atLeastAPixel(canvas.CutLeft(&row, page.Px(cyclesPictureWidth))))
		rows = append(rows, row)
	}

	pictures := stage.DrawPictures(areas)
	var mostCycles uint64
	for _, picture := range pictures {
		if result := picture.Result.N64; result != nil {
			mostCycles = max(mostCycles, result.Cycles)
		}
	}
	for i, picture := range pictures {
		row := rows[i]
		canvas.CutTop(&row, max(row.Dy()-page.Px(labelHeight+amountHeight+detailHeight), 0)/2)
		colour := figure.MethodColour(picture.Method)
		drawLabel(page, canvas.CutTop(&row, page.Px(labelHeight)), canvas.Left, colour, c.label(i))
		if picture.Result.N64 == nil {
			continue
		}

		canvas.CutLeft(&row, page.Px(paneGap))
		share := float64(picture.Result.N64.Cycles) / float64(cmp.Or(mostCycles, 1))
		bar := canvas.CutLeft(&row, int(share*float64(row.Dx()-page.Px(cyclesFigureWidth))))
		canvas.CutTop(&bar, page.Px(amountHeight-cyclesBarHeight)/2)
		page.Rounded(canvas.CutTop(&bar, page.Px(cyclesBarHeight)), page.Px(cyclesBarRadius), colour)
		drawKeyFigure(page, canvas.CutLeft(&row, page.Px(cyclesFigureWidth)), cyclesOf(picture.Pane))
	}
	c.drawMarks(page, pictures)
}
