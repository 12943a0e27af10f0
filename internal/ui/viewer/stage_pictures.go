package viewer

import (
	"image"

	"tesslab/internal/canvas"
	"tesslab/internal/ui/worker"
)

// Picture is one method's pane as it is shown. Its Viewport has the camera that it was drawn with.
type Picture struct {
	worker.Pane
	Viewport
	madeFor image.Point
}

// DrawPanes draws the slide's methods in an area, with the window's captions.
func (s *Stage) DrawPanes(area image.Rectangle, scale canvas.Scale) {
	s.paneArea = area
	s.drawPanes(scale)
}

// DrawPictures draws the slide's methods without captions, in areas of one size. It returns nil until the worker has
// made the pictures.
func (s *Stage) DrawPictures(areas []image.Rectangle) (pictures []Picture) {
	size := areas[0].Size()
	s.want(size)
	shown := s.pictures.shown
	if shown == nil {
		return nil
	}
	for i, pane := range shown.Panes {
		viewport := s.viewport(areas[i], i)
		s.viewports = append(s.viewports, viewport)
		viewport.show(s.frame, pane.Layer, shown.Size)
		viewport.view = shown.Camera.View(s.scene.Model.Bounds, s.scene.Up, size.X, size.Y)
		pictures = append(pictures, Picture{Pane: pane, Viewport: viewport, madeFor: shown.Size})
	}
	return pictures
}

// Area is where the picture is in the frame.
func (p Picture) Area() image.Rectangle { return p.area }

// Magnify fills an inset with the picture's own pixels, round a point of the frame.
func (p Picture) Magnify(c canvas.Canvas, inset image.Rectangle, centre image.Point, times int) {
	middle := inset.Min.Add(inset.Size().Div(2))
	whole := p.area.Sub(centre)
	enlarged := Viewport{area: image.Rectangle{Min: whole.Min.Mul(times), Max: whole.Max.Mul(times)}.Add(middle)}
	c.Fill(inset, canvas.Background)
	enlarged.show(c.Clip(inset), p.Layer, p.madeFor)
}

// Viewport makes an area the only picture, for the presenter to draw in through the camera.
func (s *Stage) Viewport(area image.Rectangle) Viewport {
	s.pictures.size = area.Size()
	s.viewports = []Viewport{s.viewport(area, sideA)}
	return s.viewports[0]
}

// HasPictures reports whether the frame has been drawn, and with all the pictures that it has room for.
func (s *Stage) HasPictures() bool {
	p := s.pictures
	return s.slideIsDrawn && (p.wanted == nil || p.shown != nil)
}
