package viewer

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/scenes"
)

// How near the pointer must be to take hold, and how far it may stray in a click, in units of layout.
const (
	wipeReach  = 12
	pointReach = 7
	clickReach = 3
)

// drag is what the mouse is doing while a button is held.
type drag int

const (
	notDragging drag = iota
	onPanel
	orbiting
	panning
	wiping
	movingPoint
	scalingHeat
)

type button int

const (
	mainButton button = iota
	panButton         // any other, or the main one with Shift
)

// pointer is the mouse, in the frame's pixels.
type pointer struct {
	at        image.Point
	pressedAt image.Point
	dragging  drag
	isDrag    bool    // It has moved too far since the press to count as a click.
	clicked   bool    // There is a click that no widget has handled yet.
	wheel     float64 // Clicks of the wheel that no widget has handled yet.

	// What is being dragged, as it was before this drag.
	grabbed   r3.Vec
	unedited  *scenes.Scene
	heatLimit float64
}

// absentPointer is outside the frame, so that no widget reacts to it.
var absentPointer = pointer{at: image.Pt(-1, -1), pressedAt: image.Pt(-1, -1)}

// hoveredViewport returns the picture under the pointer, or nil.
func (a *app) hoveredViewport() *Viewport {
	i := slices.IndexFunc(a.viewports, func(v Viewport) bool { return a.pointer.at.In(v.area) })
	if i < 0 {
		return nil
	}
	viewport := a.viewports[i]
	if a.Layout == LayoutWipe && a.pointer.at.X >= a.wipeLineX(viewport.area) {
		viewport.pane = sideB
	}
	return &viewport
}

func (a *app) isOnLegend() bool { return slices.ContainsFunc(a.legends, a.pointer.at.In) }

// press starts a drag.
func (a *app) press(pressed button) {
	p := &a.pointer
	p.pressedAt = p.at
	p.isDrag = false
	a.notice = ""
	a.dirty = true

	viewport := a.hoveredViewport()
	if a.presenter != nil && viewport != nil {
		a.presenter.HandOver()
	}
	point, isOnPoint := a.hoveredControlPoint()

	switch {
	case a.showHelp:
		a.showHelp = false
	case a.hasDialog() || a.scene == nil || !p.at.In(a.paneArea):
		p.dragging = onPanel
		p.clicked = true
	case pressed == panButton:
		p.dragging = panning
	case a.isOnLegend():
		p.dragging = scalingHeat
		p.heatLimit = a.shownHeatLimit()
	case viewport != nil && a.Layout == LayoutWipe && a.nearWipeLine(viewport.area):
		p.dragging = wiping
	case isOnPoint:
		p.dragging = movingPoint
		p.grabbed = point
		p.unedited = a.scene
	default:
		p.dragging = orbiting
	}
}

func (a *app) nearWipeLine(area image.Rectangle) bool {
	pointerX := float64(a.pointer.at.X - area.Min.X)
	lineX := a.wipe * float64(area.Dx())
	return math.Abs(pointerX-lineX) < float64(a.scale.Px(wipeReach))
}

func (a *app) release() {
	p := &a.pointer
	switch {
	case p.dragging == movingPoint && a.scene.Model != p.unedited.Model:
		a.noteEdit(p.unedited)
	case p.dragging == orbiting && !p.isDrag && a.presenter == nil:
		a.pickAt(p.at)
	}
	p.dragging = notDragging
	a.dirty = true
}

func (a *app) move(to image.Point) {
	p := &a.pointer
	from := p.at
	p.at = to
	a.tooltip.since = a.now
	sincePress := to.Sub(p.pressedAt)
	if reach := a.scale.Px(clickReach); !p.isDrag && !sincePress.In(image.Rect(-reach, -reach, reach+1, reach+1)) {
		p.isDrag = true
		from = p.pressedAt
	}
	step := to.Sub(from)

	movesCamera := p.dragging == orbiting || p.dragging == panning
	a.dirty = a.dirty || !movesCamera
	switch {
	case p.dragging == wiping:
		a.wipe = rounded(shareAcross(a.paneArea, to))
	case !p.isDrag:
	case p.dragging == orbiting:
		degreesPerPixel := degreesPerUnit / float64(a.scale)
		a.orbit(-float64(step.X)*degreesPerPixel, float64(step.Y)*degreesPerPixel)
	case p.dragging == panning:
		a.pan(-float64(step.X)/float64(max(a.magnifier.times, 1)), -float64(step.Y)/float64(max(a.magnifier.times, 1)))
	case p.dragging == movingPoint:
		a.moveControlPoint(sincePress)
	case p.dragging == scalingHeat:
		const unitsPerDoubling = 60
		a.setHeatLimit(p.heatLimit * math.Exp2(-float64(sincePress.X)/float64(a.scale.Px(unitsPerDoubling))))
	}
}

// scroll takes clicks of the wheel, which with Ctrl magnify pixels.
func (a *app) scroll(clicks float64, withControl bool) {
	const heatPerClick = 1.25
	a.dirty = true
	step := forwards
	if clicks < 0 {
		step = backwards
	}
	switch {
	case clicks == 0:
	case a.browser != nil:
		const rowsPerClick = 3
		a.browser.move(-int(step) * rowsPerClick)
	case a.hasDialog() || a.scene == nil:
	case !a.pointer.at.In(a.paneArea):
		a.pointer.wheel += clicks
	case a.isOnLegend():
		a.setHeatLimit(a.shownHeatLimit() * math.Pow(heatPerClick, -float64(step)))
	case withControl:
		a.magnify(step)
	default:
		a.zoom(clicks)
	}
}

// moveControlPoint keeps the grabbed point at its depth.
func (a *app) moveControlPoint(offset image.Point) {
	view, times := a.view(), float64(max(a.magnifier.times, 1))
	x, y, depth := view.Project(a.pointer.grabbed)
	to := view.Unproject(x+float64(offset.X)/times, y+float64(offset.Y)/times, depth)

	moved, err := a.pointer.unedited.Moved(a.pointer.grabbed, to)
	if err == nil {
		a.scene = a.scene.WithModelOf(moved)
	}
	a.report(err)
}

// shownHeatLimit is the end of the scale, locked or not. It is 0 until this heatmap has been shown.
func (a *app) shownHeatLimit() float64 {
	if shown := a.pictures.shown; a.heatLimit == 0 && shown != nil && shown.Heats != nil && shown.Heat == a.Heat {
		return shown.Heats[0].Limit
	}
	return a.heatLimit
}

func roundedTo(number float64, digits int) float64 {
	short, _ := strconv.ParseFloat(fmt.Sprintf("%.*g", digits, number), 64) // whatever %g prints, parses
	return short
}

// rounded shortens a number of the view, so that a copied command line reproduces it exactly.
func rounded(number float64) float64 {
	const digits = 6
	return roundedTo(number, digits)
}
