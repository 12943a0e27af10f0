package viewer

import (
	"fmt"
	"image"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/internal/base/format"
	"tesslab/internal/canvas"
	"tesslab/internal/ui/worker"
)

// hoveredPixel returns the picture's pixel under the pointer, unless something is being dragged.
func (a *app) hoveredPixel() (pixel image.Point, hovered bool) {
	viewport := a.hoveredViewport()
	if viewport == nil || a.pointer.dragging != notDragging {
		return image.Point{}, false
	}
	return viewport.pixelAt(a.pointer.at), true
}

// drawCursor draws a crosshair at the hovered pixel in the other panes, or highlights the hovered control point.
func (a *app) drawCursor() {
	const gap, armLength, haloRadius = 3, 7, 8
	pixel, hovered := a.hoveredPixel()
	if !hovered {
		return
	}
	px := a.scale.Px
	point, isOnPoint := a.hoveredControlPoint()
	for _, viewport := range a.viewports {
		c := a.frame.Clip(viewport.area)
		if isOnPoint {
			at, _ := viewport.Project(point)
			c.Disc(at, px(haloRadius), canvas.Ink)
		}
		if isOnPoint || a.presenter != nil || a.pointer.at.In(viewport.area) {
			continue
		}
		square := viewport.square(pixel)
		middle := square.Min.Add(square.Size().Div(2))
		from := square.Dx()/2 + px(gap)
		for _, way := range []image.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
			start, end := middle.Add(way.Mul(from)), middle.Add(way.Mul(from+px(armLength)))
			c.Line(start, end, 3*float64(a.scale), canvas.Background)
			c.Line(start, end, float64(a.scale), canvas.Ink)
		}
	}
	if a.isProbing {
		a.drawProbe(pixel)
	}
}

// cursorReadout returns the status bar's text for the hovered pixel: its coordinates and, once known, its heat.
func (a *app) cursorReadout() string {
	pixel, hovered := a.hoveredPixel()
	if !hovered {
		return ""
	}
	text := fmt.Sprintf("%d, %d", pixel.X, pixel.Y)
	current := a.pictures.current()
	if current == nil || !pixel.In(image.Rectangle{Max: current.Size}) {
		return text
	}
	for _, heat := range current.Heats {
		if value := float64(heat.Heatmap.Field.Values[pixel.Y*heat.Heatmap.Field.Width+pixel.X]); !math.IsNaN(value) {
			text += " · heat " + format.Number(value)
		}
	}
	return text
}

// hoveredControlPoint returns the visible control point under the pointer that is nearest to the eye.
func (a *app) hoveredControlPoint() (found r3.Vec, hovered bool) {
	viewport, current := a.hoveredViewport(), a.pictures.current()
	showsNet := a.ControlNet && worker.HasNet(a.scene.Model)
	if !showsNet || viewport == nil || current == nil || current.Panes[viewport.pane].GBuffer == nil {
		return r3.Vec{}, false
	}
	reach := image.Rectangle{Min: a.pointer.at, Max: a.pointer.at}.Inset(-a.scale.Px(pointReach))
	origin, times := viewport.origin(), float64(viewport.times())

	nearest := math.Inf(1)
	for _, point := range a.scene.Model.Points() {
		x, y, depth := viewport.view.Project(point)
		isUnderPointer := origin.Add(image.Pt(int(x*times), int(y*times))).In(reach)
		if isUnderPointer && depth < nearest && isUnhidden(current.Panes[viewport.pane], point) {
			nearest = depth
			found = point
		}
	}
	return found, !math.IsInf(nearest, 1)
}

// isUnhidden reports whether a point is in front of the surface at its own pixel or at a neighbouring one.
func isUnhidden(pane worker.Pane, point r3.Vec) bool {
	const lift = 0.006 // as in lines.vert.glsl
	view := pane.GBuffer.View
	if view.PixelsPerUnit(point) == 0 {
		return false
	}
	x, y, depth := view.Project(point)
	for row := max(int(y)-1, 0); row <= min(int(y)+1, view.Height-1); row++ {
		for column := max(int(x)-1, 0); column <= min(int(x)+1, view.Width-1); column++ {
			surface := float64(pane.GBuffer.Fragments[row*view.Width+column].Depth)
			if surface == 0 || depth*(1-lift) <= surface {
				return true
			}
		}
	}
	return false
}

// pickAt highlights the primitive under a point of the frame, or clears the highlight if there is none.
func (a *app) pickAt(at image.Point) {
	viewport, shown := a.hoveredViewport(), a.pictures.shown
	if viewport == nil || shown == nil || shown.Size != viewport.area.Size() || viewport.pane >= len(shown.Panes) {
		return
	}
	result, pixel := shown.Panes[viewport.pane].Result, viewport.pixelAt(at)
	if result == nil {
		return
	}
	var point r3.Vec
	var covered bool
	a.pictures.worker.Do(func(j *worker.Job) (err error) {
		point, covered, err = result.PointAt(j.Context(), pixel.X, pixel.Y)
		return err
	}, func(err error) {
		a.inbox.post(func() {
			a.report(err)
			a.pick = nil
			if covered && result.Scene.Model == a.scene.Model {
				a.pick = &point
			}
		})
	})
}
