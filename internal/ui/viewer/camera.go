package viewer

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

const (
	degreesPerUnit = 0.4 // The camera turns this far for each unit of layout that is dragged.
	degreesPerKey  = 5
	pixelsPerKey   = 20
	zoomPerClick   = 0.87 // One click of the wheel multiplies the distance by this.
	minDistance    = 0.02
	maxDistance    = 200
)

func (v *viewState) orbit(yaw, pitch float64) {
	v.camera.Yaw = rounded(math.Remainder(v.camera.Yaw+yaw, 360))
	v.camera.Pitch = rounded(clamp(v.camera.Pitch+pitch, -90, 90))
}

// pan moves the camera's target by pixels.
func (a *app) pan(right, down float64) {
	view := a.view()
	unitsPerPixel := max(a.camera.Distance, minDistance) / view.Focal
	pixels := r3.Sub(r3.Scale(right, view.Right), r3.Scale(down, view.Up))
	target := r3.Add(a.camera.Target, r3.Scale(unitsPerPixel, pixels))
	const stepsPerRadius = 1e7
	// Adding 0 turns -0 into 0.
	short := func(x float64) float64 { return math.Round(x*stepsPerRadius)/stepsPerRadius + 0 }
	a.camera.Target = r3.Vec{X: short(target.X), Y: short(target.Y), Z: short(target.Z)}
}

// zoom keeps what is under the pointer in place.
func (a *app) zoom(clicks float64) {
	if len(a.viewports) == 0 {
		return
	}
	if a.presenter != nil {
		a.presenter.HandOver()
	}
	if viewport := a.hoveredViewport(); viewport != nil {
		offset := viewport.pixelAt(a.pointer.at).Sub(viewport.area.Size().Div(2))
		approach := 1 - a.distanceAfter(clicks)/max(a.camera.Distance, minDistance)
		a.pan(float64(offset.X)*approach, float64(offset.Y)*approach)
	}
	a.camera.Distance = a.distanceAfter(clicks)
}

func (v *viewState) distanceAfter(clicks float64) float64 {
	return rounded(clamp(max(v.camera.Distance, minDistance)*math.Pow(zoomPerClick, clicks), minDistance, maxDistance))
}

func (v *viewState) fitModel() {
	const fittingDistance = 4
	v.camera.Distance = fittingDistance
	v.camera.Target = r3.Vec{}
	v.magnifier = magnifier{}
}

// cameraActions are left out of the help's list of keys, which has a row for them all.
func cameraActions() []action {
	arrow := func(key string, right, down float64) action {
		return action{key: key, repeats: true, do: func(a *app, step direction) {
			if step == backwards {
				a.pan(-right*pixelsPerKey, -down*pixelsPerKey)
			} else {
				a.orbit(-right*degreesPerKey, down*degreesPerKey)
			}
		}}
	}
	nearer := func(key string, clicks float64) action {
		approach := func(a *app, _ direction) { a.camera.Distance = a.distanceAfter(clicks) }
		return action{key: key, repeats: true, do: approach}
	}
	return []action{
		arrow("Left", -1, 0), arrow("Right", 1, 0), arrow("Up", 0, -1), arrow("Down", 0, 1),
		nearer("+", 1), nearer("=", 1), nearer("-", -1),
	}
}
