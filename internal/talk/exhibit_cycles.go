package talk

import (
	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/viewer"
	"tesslab/n64"
)

// drawCycles draws a row of methods, and below it a bar for the RSP cycles of each.
func drawCycles(stage viewer.Stage, page *viewer.Page, methods int) {
	const (
		smallerPaneScale = 1.1
		rowHeight        = 36
		nameWidth        = 110
		figureWidth      = 320
		barMargin        = 6
		barRadius        = 4
	)
	px := page.Px
	rows := canvas.CutBottom(&page.Area, px(rowHeight)*methods+px(16))
	rows.Min.X += px(sideMargin)
	rows.Max.X -= px(sideMargin)
	results := stage.DrawPanes(page.Area, page.Scale*smallerPaneScale)

	var mostCycles uint64
	for _, result := range results {
		if result.N64 != nil {
			mostCycles = max(mostCycles, result.N64.Cycles)
		}
	}

	style := canvas.Style{Size: px(22), Colour: canvas.Ink}
	for i, result := range results {
		row := canvas.CutTop(&rows, px(rowHeight))
		if result.N64 == nil {
			continue
		}
		page.Text(canvas.CutLeft(&row, px(nameWidth)), canvas.Left, style, result.Method.Value("ucode"))

		room := float64(row.Dx() - px(figureWidth))
		length := int(room * float64(result.N64.Cycles) / float64(mostCycles))
		bar := canvas.CutLeft(&row, length+px(2*barMargin)).Inset(px(barMargin))
		page.Rounded(bar, px(barRadius), stage.Accent(i))

		cycles, patches := result.N64.CycleRange, uint64(result.N64.Patches)
		perPatch := n64.CycleRange{Least: cycles.Least / patches, Most: cycles.Most / patches}
		page.Text(row, canvas.Left, style, lab.CyclesText(perPatch)+" cycles a patch")
	}
}
