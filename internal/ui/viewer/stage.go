package viewer

import (
	"context"
	"image"
	"time"

	"tesslab/gpu"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/ui/worker"
	"tesslab/scenes"
)

// eventLoop is what all the stages of one window share.
type eventLoop struct {
	ctx      context.Context // Cancelling it ends all work.
	inbox    *inbox
	gl       *gpu.Context // The context that frames are painted in.
	renderer string
	now      time.Time
	dirty    bool // the frame must be drawn again
	saving   int  // The number of screenshots that are being saved.
}

func newEventLoop(ctx context.Context) *eventLoop {
	return &eventLoop{ctx: ctx, inbox: new(inbox), dirty: true}
}

func (l *eventLoop) paintIn(gl *gpu.Context) {
	l.gl = gl
	l.renderer = gl.Driver().Renderer
}

// Stage shows a scene under some methods: it holds the view, asks a worker for its pictures, and lays them out.
// It knows nothing of input or files.
type Stage struct {
	*eventLoop
	viewState
	drawing
	pictures *pictures

	windowSize image.Point // The requested size, which decides the default methods' levels.
	isHidden   bool        // it is never painted, so its changes need no new frame
	isProbing  bool        // the geometry under each pixel is wanted
	isDragged  bool        // the user is dragging something, so speed comes first

	notice              string
	problem             string
	problemIsInPictures bool // The problem came from the worker, so the next good pictures clear it.
	// onPictures is called when the latest request's pictures arrive, or with nil if the request fails.
	onPictures func(*worker.Pictures)

	// These are unset outside a talk.
	presenter    Presenter
	slide        *Slide
	slideIsDrawn bool
	prefetchers  []*Stage
}

func newStage(loop *eventLoop, windowSize image.Point) *Stage {
	s := &Stage{
		eventLoop:  loop,
		viewState:  viewState{Settings: Settings{Layout: LayoutSide}, wipe: defaultWipe},
		windowSize: windowSize,
		onPictures: func(*worker.Pictures) {},
	}
	s.pictures = &pictures{inbox: loop.inbox, stage: s}
	return s
}

// newHiddenStage returns a stage for the same window that is laid out and never painted there.
func (s *Stage) newHiddenStage() *Stage {
	hidden := newStage(s.eventLoop, s.windowSize)
	hidden.isHidden = true
	return hidden
}

// workIn makes a stage with no window do its work synchronously, in a lab's GL context.
func (s *Stage) workIn(l *lab.Lab) error {
	gl, err := l.GL()
	if err != nil {
		return err
	}
	s.paintIn(gl)
	s.pictures.worker = worker.Inline(s.ctx, l, s.pictures)
	return nil
}

// composeAt lays out a frame, waits for its pictures, and paints it. workIn must have been called.
func (s *Stage) composeAt(quality worker.Quality, draw func() *canvas.List) (*image.RGBA, error) {
	draw()
	s.ask(quality)
	s.inbox.deliver()
	if err := s.ctx.Err(); err != nil {
		return nil, err
	}
	return s.gl.Compose(draw())
}

// Redraw asks for a new frame.
func (s *Stage) Redraw() { s.dirty = s.dirty || !s.isHidden }

// report asks for a new frame, with the error on it if there is one.
func (s *Stage) report(err error) {
	s.Redraw()
	if err != nil {
		s.problem = err.Error()
		s.problemIsInPictures = false
	}
}

func (s *Stage) beginFrame(size image.Point) (list *canvas.List) {
	s.drawing, list = newDrawing(size)
	s.pictures.wanted = nil
	return list
}

// drawAlone lays out the slide, or else the panes and their summary, with no controls.
func (s *Stage) drawAlone(size image.Point) *canvas.List {
	list := s.beginFrame(size)
	if s.presenter != nil {
		s.drawSlide()
	} else {
		status := canvas.CutBottom(&s.paneArea, s.scale.Px(statusHeight)).Inset(s.scale.Px(statusMargin))
		s.drawPanes(s.scale)
		text, colour := s.summary()
		s.frame.Text(status, canvas.Centre, s.smallStyle(colour), text)
	}
	if s.problem != "" {
		s.drawProblem(s.problem)
	}
	return list
}

// designPanePixels is about the pixels in each of three panes, in a window of DesignSize.
const designPanePixels = 200_000

// defaultMethods returns the methods that a scene names, or else ones that suit its model and the window.
func (s *Stage) defaultMethods(scene *scenes.Scene) (methods [sideCount]string) {
	window := s.windowSize
	pixels := designPanePixels * window.X * window.Y / DesignSize.X / DesignSize.Y
	methods[sideA], methods[sideB] = lab.MethodsForPixels(scene, pixels)
	return methods
}

// isDefault reports whether neither the user nor the scene has chosen a side's method.
func (s *Stage) isDefault(side int) bool {
	unnamed := *s.scene
	unnamed.A, unnamed.B = "", ""
	return s.methods[side].String() == s.defaultMethods(&unnamed)[side]
}
