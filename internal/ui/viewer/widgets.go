package viewer

import (
	"image"
	"image/color"

	"tesslab/internal/canvas"
)

// Sizes in units of layout.
const (
	rowHeight     = 24
	headingHeight = 19
	cornerRadius  = 4
	smallText     = 13
)

// panel is an immediate-mode GUI: it draws widgets down an area, and handles the pointer as it goes.
type panel struct {
	*app
	area   image.Rectangle // The part of the panel that is not used yet.
	accent color.RGBA
}

// cut takes the next strip of the panel.
func (p *panel) cut(height float64) image.Rectangle {
	return canvas.CutTop(&p.area, p.scale.Px(height))
}

func (p *panel) heading(title, key string) {
	const gapAbove = 3
	p.cut(gapAbove)
	row := p.cut(headingHeight).Inset(p.scale.Px(2))
	p.frame.Text(row, canvas.Left, p.smallStyle(canvas.Ink).Bold(), title)
	p.frame.Text(row, canvas.Right, p.smallStyle(canvas.Muted), key)
}

// buttonText is a button's label, the key shown at its right, and its tooltip.
type buttonText struct{ label, key, tip string }

func (p *panel) button(area image.Rectangle, c buttonText, on bool) (clicked bool) {
	p.offerTooltip(area, c.tip)
	label, key := c.label, c.key
	fill := canvas.Control
	labelStyle := p.smallStyle(canvas.Ink)
	keyStyle := p.smallStyle(canvas.Muted)
	if on {
		fill = p.accent
		labelStyle.Colour = canvas.Background
		keyStyle.Colour = canvas.Control
	} else if p.pointer.at.In(area) {
		fill = canvas.Hover
	}

	px := p.scale.Px
	p.frame.Rounded(area.Inset(px(1)), px(cornerRadius), fill)
	if key == "" {
		p.frame.Text(area.Inset(px(2)), canvas.Centre, labelStyle, label)
	} else {
		face := area.Inset(px(6))
		p.frame.Text(face, canvas.Right, keyStyle, key)
		face.Max.X -= keyStyle.Width(key) + px(2)
		p.frame.Text(face, canvas.Left, labelStyle, label)
	}

	clicked = p.pointer.clicked && p.pointer.pressedAt.In(area)
	if clicked {
		p.pointer.clicked = false
		p.dirty = true
	}
	return clicked
}

// cells reserves the areas for count widgets, in rows of so many columns.
func (p *panel) cells(count, columns int) []image.Rectangle {
	cells := make([]image.Rectangle, count)
	var row image.Rectangle
	for i := range cells {
		if i%columns == 0 {
			row = p.cut(rowHeight)
		}
		cells[i] = canvas.Cell(row, columns, 1, i%columns)
	}
	return cells
}

// choice is a group of radio buttons.
func (p *panel) choice(names []string, columns int, current string, tip func(int) string, choose func(int)) {
	for i, cell := range p.cells(len(names), columns) {
		if p.button(cell, buttonText{label: names[i], tip: tip(i)}, names[i] == current) {
			choose(i)
		}
	}
}

func tipsFor(names []string) func(int) string { return func(i int) string { return tips[names[i]] } }

func (p *panel) actionButtons(actions []action, columns int) {
	for i, cell := range p.cells(len(actions), columns) {
		action := actions[i]
		on := action.isOn != nil && action.isOn(p.app)
		if p.button(cell, buttonText{label: action.label, key: action.key, tip: action.help}, on) {
			action.do(p.app, forwards)
		}
	}
}

// slider draws a slider at a share from 0 to 1. If the pointer is dragging it, it returns the new share.
func (p *panel) slider(area image.Rectangle, share float64, label string) (newShare float64, held bool) {
	track := area.Inset(p.scale.Px(1))
	filled := track
	filled.Max.X = track.Min.X + int(clamp(share, 0, 1)*float64(track.Dx()))
	dimAccent := color.RGBA{R: p.accent.R / 2, G: p.accent.G / 2, B: p.accent.B / 2, A: 0xff}

	radius := p.scale.Px(cornerRadius)
	p.frame.Rounded(track, radius, canvas.Background)
	p.frame.Clip(filled).Rounded(track, radius, dimAccent)
	p.frame.Text(track, canvas.Centre, p.smallStyle(canvas.Ink), label)

	pressed := p.pointer.dragging == onPanel || p.pointer.clicked
	return shareAcross(track, p.pointer.at), pressed && p.pointer.pressedAt.In(area)
}

// shareAcross is how far across an area a point is, from 0 to 1.
func shareAcross(area image.Rectangle, point image.Point) float64 {
	return clamp(float64(point.X-area.Min.X)/float64(max(area.Dx(), 1)), 0, 1)
}
