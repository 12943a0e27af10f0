package viewer

import (
	"image"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/canvas"
	"tesslab/scenes"
)

// magnifier enlarges the same pixels in every pane. Its zero value does not magnify.
type magnifier struct {
	times  int
	corner r2.Vec // the top left that is shown, as shares of the picture
}

// Viewport is where a pane's picture lies in the frame. It converts between the frame, the picture and the model.
type Viewport struct {
	area      image.Rectangle
	view      geom.View
	magnifier magnifier
	pane      int // An index into the shown pictures' Panes. A heatmap uses side B's.
}

func (s *Stage) viewport(area image.Rectangle, pane int) Viewport {
	return Viewport{area: area, view: s.view(), magnifier: s.magnifier, pane: pane}
}

func (v *Viewport) times() int { return max(v.magnifier.times, 1) }

// origin is where the picture's top left corner would lie in the frame.
func (v *Viewport) origin() image.Point {
	first := func(share float64, pixels int) int {
		shown := (pixels + v.times() - 1) / v.times()
		return min(max(int(math.Round(share*float64(pixels))), 0), pixels-shown)
	}
	hidden := image.Pt(first(v.magnifier.corner.X, v.area.Dx()), first(v.magnifier.corner.Y, v.area.Dy()))
	return v.area.Min.Sub(hidden.Mul(v.times()))
}

// pixelAt returns the picture's pixel under a point of the frame.
func (v *Viewport) pixelAt(at image.Point) image.Point { return at.Sub(v.origin()).Div(v.times()) }

// square is where a pixel of the picture lies in the frame.
func (v *Viewport) square(pixel image.Point) image.Rectangle {
	return image.Rectangle{Min: pixel.Mul(v.times()), Max: pixel.Add(image.Pt(1, 1)).Mul(v.times())}.Add(v.origin())
}

// Project returns where a point of the model is drawn, if it is in front of the eye.
func (v *Viewport) Project(point r3.Vec) (at image.Point, visible bool) {
	x, y, _ := v.view.Project(point)
	times := float64(v.times())
	return v.origin().Add(image.Pt(int(x*times), int(y*times))), v.view.PixelsPerUnit(point) > 0
}

// show draws a picture that was made for the size madeFor. After a resize, it is scaled to match the camera.
func (v *Viewport) show(c canvas.Canvas, picture canvas.Picture, madeFor image.Point) {
	available := v.area.Size().Mul(v.times())
	size := madeFor.Mul(min(available.X, available.Y)).Div(min(madeFor.X, madeFor.Y))
	corner := v.origin().Add(available.Sub(size).Div(2))
	c.Clip(v.area).Show(image.Rectangle{Min: corner, Max: corner.Add(size)}, picture)
}

// magnify doubles or halves the magnification, about the pixel under the pointer or else the middle.
func (a *app) magnify(step direction) {
	if len(a.viewports) == 0 {
		return
	}
	v, at := a.viewports[0], a.viewports[0].area.Min.Add(a.viewports[0].area.Size().Div(2))
	if hovered := a.hoveredViewport(); hovered != nil {
		v, at = *hovered, a.pointer.at
	}
	v.magnifier = a.magnifier
	times := min(2*v.times(), scenes.MostMagnified)
	if step == backwards {
		times = max(v.times()/2, 1)
	}
	first := v.pixelAt(at).Sub(at.Sub(v.area.Min).Div(times))
	share := func(pixels, of int) float64 { return rounded(clamp(float64(pixels)/float64(of), 0, 1)) }
	corner := r2.Vec{X: share(first.X, v.area.Dx()), Y: share(first.Y, v.area.Dy())}
	a.magnifier = magnifier{times: times, corner: corner}
	a.dirty = true
}
