package viewer

import (
	"fmt"
	"image"
	"image/color"

	"tesslab/internal/canvas"
	"tesslab/internal/ui/worker"
)

// draw lays out a frame. Widgets act on the pointer as they are drawn.
func (a *app) draw(size image.Point) *canvas.List {
	list := a.beginFrame(size)
	a.tooltip.text = ""
	a.dirty = false
	a.isDragged = a.pointer.dragging != notDragging

	// A dialog has the pointer to itself.
	pointer, hadDialog := a.pointer, a.hasDialog()
	if hadDialog {
		a.pointer = absentPointer
	}
	a.drawView()
	if hadDialog {
		a.pointer = pointer
	} else {
		a.pointer.clicked = false // A dialog that this click opened must not get the click too.
	}

	if a.problem != "" {
		a.drawProblem(a.problem)
	}
	switch {
	case a.question != nil:
		a.drawQuestion()
	case a.browser != nil:
		a.drawBrowser()
	case a.showHelp:
		a.drawHelp()
	}
	a.drawTooltip()
	a.pointer.clicked = false
	a.pointer.wheel = 0
	return list
}

func (a *app) drawView() {
	switch {
	case a.presenter != nil:
		a.drawSlide()
	case a.scene == nil:
		const textSize = 24
		text := "Press O to open a model, or drop one here"
		if a.loading != nil {
			text = "Reading " + a.loading.name
		}
		a.frame.Text(a.paneArea, canvas.Centre, canvas.Style{Size: a.scale.Px(textSize), Colour: canvas.Muted}, text)
		a.drawStatus(canvas.CutBottom(&a.paneArea, a.scale.Px(statusHeight)))
	default:
		if a.showPanel {
			a.drawPanel(canvas.CutLeft(&a.paneArea, a.scale.Px(panelWidth)))
		}
		status := canvas.CutBottom(&a.paneArea, a.scale.Px(statusHeight))
		a.drawPanes(a.scale)
		a.drawStatus(status)
	}
	a.drawCursor()
}

// work returns the progress of what the window is waiting for. Its Stage is empty if there is nothing.
func (a *app) work() worker.Progress {
	if a.loading != nil {
		return worker.Progress{Stage: "reading " + a.loading.name, Share: a.loading.share}
	}
	return a.pictures.busy
}

func (a *app) drawStatus(area image.Rectangle) {
	const barHeight, readoutWidth = 3, 170
	if work := a.work(); work.Stage != "" {
		bar := area
		bar.Min.Y = bar.Max.Y - a.scale.Px(barHeight)
		a.frame.Fill(bar, canvas.Control)
		a.frame.Fill(canvas.CutLeft(&bar, int(work.Share*float64(bar.Dx()))), canvas.SideB)
	}
	area = area.Inset(a.scale.Px(statusMargin))
	if readout := a.cursorReadout(); readout != "" {
		a.frame.Text(canvas.CutLeft(&area, a.scale.Px(readoutWidth)), canvas.Left, a.smallStyle(canvas.Ink), readout)
	}
	text, colour := a.status()
	a.frame.Text(area, canvas.Centre, a.smallStyle(colour), text)
	if a.smallStyle(colour).Width(text) > area.Dx() {
		a.offerTooltip(area, text)
	}
}

// status returns the status bar's text and colour: the progress of any work, or a notice, or else the summary.
func (a *app) status() (string, color.RGBA) {
	if work := a.work(); work.Stage != "" {
		if a.saving > 0 {
			work.Stage = "for a screenshot, " + work.Stage
		}
		if a.quitting {
			work.Stage = "before quitting: " + work.Stage
		}
		return fmt.Sprintf("%s: %.0f%% · Esc stops it", work.Stage, 100*work.Share), canvas.SideB
	}
	if a.notice != "" {
		return a.notice, canvas.Good
	}
	text, colour := a.summary()
	if colour == canvas.Muted && a.hasUnsavedEdits() {
		text = "Unsaved edits · " + text
	}
	return text, colour
}
