package viewer

import (
	"fmt"
	"image"
	"image/color"
	"slices"
	"strings"

	"tesslab/gpu"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/ui/figure"
	"tesslab/internal/ui/worker"
)

// paneGrid is how the layout divides the panes' area.
func (a *app) paneGrid() (columns, rows int) {
	heatPerSide := a.Heat == "error"
	switch {
	case a.Layout == LayoutSide && heatPerSide:
		return sideCount, 2
	case a.Layout == LayoutSide:
		return sideCount + 1, 1
	case a.Layout == LayoutHeat && heatPerSide:
		return sideCount, 1
	case a.Layout == LayoutGrid:
		return (len(lab.Methods) + 1) / 2, 2
	case a.Layout == LayoutRow:
		return len(a.methods), 1
	}
	return 1, 1
}

// cell is a pane as the frame has it.
type cell struct {
	figure.Pane // with no Image
	layer       *gpu.Layer
	pane        int // of the pictures
	isHeat      bool
	note        string // over the picture
}

func (a *app) drawPanes(scale canvas.Scale) {
	columns, rows := a.paneGrid()
	frame := figure.Frame{Scale: scale, Lines: lab.FigureLines}
	if rows > 1 {
		const crowdedScale = 0.8
		frame.Scale *= crowdedScale
	}
	if a.Show == gpu.ShowLevel {
		frame.Lines++ // for the legend
	}

	a.want(frame.Inside(canvas.Cell(a.paneArea, columns, rows, 0)).Size())
	if a.pictures.shown == nil || len(a.pictures.shown.Panes) < min(len(a.methods), sideCount) {
		return
	}
	if a.Layout == LayoutWipe {
		a.drawWipe(frame)
		return
	}

	cells := a.shownCells()
	for i, c := range cells[:min(len(cells), columns*rows)] {
		area := canvas.Cell(a.paneArea, columns, rows, i)
		viewport := a.viewport(frame.Inside(area), c.pane)
		a.viewports = append(a.viewports, viewport)
		if c.layer != nil {
			viewport.show(a.frame, c.layer, a.pictures.shown.Size)
		}
		frame.Draw(a.frame, area, c.Pane)
		a.drawNote(viewport.area, c)
		if c.isHeat && a.presenter == nil {
			a.legends = append(a.legends, frame.LegendArea(area))
		}
	}
}

// drawNote is at the top of a picture, or in the middle where there is none.
func (a *app) drawNote(area image.Rectangle, c cell) {
	const margin = 6
	area = area.Inset(a.scale.Px(margin))
	style := a.smallStyle(canvas.Good)
	if c.layer == nil {
		style.Colour = canvas.Muted
		area.Min.Y += area.Dy() / 3
	}
	if c.note == "" {
		return
	}
	lines := style.Wrap(c.note, area.Dx())
	backing := area
	backing.Max.Y = area.Min.Y + len(lines)*style.Height()
	a.frame.Rounded(backing, a.scale.Px(cornerRadius), canvas.Background)
	a.frame.Paragraph(area, canvas.Centre, style, c.note)
}

func (a *app) shownCells() []cell {
	methods := a.methodCells()
	var heats []cell
	for i, heat := range a.pictures.shown.Heats {
		c := cell{Pane: heat.Pane, layer: heat.Layer, pane: sideB, isHeat: true}
		c.Image = nil
		if len(a.pictures.shown.Heats) == sideCount {
			c.pane = i
		} else if a.Layout == LayoutHeat && a.presenter == nil {
			c.Label += ": " + methods[sideA].Label + " against " + methods[sideB].Label
		}
		if a.heatLimit != 0 {
			c.Figures = append(slices.Clip(c.Figures), "the scale is locked")
		}
		heats = append(heats, c)
	}

	switch {
	case a.Layout == LayoutBlink && a.blinking:
		return []cell{methods[sideB]}
	case a.Layout == LayoutBlink:
		methods[sideA].Label += "   (hold Space for B)"
		return []cell{methods[sideA]}
	case a.Layout == LayoutHeat && heats != nil:
		return heats
	}
	return append(methods, heats...)
}

func (a *app) methodCells() (cells []cell) {
	shown := a.pictures.shown
	for i, pane := range shown.Panes {
		side := a.sideOf(shown, i)
		c := cell{Pane: figure.Pane{Label: pane.Method.String(), Accent: a.accent(side)}, layer: pane.Layer, pane: i}
		switch {
		case shown.Coarse:
			c.Figures = []string{"a coarse likeness, until the method has run"}
		case pane.Result != nil:
			c.Pane = a.caption(pane, c.Accent)
		}
		if pane.Picked != nil {
			c.note = pane.Picked.String()
		}
		if pane.Problem != nil {
			c.note = pane.Problem.Error()
		}
		if side < sideCount && a.presenter == nil {
			c.Label = sideNames[side] + ": " + c.Label
		}
		if a.slide != nil {
			c.Accent = pane.Method.Colour()
			if a.slide.Labels != nil {
				c.Label = a.slide.Labels[i]
			}
		}
		cells = append(cells, c)
	}
	return cells
}

func (a *app) caption(pane worker.Pane, accent color.RGBA) figure.Pane {
	result := *pane.Result
	result.Image = nil
	if a.presenter != nil {
		result.Time = 0 // a talk is about the methods, not this machine
		return result.Pane(accent, pane.Measures)
	}

	// The same surface errs by other pixels in another layout.
	captioned := result.Pane(accent, pane.Measures)
	if pane.Measures != nil && pane.Measures.Error != nil {
		last := &captioned.Figures[len(captioned.Figures)-1]
		view := result.Look.View
		*last = strings.Replace(*last, " px", fmt.Sprintf(" px at %d×%d", view.Width, view.Height), 1)
	}
	return captioned
}

// sideOf returns sideCount or more for a pane that is neither A nor B.
func (a *app) sideOf(shown *worker.Pictures, pane int) int {
	if !shown.Lenient {
		return pane
	}
	definition := shown.Methods[pane].Definition
	side := slices.IndexFunc(a.methods, func(m lab.Method) bool { return m.Definition == definition })
	if side < 0 {
		return sideCount
	}
	return side
}

func (a *app) accent(side int) color.RGBA {
	if side >= sideCount {
		return canvas.Ink
	}
	return sideColours[side]
}

func (a *app) drawWipe(frame figure.Frame) {
	whole := frame.Inside(a.paneArea)
	lineX := whole.Min.X + int(a.wipe*float64(whole.Dx()))
	leftOfLine, rightOfLine := whole, whole
	leftOfLine.Max.X = lineX
	rightOfLine.Min.X = lineX
	viewport := a.viewport(whole, sideA)
	if a.pointer.at.X >= lineX {
		viewport.pane = sideB
	}
	a.viewports = append(a.viewports, viewport)

	cells := a.methodCells()
	for side, part := range [sideCount]image.Rectangle{sideA: leftOfLine, sideB: rightOfLine} {
		if layer := cells[side].layer; layer != nil {
			viewport.show(a.frame.Clip(part), layer, a.pictures.shown.Size)
		}
	}
	for side := range sideCount {
		half := canvas.Cell(a.paneArea, sideCount, 1, side)
		frame.Draw(a.frame, half, cells[side].Pane)
		a.drawNote(frame.Inside(half), cells[side])
	}

	const (
		lineWidth    = 1.5
		handleRadius = 10
		handleHeight = 30
	)
	px := a.scale.Px
	a.frame.Fill(image.Rect(lineX, whole.Min.Y, lineX+px(lineWidth), whole.Max.Y), canvas.Ink)
	handle := image.Pt(lineX+px(lineWidth/2), whole.Max.Y-px(handleHeight))
	a.frame.Disc(handle, px(handleRadius), canvas.Ink)
}
