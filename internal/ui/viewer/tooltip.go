package viewer

import (
	"image"
	"time"

	"tesslab/internal/canvas"
)

const tooltipDelay = 450 * time.Millisecond

// tooltip is what the control under the pointer has to say.
type tooltip struct {
	text  string
	since time.Time // When the pointer last moved.
	shown bool
}

func (in *input) offerTooltip(area image.Rectangle, text string) {
	if in.pointer.at.In(area) && in.pointer.dragging == notDragging {
		in.tooltip.text = text
	}
}

// tooltipWait asks for a frame if a tooltip is due, and returns how long until one is.
func (a *app) tooltipWait() time.Duration {
	t := &a.tooltip
	if t.text == "" || t.shown {
		return Idle
	}
	if wait := t.since.Add(tooltipDelay).Sub(a.now); wait > 0 {
		return wait
	}
	a.dirty = true
	return Idle
}

func (a *app) drawTooltip() {
	const widest, padding, offset = 340, 6, 18
	t := &a.tooltip
	for _, legend := range a.legends {
		if !a.hasDialog() {
			a.offerTooltip(legend, "Drag or scroll to set the scale. K locks it, or sets it free")
		}
	}
	t.shown = t.text != "" && a.now.Sub(t.since) >= tooltipDelay
	if !t.shown {
		return
	}

	px := a.scale.Px
	style := a.smallStyle(canvas.Background)
	lines := style.Wrap(t.text, px(widest))
	size := image.Pt(0, len(lines)*style.Height())
	for _, line := range lines {
		size.X = max(size.X, style.Width(line))
	}
	box := a.besidePointer(size.Add(image.Pt(2, 2).Mul(px(padding))), px(offset))
	a.frame.Rounded(box, px(cornerRadius), canvas.Ink)
	inside := box.Inset(px(padding))
	for _, line := range lines {
		a.frame.Text(canvas.CutTop(&inside, style.Height()), canvas.Left, style, line)
	}
}

// besidePointer places a box below and right of the pointer, or on the other side if it would leave the frame.
func (a *app) besidePointer(size image.Point, offset int) image.Rectangle {
	corner := a.pointer.at.Add(image.Pt(offset, offset))
	if corner.X+size.X > a.frame.Rect.Max.X {
		corner.X -= size.X + 2*offset
	}
	if corner.Y+size.Y > a.frame.Rect.Max.Y {
		corner.Y -= size.Y + 2*offset
	}
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}

// tips are for the choices that have no help of their own.
var tips = map[string]string{
	LayoutSide:    "A, B and their heatmap",
	LayoutWipe:    "A left of a line, and B right of it",
	LayoutBlink:   "A, or B while Space is held",
	LayoutHeat:    "The heatmap alone",
	LayoutGrid:    "Every method at once",
	"flip":        "The difference that a viewer would see",
	"abs":         "The largest difference in any channel",
	"depth":       "How much nearer A is than B",
	"normal":      "The angle between the sides' normals",
	"silhouette":  "Pixels that only one side covers",
	"error":       "Each side's distance from the true surface",
	"lit":         "The shape, in clay",
	"barycentric": "The place in each patch or triangle",
	"level":       "Each primitive's highest level",
	"normals":     "Normals as colours",
	"uv":          "Texture coordinates, as a chequerboard",
	"small":       "Triangles under 3 pixels a side, in red",
	"material":    "The model's own colours and textures",
}
