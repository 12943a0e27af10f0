package viewer

import "tesslab/internal/canvas"

type helpRow struct{ input, effect string }

func (a *app) helpRows() []helpRow {
	rows := []helpRow{
		{input: "drag", effect: "orbit; with the right button or Shift, pan"},
		{input: "wheel", effect: "zoom to the pointer"},
	}
	if a.presenter == nil {
		rows = append(rows,
			helpRow{input: "Ctrl+wheel", effect: "magnify pixels"},
			helpRow{input: "click", effect: "light up a patch on both sides"},
			helpRow{input: "arrows, + -", effect: "orbit, or with Shift pan; zoom"},
			helpRow{input: "Esc", effect: "stop long work; end a pick or a magnifying"},
			helpRow{input: "drop a file", effect: "open a model, scene, picture or microcode"},
			helpRow{input: "1 to 5", effect: "side by side, wipe, blink, heat alone, all methods"},
			helpRow{input: "Space", effect: "in blink, hold to see B"},
		)
	}
	for _, action := range a.actions() {
		if action.help != "" {
			rows = append(rows, helpRow{input: action.key, effect: action.help})
		}
	}
	return rows
}

func (a *app) drawHelp() {
	const (
		columnWidth   = 520
		inputWidth    = 110
		lineHeight    = 25
		margin        = 16
		textSize      = 16
		rowsPerColumn = 20
	)
	px := a.scale.Px
	rows := a.helpRows()
	columns := (len(rows) + rowsPerColumn - 1) / rowsPerColumn
	perColumn := (len(rows) + columns - 1) / columns
	box := a.drawDialog(float64(columns*columnWidth+2*margin), float64(perColumn*lineHeight+2*margin), margin)

	inputStyle := canvas.Style{Weight: canvas.Bold, Size: px(textSize), Colour: canvas.SideA}
	effectStyle := canvas.Style{Size: px(textSize), Colour: canvas.Ink}
	for i, row := range rows {
		line := canvas.Cell(box, columns, perColumn, i%perColumn*columns+i/perColumn)
		a.frame.Text(canvas.CutLeft(&line, px(inputWidth)), canvas.Left, inputStyle, row.input)
		a.frame.Text(line, canvas.Left, effectStyle, row.effect)
	}
}
