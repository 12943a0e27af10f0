package viewer

import (
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/scenes"
)

const (
	degreesPerUnit = 0.4  // of orbit, for a unit of layout dragged
	zoomPerClick   = 0.87 // of the wheel
	minDistance    = 0.02
	maxDistance    = 200

	// How near the pointer must be to take hold, in units of layout.
	wipeReach  = 12
	pointReach = 7
)

type drag int

const (
	notDragging drag = iota
	onPanel
	orbiting
	panning
	wiping
	movingPoint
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
	clicked   bool // and no widget has seen it yet

	// The control point that is being moved, and its scene, as they were before this drag.
	grabbed  r3.Vec
	unedited *scenes.Scene
}

// hoveredViewport returns the picture under the pointer.
func (a *app) hoveredViewport() (image.Rectangle, bool) {
	if i := slices.IndexFunc(a.viewports, a.pointer.at.In); i >= 0 {
		return a.viewports[i], true
	}
	return image.Rectangle{}, false
}

// press starts a drag.
func (a *app) press(pressed button) {
	p := &a.pointer
	p.pressedAt = p.at
	a.notice = ""
	a.dirty = true

	area, onPicture := a.hoveredViewport()
	if a.presenter != nil && onPicture {
		a.presenter.HandOver()
	}

	switch {
	case a.showHelp:
		a.showHelp = false
	case !p.at.In(a.paneArea):
		p.dragging = onPanel
		p.clicked = true
	case pressed == panButton:
		p.dragging = panning
	case onPicture && a.Layout == LayoutWipe && a.nearWipeLine(area):
		p.dragging = wiping
	case onPicture && a.ControlNet && a.grabControlPoint(area):
		p.dragging = movingPoint
	default:
		p.dragging = orbiting
	}
}

func (a *app) nearWipeLine(area image.Rectangle) bool {
	pointerX := float64(a.pointer.at.X - area.Min.X)
	lineX := a.wipe * float64(area.Dx())
	return math.Abs(pointerX-lineX) < float64(a.scale.Px(wipeReach))
}

// grabControlPoint takes the one under the pointer that is nearest the eye, if there is any.
func (a *app) grabControlPoint(area image.Rectangle) bool {
	viewport := a.viewport(area)
	reach := image.Rectangle{Min: a.pointer.at, Max: a.pointer.at}.Inset(-a.scale.Px(pointReach))

	nearest := math.Inf(1)
	for _, point := range a.scene.Model.Points() {
		at, visible := viewport.Project(point)
		depth := viewport.view.Depth(point)
		if visible && at.In(reach) && depth < nearest {
			nearest = depth
			a.pointer.grabbed = point
			a.pointer.unedited = a.scene
		}
	}
	return !math.IsInf(nearest, 1)
}

func (a *app) release() {
	p := &a.pointer
	if p.dragging == movingPoint && a.scene != p.unedited {
		a.undo = append(a.undo, p.unedited)
	}
	p.dragging = notDragging
	a.dirty = true
}

func (a *app) move(to image.Point) {
	p := &a.pointer
	overPanel := !to.In(a.paneArea) || !p.at.In(a.paneArea)
	if p.dragging != notDragging || a.showProbe || overPanel {
		a.dirty = true
	}

	step := to.Sub(p.at)
	p.at = to
	switch p.dragging {
	case orbiting:
		a.orbit(step)
	case panning:
		a.pan(-float64(step.X), -float64(step.Y))
	case wiping:
		a.wipe = shareAcross(a.paneArea, to)
	case movingPoint:
		a.moveControlPoint(to.Sub(p.pressedAt))
	}
}

func (a *app) orbit(step image.Point) {
	degreesPerPixel := degreesPerUnit / float64(a.scale)
	a.camera.Yaw = math.Remainder(a.camera.Yaw-float64(step.X)*degreesPerPixel, 360)
	a.camera.Pitch = clamp(a.camera.Pitch+float64(step.Y)*degreesPerPixel, -90, 90)
}

// moveControlPoint keeps the grabbed point at its depth.
func (a *app) moveControlPoint(offset image.Point) {
	view := a.view()
	x, y, depth := view.Project(a.pointer.grabbed)
	to := view.Unproject(x+float64(offset.X), y+float64(offset.Y), depth)

	moved, err := a.pointer.unedited.Moved(a.pointer.grabbed, to)
	if err == nil {
		a.scene = moved
	}
	a.report(err)
}

// pan moves the camera's target by pixels.
func (a *app) pan(right, down float64) {
	view := a.view()
	unitsPerPixel := max(a.camera.Distance, minDistance) / view.Focal
	pixels := r3.Sub(r3.Scale(right, view.Right), r3.Scale(down, view.Up))
	a.camera.Target = r3.Add(a.camera.Target, r3.Scale(unitsPerPixel, pixels))
}

// zoom keeps what is under the pointer in place.
func (a *app) zoom(clicks float64) {
	if !a.pointer.at.In(a.paneArea) || len(a.viewports) == 0 {
		return
	}
	if a.presenter != nil {
		a.presenter.HandOver()
	}

	before := max(a.camera.Distance, minDistance)
	after := clamp(before*math.Pow(zoomPerClick, clicks), minDistance, maxDistance)
	if area, onPicture := a.hoveredViewport(); onPicture {
		centre := area.Min.Add(area.Size().Div(2))
		offset := a.pointer.at.Sub(centre)
		approach := 1 - after/before
		a.pan(float64(offset.X)*approach, float64(offset.Y)*approach)
	}
	a.camera.Distance = after
	a.dirty = true
}
