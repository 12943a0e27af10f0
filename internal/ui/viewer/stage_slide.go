package viewer

import (
	"context"
	"image"
	"slices"

	"tesslab/geom"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/ui/worker"
)

// ShowSlide replaces all that is on the stage.
func (s *Stage) ShowSlide(slide *Slide) {
	if prefetcher := s.prefetcherOf(slide); prefetcher != nil {
		s.swapPictures(prefetcher)
	}
	if s.slide != slide {
		if s.saving == 0 {
			s.pictures.worker.Stop()
		}
		s.pictures.clear()
	}
	if s.problem != "" {
		s.pictures.asked = nil
	}

	s.slide = slide
	s.slideIsDrawn = false
	s.viewState = viewState{
		Settings: slide.Settings,
		scene:    slide.Scene,
		camera:   slide.Scene.Camera,
		methods:  slices.Clone(slide.Methods),
		wipe:     defaultWipe,
	}
	s.problem = ""
	s.viewports = nil
	s.Redraw()
}

// SetMethod changes one of the slide's methods until it is next shown.
func (s *Stage) SetMethod(pane int, method lab.Method) { s.methods[pane] = method }

// Size is the frame's, in pixels.
func (s *Stage) Size() image.Point { return s.frame.Rect.Size() }

// Camera returns the camera, for the presenter to move. The pictures follow it; anything else needs Redraw.
func (s *Stage) Camera() *geom.Orbit { return &s.camera }

// Task is long work with a lab. Its context is cancelled if the slide changes.
type Task func(ctx context.Context, l *lab.Lab, report func(done, total int)) error

// Work runs a task in the background, and afterwards calls then on the event loop.
func (s *Stage) Work(task Task, then func(error)) {
	run := func(j *worker.Job) error {
		j.Lab().Progress = nil
		return task(j.Context(), j.Lab(), func(done, total int) { j.Report("measuring", done, total) })
	}
	s.pictures.worker.Do(run, func(err error) {
		s.inbox.post(func() {
			s.dirty = true
			then(err)
		})
	})
}

// Progress is how far the work has got, from 0 to 1.
func (s *Stage) Progress() float64 { return s.pictures.busy.Share }

// Problem is the error on show, or "".
func (s *Stage) Problem() string { return s.problem }

// SetProblem shows an error over the page that is being drawn.
func (s *Stage) SetProblem(err error) { s.problem = err.Error() }

// Frame paints a frame of an offscreen stage, with the figures that are known.
func (s *Stage) Frame(size image.Point) (*image.RGBA, error) { return s.frameAt(size, worker.Still) }

// MeasuredFrame is Frame, with error and cracks measured.
func (s *Stage) MeasuredFrame(size image.Point) (*image.RGBA, error) {
	return s.frameAt(size, worker.Measured)
}

func (s *Stage) frameAt(size image.Point, quality worker.Quality) (*image.RGBA, error) {
	return s.composeAt(quality, func() *canvas.List { return s.drawAlone(size) })
}
