package viewer

import (
	"image"
	"image/color"
	"io"
	"time"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/viewer/studio"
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
}

// Stage is the viewer as a presenter sees it.
type Stage struct{ app *app }

// Present gives a window to a presenter, and returns when it is closed.
func Present(presenter Presenter, size image.Point, output io.Writer) error {
	a := newApp(Config{Size: size, Output: output})
	return a.inWindow(func(window *gpu.Window) {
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

// Show replaces all that is on the stage.
func (s Stage) Show(slide Slide) {
	a := s.app
	a.viewState = viewState{
		Settings: slide.Settings,
		scene:    slide.Scene,
		camera:   slide.Scene.Camera,
		methods:  slide.Methods,
		wipe:     defaultWipe,
	}
	a.problem = ""
	a.viewports = nil
	if a.saving == 0 {
		a.studio.Stop()
	}
	a.pictures.shown.Release(a.context)
	a.pictures = pictures{}
	a.dirty = true
}

// Camera is the presenter's to move, with Redraw after.
func (s Stage) Camera() *geom.Orbit { return &s.app.camera }

// Redraw asks for a new frame.
func (s Stage) Redraw() { s.app.dirty = true }

// Work runs long work with the stage's lab, in the background, and then calls then where a presenter may act.
// The work reports its progress, and ends there if the slide has changed.
func (s Stage) Work(work func(l *lab.Lab, report func(done, total int)) error, then func(error)) {
	a := s.app
	task := func(w *studio.Work) error {
		w.Lab().Progress = func(string, int, int) { w.CheckStopped() }
		return work(w.Lab(), func(done, total int) { w.Report("measuring", done, total) })
	}
	a.studio.Do(task, func(err error) {
		a.inbox.post(func() {
			a.dirty = true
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

// DrawPanes draws the slide's methods in an area, and returns their results.
func (s Stage) DrawPanes(area image.Rectangle, scale canvas.Scale) []*lab.Result {
	s.app.paneArea = area
	s.app.drawPanes(scale)
	var results []*lab.Result
	if shown := s.app.pictures.shown; shown != nil {
		for _, pane := range shown.Panes {
			results = append(results, pane.Result)
		}
	}
	return results
}

// Accent is the colour of a pane's label.
func (s Stage) Accent(pane int) color.RGBA { return s.app.accent(pane) }

// Viewport makes an area the only picture, for the presenter to draw in through the camera.
func (s Stage) Viewport(area image.Rectangle) Viewport {
	s.app.pictures.size = area.Size()
	s.app.viewports = []Viewport{s.app.viewport(area, sideA)}
	return s.app.viewports[0]
}

// Frame paints a frame of an offscreen stage, with the figures that are known.
func (s Stage) Frame(size image.Point) (*image.RGBA, error) {
	return s.app.context.Compose(s.app.drawAtPace(size, studio.Still))
}

// MeasuredFrame is Frame, with error and cracks measured.
func (s Stage) MeasuredFrame(size image.Point) (*image.RGBA, error) {
	return s.app.context.Compose(s.app.drawAtPace(size, studio.Measured))
}
