package viewer

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"slices"
	"strings"

	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/ui/worker"
)

// DesignSize is the window in which a unit of layout is a pixel.
var DesignSize = image.Pt(1280, 720)

const (
	minScale     = 0.4
	statusHeight = 28
)

var problemColour = canvas.RGB(0x7a1f2a)

// draw lays out a frame. Widgets act on the pointer as they are drawn.
func (a *app) draw(size image.Point) *canvas.List {
	list := a.beginFrame(size)

	// A dialog has the pointer to itself.
	pointer, hadDialog := a.pointer, a.hasDialog()
	if hadDialog {
		a.pointer = absentPointer
	}
	a.drawView()
	if hadDialog {
		a.pointer = pointer
	} else {
		a.pointer.clicked = false // so that a dialog which this click has opened does not get it too
	}

	if a.problem != "" {
		a.drawProblem()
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

func (a *app) hasDialog() bool { return a.question != nil || a.browser != nil || a.showHelp }

func (a *app) hasFrame() bool { return a.frame.RGBA != nil }

func (a *app) beginFrame(size image.Point) (list *canvas.List) {
	a.frame, list = canvas.Record(size)
	fit := min(float64(size.X)/float64(DesignSize.X), float64(size.Y)/float64(DesignSize.Y))
	a.scale = canvas.Scale(max(fit, minScale))
	a.paneArea = a.frame.Rect
	a.viewports = nil
	a.legends = nil
	a.pictures.wanted = nil
	a.tooltip.text = ""
	a.dirty = false
	return list
}

func (a *app) drawView() {
	switch {
	case a.presenter != nil:
		page := a.newPage()
		a.presenter.Draw(Stage{a}, page)
		a.paneArea = page.Area
		a.slideIsDrawn = true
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
	if !a.isBare {
		a.drawCursor()
	}
}

// work is what the window is waiting for, or has no Stage.
func (a *app) work() worker.Progress {
	if a.loading != nil {
		return worker.Progress{Stage: "reading " + a.loading.name, Share: a.loading.share}
	}
	return a.pictures.busy
}

func (a *app) drawStatus(area image.Rectangle) {
	const barHeight, margin, readoutWidth = 3, 6, 170
	if work := a.work(); work.Stage != "" {
		bar := area
		bar.Min.Y = bar.Max.Y - a.scale.Px(barHeight)
		a.frame.Fill(bar, canvas.Control)
		a.frame.Fill(canvas.CutLeft(&bar, int(work.Share*float64(bar.Dx()))), canvas.SideB)
	}
	area = area.Inset(a.scale.Px(margin))
	if readout := a.cursorReadout(); readout != "" {
		a.frame.Text(canvas.CutLeft(&area, a.scale.Px(readoutWidth)), canvas.Left, a.smallStyle(canvas.Ink), readout)
	}
	text, colour := a.status()
	a.frame.Text(area, canvas.Centre, a.smallStyle(colour), text)
	if a.smallStyle(colour).Width(text) > area.Dx() {
		a.offerTooltip(area, text)
	}
}

// status is the work in hand, a notice, the results' warnings, a remark, or else what is on show.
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
	shown := a.pictures.shown
	if a.notice != "" || shown == nil {
		return a.notice, canvas.Good
	}

	var warnings []string
	if a.ControlNet && !worker.HasNet(a.scene.Model) {
		warnings = append(warnings, "the model has too many points for a net")
	}
	text := shown.Scene.Name + " · " + a.renderer
	for _, pane := range shown.Panes {
		if pane.Result != nil {
			warnings = append(warnings, pane.Result.Warnings...)
		}
	}
	if slices.ContainsFunc(shown.Panes, func(p worker.Pane) bool { return p.Result != nil && p.Result.N64 != nil }) {
		text += " · " + lab.CycleCaveat
	}
	if a.hasUnsavedEdits() && !a.isBare {
		text = "Unsaved edits · " + text
	}
	if advice := cmp.Or(strings.Join(slices.Compact(warnings), " · "), shown.Remark); advice != "" {
		return advice, canvas.SideA
	}
	return text, canvas.Muted
}

func (a *app) drawProblem() {
	style := canvas.Style{Size: a.scale.Px(16), Colour: canvas.Ink}
	padding := a.scale.Px(12)
	margin := a.scale.Px(44)

	box := a.paneArea.Inset(margin)
	text := a.problem + " (Esc closes this)"
	lines := style.Wrap(text, box.Dx()-2*padding)
	box.Max.Y = box.Min.Y + 2*padding + style.Height()*len(lines)

	a.frame.Rounded(box, padding/2, problemColour)
	a.frame.Paragraph(box.Inset(padding), canvas.Left, style, text)
}
