package viewer

import (
	"cmp"
	"image"
	"io"
	"slices"
	"time"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/ui/worker"
	"tesslab/scenes"
)

// Idle is the wait of something that has nothing to do until the user acts.
const Idle = time.Hour

// Presenter takes the panel's place: it chooses what the viewer shows, and draws around it.
type Presenter interface {
	// Start shows the first slide.
	Start(Stage)
	// Keys are offered with the viewer's own.
	Keys() []Key
	// Advance follows the clock, and returns how long nothing will change.
	Advance(stage Stage, now time.Time) time.Duration
	// Draw fills a page, and leaves in its Area the part where the mouse moves the camera.
	Draw(Stage, *Page)
	// HandOver says that the user has taken the camera.
	HandOver()
}

// Key is one of a presenter's keys.
type Key struct {
	Name string
	Help string
	Do   func(Stage)
}

// Page is a frame that is being drawn.
type Page struct {
	canvas.Canvas
	canvas.Scale
	Area   image.Rectangle // what is still free
	Notice string          // for the presenter to show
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
	// InSlidePixels has levels and errors follow the design's window, so that a slide is the same at any size.
	InSlidePixels bool
}

// Stage is the viewer as a presenter sees it.
type Stage struct{ app *app }

// Present gives a window to a presenter, and returns when it is closed.
func Present(presenter Presenter, size image.Point, output io.Writer) error {
	a := newApp(Config{Size: size, Output: output})
	return a.inWindow(wingCount, func(window *gpu.Window) {
		a.startPresenter(presenter)
		a.eventLoop(window)
	})
}

// Offscreen gives a presenter a stage that needs no display.
func Offscreen(presenter Presenter, l *lab.Lab) (Stage, error) {
	a, err := newOffscreenApp(l)
	if err == nil {
		a.startPresenter(presenter)
	}
	return Stage{a}, err
}

func (a *app) startPresenter(presenter Presenter) {
	a.presenter = presenter
	presenter.Start(Stage{a})
}

func (a *app) newPage() *Page {
	return &Page{Canvas: a.frame, Scale: a.scale, Area: a.paneArea, Notice: a.notice}
}

// Show replaces all that is on the stage.
func (s Stage) Show(slide *Slide) {
	a := s.app
	if wing := a.wingOf(slide); wing != nil {
		a.changePlaces(wing)
	}
	if a.slide != slide {
		if cmp.Or(a.front, a).saving == 0 {
			a.studio.Stop()
		}
		a.pictures.shown.Release(a.context)
		a.pictures = pictures{}
	}
	if a.problem != "" {
		a.pictures.asked = nil
	}

	a.slide = slide
	a.slideIsDrawn = false
	a.viewState = viewState{
		Settings: slide.Settings,
		scene:    slide.Scene,
		camera:   slide.Scene.Camera,
		methods:  slices.Clone(slide.Methods),
		wipe:     defaultWipe,
	}
	a.problem = ""
	a.viewports = nil
	a.dirty = true
}

// SetMethod changes one of the slide's methods until it is next shown.
func (s Stage) SetMethod(pane int, method lab.Method) { s.app.methods[pane] = method }

// Size is the frame's, in pixels.
func (s Stage) Size() image.Point { return s.app.frame.Rect.Size() }

// Camera is the presenter's to move. Pictures follow it, and anything else needs Redraw.
func (s Stage) Camera() *geom.Orbit { return &s.app.camera }

// Redraw asks for a new frame.
func (s Stage) Redraw() { s.app.dirty = true }

// Work runs long work with the stage's lab, in the background, and then calls then where a presenter may act.
// The work reports its progress, and ends there if the slide has changed.
func (s Stage) Work(work func(l *lab.Lab, report func(done, total int)) error, then func(error)) {
	a := s.app
	task := func(w *worker.Work) error {
		w.Lab().Progress = func(string, int, int) { w.CheckStopped() }
		return work(w.Lab(), func(done, total int) { w.Report("measuring", done, total) })
	}
	a.studio.Do(task, func(err error) {
		a.inbox.post(func() {
			cmp.Or(a.front, a).dirty = true
			then(err)
		})
	})
}

// Progress is how far the work has got, from 0 to 1.
func (s Stage) Progress() float64 { return s.app.pictures.busy.Share }

// Problem is the error on show, or "".
func (s Stage) Problem() string { return s.app.problem }

// SetProblem shows an error over the page that is being drawn.
func (s Stage) SetProblem(err error) { s.app.problem = err.Error() }

// Frame paints a frame of an offscreen stage, with the figures that are known.
func (s Stage) Frame(size image.Point) (*image.RGBA, error) {
	return s.app.context.Compose(s.app.drawAtPace(size, worker.Still))
}

// MeasuredFrame is Frame, with error and cracks measured.
func (s Stage) MeasuredFrame(size image.Point) (*image.RGBA, error) {
	return s.app.context.Compose(s.app.drawAtPace(size, worker.Measured))
}
