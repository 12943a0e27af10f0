package viewer

import (
	"image"
	"image/color"
	"slices"
	"strings"

	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
)

// DesignSize is the window in which a unit of layout is a pixel.
var DesignSize = image.Pt(1280, 720)

const (
	minScale     = 0.4
	statusHeight = 28
)

var problemColour = canvas.RGB(0x7a1f2a)

// draw composes a frame. Widgets act on the pointer as they are drawn.
func (a *app) draw(size image.Point) *image.RGBA {
	a.beginFrame(size)

	if a.presenter != nil {
		page := Page{Canvas: a.frame, Scale: a.scale, Area: a.paneArea, Notice: a.notice}
		a.presenter.Draw(Stage{a}, &page)
		a.paneArea = page.Area
	} else {
		if a.showPanel {
			a.drawPanel(canvas.CutLeft(&a.paneArea, a.scale.Px(panelWidth)))
		}
		status := canvas.CutBottom(&a.paneArea, a.scale.Px(statusHeight))
		a.drawPanes(a.scale)
		a.drawStatus(status)
	}

	if a.showProbe {
		a.drawProbe()
	}
	if a.problem != "" {
		a.drawProblem()
	}
	if a.showHelp {
		a.drawHelp()
	}
	a.pointer.clicked = false
	return a.frame.RGBA
}

func (a *app) hasFrame() bool { return a.frame.RGBA != nil }

func (a *app) beginFrame(size image.Point) {
	if !a.hasFrame() || a.frame.Rect.Size() != size {
		a.frame = canvas.New(size.X, size.Y)
	}
	a.frame.Fill(a.frame.Rect, canvas.Background)

	fit := min(float64(size.X)/float64(DesignSize.X), float64(size.Y)/float64(DesignSize.Y))
	a.scale = canvas.Scale(max(fit, minScale))
	a.paneArea = a.frame.Rect
	a.dirty = false
}

func (a *app) present(frame *image.RGBA) {
	if err := a.host.present(frame); err != nil {
		a.problem = err.Error()
	}
}

func (a *app) drawStatus(area image.Rectangle) {
	text, colour := a.status()
	a.frame.Text(area.Inset(a.scale.Px(6)), canvas.Centre, a.smallStyle(colour), text)
}

// status is a notice, or else the results' warnings, or else what is on show.
func (a *app) status() (string, color.RGBA) {
	if a.notice != "" {
		return a.notice, canvas.Good
	}

	results := a.pictures.results
	var warnings []string
	for _, result := range results {
		warnings = append(warnings, result.Warnings...)
	}
	if warnings != nil {
		return strings.Join(slices.Compact(warnings), " · "), canvas.SideA
	}

	text := a.scene.Name + " · " + a.lab.Renderer()
	if slices.ContainsFunc(results, func(r *lab.Result) bool { return r.N64 != nil }) {
		text += " · " + lab.CycleCaveat
	}
	return text, canvas.Muted
}

func (a *app) drawProblem() {
	style := canvas.Style{Size: a.scale.Px(16), Colour: canvas.Ink}
	padding := a.scale.Px(12)
	margin := a.scale.Px(44)

	box := a.paneArea.Inset(margin)
	lines := style.Wrap(a.problem, box.Dx()-2*padding)
	box.Max.Y = box.Min.Y + 2*padding + style.Height()*len(lines)

	a.frame.Rounded(box, padding/2, problemColour)
	a.frame.Paragraph(box.Inset(padding), canvas.Left, style, a.problem)
}
