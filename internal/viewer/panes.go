package viewer

import (
	"image"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/figure"
	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
)

// draw composes a frame. Widgets act on the pointer as they are drawn.
func (a *app) draw(size image.Point) *image.RGBA {
	if a.frame.RGBA == nil || a.frame.Rect.Size() != size {
		a.frame = canvas.New(size.X, size.Y)
	}
	c := a.frame
	c.Fill(c.Rect, canvas.Background)
	a.scale, a.stage, a.dirty = canvas.Scale(max(min(float64(size.X)/1280, float64(size.Y)/720), 0.4)), c.Rect, false
	if a.demo != nil {
		a.demo.draw(a)
	} else {
		if a.panel {
			a.drawPanel(canvas.CutLeft(&a.stage, a.scale.Px(268)))
		}
		status := canvas.CutBottom(&a.stage, a.scale.Px(28))
		a.drawPanes(a.scale)
		a.drawStatus(status)
	}
	a.drawProbe()
	a.drawProblem()
	if a.help {
		a.drawHelp()
	}
	a.pointer.clicked = false
	return c.RGBA
}

func (a *app) grid() (columns, rows int) {
	heats := 1
	if a.heat == "error" {
		heats = 2
	}
	switch a.layout {
	case "side":
		return 4 - heats, heats
	case "heat":
		return heats, 1
	case "grid":
		return (len(lab.Methods) + 1) / 2, 2
	case "row":
		return len(a.methods), 1
	}
	return 1, 1
}

func (a *app) drawPanes(scale canvas.Scale) {
	columns, rows := a.grid()
	frame := figure.Frame{Scale: scale, Lines: lab.FigureLines}
	if rows > 1 {
		frame.Scale *= 0.8
	}
	if a.show == gpu.ShowLevel {
		frame.Lines++
	}
	a.refresh(frame.Inside(canvas.Cell(a.stage, columns, rows, 0)).Size())
	s := &a.shots
	var panes, heats []figure.Pane
	for i, r := range s.results {
		var measures *lab.Measures
		if i < len(s.measures) {
			measures = s.measures[i]
		}
		if a.demo != nil {
			r.Time = 0 // a talk is about the methods, not this machine
		}
		panes = append(panes, r.Pane(a.accent(i), measures))
	}
	for _, heat := range s.heats {
		heats = append(heats, heat.Pane)
	}
	a.screens = a.screens[:0]
	switch {
	case panes == nil:
		return
	case a.layout == "wipe":
		a.drawWipe(frame, panes)
		return
	case a.layout == "blink" && a.blinking:
		panes = panes[1:2]
	case a.layout == "blink":
		panes[0].Label += "   (hold Space for B)"
		panes = panes[:1]
	case a.layout == "heat":
		panes = heats
	default:
		panes = append(panes, heats...)
	}
	for i, pane := range panes[:min(len(panes), columns*rows)] {
		cell := canvas.Cell(a.stage, columns, rows, i)
		frame.Draw(a.frame, cell, pane)
		if a.screens = append(a.screens, frame.Inside(cell)); pane.Accent != (color.RGBA{}) {
			a.drawControlPoints(frame.Inside(cell))
		}
	}
}

func (a *app) accent(pane int) color.RGBA {
	if a.layout == "grid" || pane > 1 {
		return canvas.Ink
	}
	return []color.RGBA{canvas.SideA, canvas.SideB}[pane]
}

func (a *app) drawWipe(frame figure.Frame, panes []figure.Pane) {
	screen := frame.Inside(a.stage)
	a.screens = append(a.screens, screen)
	split := screen.Min.X + int(a.wipe*float64(screen.Dx()))
	for i, part := range []image.Rectangle{screen, {image.Pt(split, screen.Min.Y), screen.Max}} {
		a.frame.Clip(part).Blit(screen.Min, panes[i].Image)
		panes[i].Image = nil
		frame.Draw(a.frame, canvas.Cell(a.stage, 2, 1, i), panes[i])
	}
	a.drawControlPoints(screen)
	a.frame.Fill(image.Rect(split, screen.Min.Y, split+a.scale.Px(1.5), screen.Max.Y), canvas.Ink)
	a.frame.Disc(image.Pt(split+a.scale.Px(0.75), screen.Max.Y-a.scale.Px(30)), a.scale.Px(10), canvas.Ink)
}

// onScreen is where a point of the model is drawn.
func onScreen(view *geom.View, screen image.Rectangle, p r3.Vec) (image.Point, bool) {
	x, y, _ := view.Project(p)
	return screen.Min.Add(image.Pt(int(x), int(y))), view.PixelsPerUnit(p) > 0
}

func (a *app) drawControlPoints(screen image.Rectangle) {
	const tooManyToTell = 2000
	if !a.net || len(a.scene.Model.Patches) > tooManyToTell {
		return
	}
	points, view, radius := a.scene.Model.Points(), a.view(), a.scale.Px(2.5)
	if len(points) <= 64 {
		radius *= 2
	}
	for _, p := range points[:min(len(points), tooManyToTell)] {
		if at, seen := onScreen(&view, screen, p); seen {
			a.frame.Clip(screen).Disc(at, radius, canvas.SideB)
		}
	}
}

func (a *app) drawStatus(area image.Rectangle) {
	var warnings []string
	for _, r := range a.shots.results {
		warnings = append(warnings, r.Warnings...)
	}
	style, text := canvas.Style{Size: a.scale.Px(13), Colour: canvas.Muted}, a.scene.Name+" · "+a.lab.Renderer()
	if slices.ContainsFunc(a.shots.results, func(r *lab.Result) bool { return r.N64 != nil }) {
		text += " · " + lab.CycleCaveat
	}
	if a.notice != "" {
		style.Colour, text = canvas.Good, a.notice
	} else if warnings != nil {
		style.Colour, text = canvas.SideA, strings.Join(slices.Compact(warnings), " · ")
	}
	a.frame.Text(area.Inset(a.scale.Px(6)), canvas.Centre, style, text)
}

func (a *app) drawProblem() {
	if a.problem == "" {
		return
	}
	style, margin := canvas.Style{Size: a.scale.Px(16), Colour: canvas.Ink}, a.scale.Px(12)
	box := a.stage.Inset(a.scale.Px(44))
	box.Max.Y = box.Min.Y + 2*margin + style.Height()*len(style.Wrap(a.problem, box.Dx()-2*margin))
	a.frame.Rounded(box, margin/2, color.RGBA{0x7a, 0x1f, 0x2a, 0xff})
	a.frame.Paragraph(box.Inset(margin), canvas.Left, style, a.problem)
}
