package viewer

import (
	"image"

	"tesslab/internal/figure/canvas"
)

type helpRow struct{ input, effect string }

func (a *app) helpRows() []helpRow {
	rows := []helpRow{
		{input: "drag", effect: "orbit; with the right button or Shift, pan"},
		{input: "wheel", effect: "zoom to the pointer"},
	}
	if a.presenter == nil {
		rows = append(rows,
			helpRow{input: "drop a file", effect: "open a model, scene, height map or microcode"},
			helpRow{input: "1 to 5", effect: "side by side, wipe, blink, heat alone, all methods"},
			helpRow{input: "Space", effect: "in blink, hold to see B"},
		)
	}
	for _, action := range a.actions() {
		rows = append(rows, helpRow{input: action.key, effect: action.help})
	}
	return rows
}

func (a *app) drawHelp() {
	const (
		width      = 560
		inputWidth = 120
		lineHeight = 25
		margin     = 16
		radius     = 10
		textSize   = 17
	)
	px := a.scale.Px
	rows := a.helpRows()

	size := image.Pt(px(width), px(lineHeight)*len(rows)+px(2*margin))
	corner := a.frame.Rect.Size().Sub(size).Div(2)
	box := image.Rectangle{Min: corner, Max: corner.Add(size)}
	a.frame.Rounded(box, px(radius), canvas.Control)

	inputStyle := canvas.Style{Weight: canvas.Bold, Size: px(textSize), Colour: canvas.SideA}
	effectStyle := canvas.Style{Size: px(textSize), Colour: canvas.Ink}
	box = box.Inset(px(margin))
	for _, row := range rows {
		line := canvas.CutTop(&box, px(lineHeight))
		a.frame.Text(canvas.CutLeft(&line, px(inputWidth)), canvas.Left, inputStyle, row.input)
		a.frame.Text(line, canvas.Left, effectStyle, row.effect)
	}
}
