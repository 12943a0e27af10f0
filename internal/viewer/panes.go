package viewer

import (
	"image"
	"image/color"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/figure"
	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
)

// Viewport is the camera, looking through a part of the frame.
type Viewport struct {
	area image.Rectangle
	view geom.View
}

func (a *app) viewport(area image.Rectangle) Viewport {
	return Viewport{area: area, view: a.view()}
}

// Project returns where a point of the model is drawn, if it is in front of the eye.
func (v *Viewport) Project(point r3.Vec) (at image.Point, visible bool) {
	x, y, _ := v.view.Project(point)
	return v.area.Min.Add(image.Pt(int(x), int(y))), v.view.PixelsPerUnit(point) > 0
}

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

	firstCell := canvas.Cell(a.paneArea, columns, rows, 0)
	a.refresh(frame.Inside(firstCell).Size())
	a.viewports = a.viewports[:0]
	if a.pictures.results == nil {
		return
	}
	if a.Layout == LayoutWipe {
		a.drawWipe(frame)
		return
	}

	panes := a.shownPanes()
	for i := range min(len(panes), columns*rows) {
		cell := canvas.Cell(a.paneArea, columns, rows, i)
		frame.Draw(a.frame, cell, panes[i])
		a.viewports = append(a.viewports, frame.Inside(cell))

		isHeatmap := panes[i].Accent == color.RGBA{}
		if !isHeatmap {
			a.drawControlPoints(frame.Inside(cell))
		}
	}
}

func (a *app) shownPanes() []figure.Pane {
	methods := a.methodPanes()
	var heats []figure.Pane
	for _, heat := range a.pictures.heats {
		heats = append(heats, heat.Pane)
	}

	switch {
	case a.Layout == LayoutBlink && a.blinking:
		return []figure.Pane{methods[sideB]}
	case a.Layout == LayoutBlink:
		methods[sideA].Label += "   (hold Space for B)"
		return []figure.Pane{methods[sideA]}
	case a.Layout == LayoutHeat:
		return heats
	}
	return append(methods, heats...)
}

func (a *app) methodPanes() []figure.Pane {
	var panes []figure.Pane
	for i, result := range a.pictures.results {
		if a.presenter != nil {
			result.Time = 0 // a talk is about the methods, not this machine
		}
		panes = append(panes, result.Pane(a.accent(i), a.pictures.measuresOf(i)))
	}
	return panes
}

func (a *app) accent(pane int) color.RGBA {
	if a.Layout == LayoutGrid || pane >= sideCount {
		return canvas.Ink
	}
	return sideColours[pane]
}

func (a *app) drawWipe(frame figure.Frame) {
	whole := frame.Inside(a.paneArea)
	a.viewports = append(a.viewports, whole)
	lineX := whole.Min.X + int(a.wipe*float64(whole.Dx()))
	rightOfLine := whole
	rightOfLine.Min.X = lineX

	panes := a.methodPanes()
	for side, part := range [sideCount]image.Rectangle{sideA: whole, sideB: rightOfLine} {
		a.frame.Clip(part).Blit(whole.Min, panes[side].Image)
		captions := panes[side]
		captions.Image = nil
		frame.Draw(a.frame, canvas.Cell(a.paneArea, sideCount, 1, side), captions)
	}
	a.drawControlPoints(whole)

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
