package viewer

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"slices"
	"strings"

	"tesslab/gpu"
	"tesslab/internal/canvas"
	"tesslab/internal/ui/figure"
	"tesslab/internal/ui/worker"
)

// cell is one pane of the layout, ready to draw: a method's picture or a heatmap, with its captions.
type cell struct {
	figure.Pane // Its Image is nil, as layer has the picture.
	layer       *gpu.Layer
	pane        int // An index into the shown pictures' Panes.
	isHeat      bool
	note        string // Text to draw over the picture.
}

func (s *Stage) drawPanes(scale canvas.Scale) {
	columns, rows := s.paneGrid()
	frame := figure.Frame{Scale: scale, Lines: figure.FigureLines}
	if rows > 1 {
		const crowdedScale = 0.8
		frame.Scale *= crowdedScale
	}
	if s.Show == gpu.ShowLevel {
		frame.Lines++ // for the legend
	}

	s.want(frame.Inside(canvas.Cell(s.paneArea, columns, rows, 0)).Size())
	if s.pictures.shown == nil || len(s.pictures.shown.Panes) < min(len(s.methods), sideCount) {
		return
	}
	if s.Layout == LayoutWipe {
		s.drawWipe(frame)
		return
	}

	cells := s.shownCells()
	for i, c := range cells[:min(len(cells), columns*rows)] {
		area := canvas.Cell(s.paneArea, columns, rows, i)
		viewport := s.viewport(frame.Inside(area), c.pane)
		s.viewports = append(s.viewports, viewport)
		if c.layer != nil {
			viewport.show(s.frame, c.layer, s.pictures.shown.Size)
		}
		frame.Draw(s.frame, area, c.Pane)
		s.drawNote(viewport.area, c)
		if c.isHeat && s.slide == nil {
			s.legends = append(s.legends, frame.LegendArea(area))
		}
	}
}

// drawNote draws a cell's note at the top of its picture, or lower down if it has no picture.
func (s *Stage) drawNote(area image.Rectangle, c cell) {
	const margin = 6
	area = area.Inset(s.scale.Px(margin))
	style := s.smallStyle(canvas.Good)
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
	s.frame.Rounded(backing, s.scale.Px(cornerRadius), canvas.Background)
	s.frame.Paragraph(area, canvas.Centre, style, c.note)
}

func (s *Stage) shownCells() []cell {
	methods := s.methodCells()
	var heats []cell
	for i, heat := range s.pictures.shown.Heats {
		c := cell{Pane: heat.Pane, layer: heat.Layer, pane: sideB, isHeat: true}
		c.Image = nil
		if len(s.pictures.shown.Heats) == sideCount {
			c.pane = i
		} else if s.Layout == LayoutHeat && s.slide == nil {
			c.Label += ": " + methods[sideA].Label + " against " + methods[sideB].Label
		}
		if s.heatLimit != 0 {
			c.Figures = append(slices.Clip(c.Figures), "the scale is locked")
		}
		heats = append(heats, c)
	}

	switch {
	case s.Layout == LayoutBlink && s.blinking:
		return []cell{methods[sideB]}
	case s.Layout == LayoutBlink:
		methods[sideA].Label += "   (hold Space for B)"
		return []cell{methods[sideA]}
	case s.Layout == LayoutHeat && heats != nil:
		return heats
	}
	return append(methods, heats...)
}

func (s *Stage) methodCells() (cells []cell) {
	shown := s.pictures.shown
	for i, pane := range shown.Panes {
		side := s.sideOf(shown, i)
		c := cell{Pane: figure.Pane{Label: pane.Method.String(), Accent: accentOf(side)}, layer: pane.Layer, pane: i}
		switch {
		case shown.IsPreview:
			c.Figures = []string{"a coarse likeness, until the method has run"}
		case pane.Result != nil:
			c.Pane = s.caption(pane, c.Accent)
		}
		if pane.Picked != nil {
			c.note = figure.PickedText(pane.Picked)
		}
		if pane.Problem != nil {
			c.note = pane.Problem.Error()
		}
		if side < sideCount && s.slide == nil {
			c.Label = sideNames[side] + ": " + c.Label
		}
		if s.slide != nil {
			c.Accent = figure.MethodColour(pane.Method)
			if s.slide.Labels != nil {
				c.Label = s.slide.Labels[i]
			}
		}
		cells = append(cells, c)
	}
	return cells
}

func (s *Stage) caption(pane worker.Pane, accent color.RGBA) figure.Pane {
	result := *pane.Result
	result.Image = nil
	if s.slide != nil {
		result.Time = 0 // a talk is about the methods, not this machine
		return figure.ResultPane(&result, accent, pane.Measures)
	}

	// An error in pixels depends on the pane's size, so the caption gives that size.
	captioned := figure.ResultPane(&result, accent, pane.Measures)
	if pane.Measures != nil && pane.Measures.Error != nil {
		last := &captioned.Figures[len(captioned.Figures)-1]
		view := result.Settings.View
		*last = strings.Replace(*last, " px", fmt.Sprintf(" px at %d×%d", view.Width, view.Height), 1)
	}
	return captioned
}

func (s *Stage) drawWipe(frame figure.Frame) {
	whole := frame.Inside(s.paneArea)
	lineX := s.wipeLineX(whole)
	leftOfLine, rightOfLine := whole, whole
	leftOfLine.Max.X = lineX
	rightOfLine.Min.X = lineX
	viewport := s.viewport(whole, sideA)
	s.viewports = append(s.viewports, viewport)

	cells := s.methodCells()
	for side, part := range [sideCount]image.Rectangle{sideA: leftOfLine, sideB: rightOfLine} {
		if layer := cells[side].layer; layer != nil {
			viewport.show(s.frame.Clip(part), layer, s.pictures.shown.Size)
		}
	}
	for side := range sideCount {
		half := canvas.Cell(s.paneArea, sideCount, 1, side)
		frame.Draw(s.frame, half, cells[side].Pane)
		s.drawNote(frame.Inside(half), cells[side])
	}

	const (
		lineWidth    = 1.5
		handleRadius = 10
		handleHeight = 30
	)
	px := s.scale.Px
	s.frame.Fill(image.Rect(lineX, whole.Min.Y, lineX+px(lineWidth), whole.Max.Y), canvas.Ink)
	handle := image.Pt(lineX+px(lineWidth/2), whole.Max.Y-px(handleHeight))
	s.frame.Disc(handle, px(handleRadius), canvas.Ink)
}

// accentOf is the colour of a side, or of a pane that is neither.
func accentOf(side int) color.RGBA {
	if side >= sideCount {
		return canvas.Ink
	}
	return sideColours[side]
}

// summary returns the status bar's idle text and its colour: any warnings, or a remark, or else what is on show.
func (s *Stage) summary() (string, color.RGBA) {
	shown := s.pictures.shown
	if shown == nil {
		return "", canvas.Good
	}

	var warnings []string
	if s.ControlNet && !worker.HasNet(s.scene.Model) {
		warnings = append(warnings, "the model has too many points for a net")
	}
	text := shown.Scene.Name + " · " + s.renderer
	for _, pane := range shown.Panes {
		if pane.Result != nil {
			warnings = append(warnings, pane.Result.Warnings...)
		}
	}
	if slices.ContainsFunc(shown.Panes, func(p worker.Pane) bool { return p.Result != nil && p.Result.N64 != nil }) {
		text += " · " + figure.CycleCaveat
	}
	if advice := cmp.Or(strings.Join(slices.Compact(warnings), " · "), shown.Remark); advice != "" {
		return advice, canvas.SideA
	}
	return text, canvas.Muted
}
