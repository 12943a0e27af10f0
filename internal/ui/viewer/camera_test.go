package viewer

import (
	"image"
	"math"
	"testing"
)

func TestZoomKeepsWhatIsUnderThePointerInPlace(t *testing.T) {
	a := headless(t, "patch")
	a.settle()
	area := a.viewports[sideA].area
	for _, c := range []struct {
		offset image.Point
		clicks float64
	}{
		{offset: image.Pt(20, -15), clicks: 3},
		{offset: image.Pt(-15, 20), clicks: -2},
	} {
		a.move(middleOf(area).Add(c.offset))
		pixel := a.pointer.at.Sub(area.Min)
		before := a.view()
		depthOfTarget := a.camera.Distance * a.scene.Model.Bounds.Radius
		point := before.Unproject(float64(pixel.X), float64(pixel.Y), depthOfTarget)

		a.zoom(c.clicks)
		after := a.view()
		x, y, depth := after.Project(point)
		if !(math.Hypot(x-float64(pixel.X), y-float64(pixel.Y)) < 1) {
			t.Errorf("%g clicks move what was at %v to (%.1f, %.1f)", c.clicks, pixel, x, y)
		}
		if !(c.clicks*(depthOfTarget-depth) > 0) {
			t.Errorf("%g clicks take its depth from %g to %g", c.clicks, depthOfTarget, depth)
		}
	}
}
