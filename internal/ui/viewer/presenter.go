package viewer

import (
	"context"
	"image"
	"io"
	"time"

	"tesslab/gpu"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

// Idle is the wait to return when there is nothing to do until the user acts.
const Idle = time.Hour

// Presenter takes the panel's place: it chooses what the viewer shows, and draws around it.
type Presenter interface {
	// Start shows the first slide.
	Start(*Stage)
	// Keys returns the presenter's key bindings, which are added to the viewer's own.
	Keys() []Key
	// Advance moves the presentation on to the time now, and returns how long until it next changes.
	Advance(stage *Stage, now time.Time) time.Duration
	// Draw fills a page, and leaves in its Area the part where the mouse moves the camera.
	Draw(*Stage, *Page)
	// HandOver says that the user has taken the camera.
	HandOver()
}

// Key is one of a presenter's keys.
type Key struct {
	Name string
	Help string
	Do   func(*Stage)
}

// Page is a frame that is being drawn.
type Page struct {
	canvas.Canvas
	canvas.Scale
	Area   image.Rectangle // The part of the frame that is not used yet.
	Notice string          // A message for the presenter to show.
}

// Slide is what a presenter has the viewer show.
type Slide struct {
	Settings
	Scene   *scenes.Scene
	Methods []lab.Method
	Labels  []string // one for each method, or nil for their own text
	// AlwaysMeasured shows no picture without its error and cracks.
	AlwaysMeasured bool
	// CracksOnly leaves error unmeasured.
	CracksOnly bool
	// InSlidePixels computes levels and errors as in a window of DesignSize, so that a slide is the same at any size.
	InSlidePixels bool
}

// Present gives a window to a presenter, and returns when it is closed.
func Present(ctx context.Context, presenter Presenter, size image.Point, output io.Writer) error {
	a := newApp(ctx, Config{Size: size, Output: output})
	return a.inWindow(prefetcherCount, func(window *gpu.Window) {
		a.present(presenter)
		a.runEventLoop(window)
	})
}

// Offscreen gives a presenter a stage that needs no display.
func Offscreen(ctx context.Context, presenter Presenter, l *lab.Lab) (*Stage, error) {
	s := newStage(newEventLoop(ctx), DesignSize)
	if err := s.workIn(l); err != nil {
		return nil, err
	}
	s.present(presenter)
	return s, nil
}

func (s *Stage) present(presenter Presenter) {
	s.presenter = presenter
	presenter.Start(s)
}

func (s *Stage) newPage() *Page {
	return &Page{Canvas: s.frame, Scale: s.scale, Area: s.paneArea, Notice: s.notice}
}

func (s *Stage) drawSlide() {
	page := s.newPage()
	s.presenter.Draw(s, page)
	s.paneArea = page.Area
	s.slideIsDrawn = true
}
