package viewer

import (
	"image"
	"image/color"
	"io"
	"time"

	"tesslab/geom"
	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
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
	return runWindow(Config{Size: size, Output: output}, func(a *app) error {
		a.startPresenter(presenter)
		return nil
	})
}

// Offscreen gives a presenter a stage that needs no display.
func Offscreen(presenter Presenter, l *lab.Lab) Stage {
	a := newApp(l, Config{Output: io.Discard})
	a.startPresenter(presenter)
	return Stage{a}
}

func (a *app) startPresenter(presenter Presenter) {
	a.presenter = presenter
	presenter.Start(Stage{a})
}

// Show replaces all that is on the stage.
func (s Stage) Show(slide Slide) {
	a := s.app
	a.Settings = slide.Settings
	a.scene = slide.Scene
	a.camera = slide.Scene.Camera
	a.methods = slide.Methods
	a.problem = ""
	a.viewports = nil
	a.pictures.results = nil
	a.pictures.key = pictureKey{}
	a.dirty = true
}

// Camera is the presenter's to move, with Redraw after.
func (s Stage) Camera() *geom.Orbit { return &s.app.camera }

// Redraw asks for a new frame.
func (s Stage) Redraw() { s.app.dirty = true }

// Lab runs the stage's methods.
func (s Stage) Lab() *lab.Lab { return s.app.lab }

// Problem is the error on show, or "".
func (s Stage) Problem() string { return s.app.problem }

// SetProblem shows an error over the page that is being drawn.
func (s Stage) SetProblem(err error) { s.app.problem = err.Error() }

// DrawPanes draws the slide's methods in an area, and returns their results.
func (s Stage) DrawPanes(area image.Rectangle, scale canvas.Scale) []*lab.Result {
	s.app.paneArea = area
	s.app.drawPanes(scale)
	return s.app.pictures.results
}

// Accent is the colour of a pane's label.
func (s Stage) Accent(pane int) color.RGBA { return s.app.accent(pane) }

// Viewport makes an area the only picture, for the presenter to draw in through the camera.
func (s Stage) Viewport(area image.Rectangle) Viewport {
	s.app.viewports = []image.Rectangle{area}
	s.app.pictures.key.size = area.Size()
	return s.app.viewport(area)
}

// Flush shows the page as far as it is drawn, for progress in long work.
func (s Stage) Flush() { s.app.present(s.app.frame.RGBA) }

// Frame draws a frame with the figures that are known. The next call reuses the picture.
func (s Stage) Frame(size image.Point) *image.RGBA { return s.app.draw(size) }

// MeasuredFrame is Frame, but waits for error and cracks to be measured.
func (s Stage) MeasuredFrame(size image.Point) *image.RGBA { return s.app.drawMeasured(size) }
