package viewer

import (
	"image"
	"slices"
	"time"

	"tesslab/geom"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/ui/worker"
)

// restTime is how long the view must be still before it is made exact and measured, which is costly.
const restTime = 180 * time.Millisecond

// pictures is what the frame wants, what the studio has been asked for, and the last that it has made.
type pictures struct {
	size    image.Point     // of a pane's
	wanted  *worker.Request // nil if the frame has no panes
	asked   *worker.Request
	movedAt time.Time
	shown   *worker.Pictures
	busy    worker.Progress
	news    string // to be said once the pictures have come
}

func (a *app) view() geom.View {
	return a.camera.View(a.scene.Model.Bounds, a.scene.Up, a.pictures.size.X, a.pictures.size.Y)
}

// shownMethods is the chosen methods, or in the grid all, with the options that the user has given those.
func (a *app) shownMethods() []lab.Method {
	if a.Layout != LayoutGrid {
		return slices.Clone(a.methods)
	}
	var all []lab.Method
	for _, definition := range lab.Methods {
		method := lab.FitToPixels(lab.Method{Definition: definition}, a.scene, designPanePixels/2)
		chosen := slices.IndexFunc(a.methods, func(m lab.Method) bool { return m.Definition == definition })
		if chosen >= 0 && (a.presenter != nil || method.Reduction() == 0 || !a.isDefault(chosen)) {
			method = a.methods[chosen]
		}
		all = append(all, method)
	}
	return all
}

// want notes the pictures that the frame has room for.
func (a *app) want(size image.Point) {
	a.pictures.size = size
	request := &worker.Request{
		Subject: worker.Subject{
			Scene:      a.scene,
			Camera:     a.camera,
			Size:       size,
			Show:       a.Show,
			Wireframe:  a.Wireframe,
			ControlNet: a.ControlNet,
			Cracks:     a.Cracks,
			FrozenLOD:  a.frozenLOD,
			Pick:       a.pick,
			LineScale:  float64(a.scale),
			Probed:     a.showProbe,
			Lenient:    a.Layout == LayoutGrid,
		},
		Methods: a.shownMethods(),
		Hurried: a.pointer.dragging != notDragging,
	}
	if a.slide != nil {
		request.EveryFrame = true
		request.Whole = a.slide.AlwaysMeasured
		request.CracksOnly = a.slide.CracksOnly
		if a.slide.InSlidePixels {
			request.LODSize = a.inSlidePixels(size)
		}
	}
	if a.Layout == LayoutSide || a.Layout == LayoutHeat {
		request.Heat = a.Heat
		request.HeatLimit = a.heatLimit
	}
	a.pictures.wanted = request
}

// askWhenDue keeps the studio up with the frame, and returns how long it can be left.
func (a *app) askWhenDue() time.Duration {
	p := &a.pictures
	if p.wanted == nil {
		return Idle
	}
	if p.asked != nil && !p.wanted.SameAs(p.asked) {
		isSameModel := p.wanted.Scene.Model.Bounds == p.asked.Scene.Model.Bounds
		hasMoved := p.wanted.Camera != p.asked.Camera || p.wanted.Size != p.asked.Size
		if p.wanted.Hurried || isSameModel && hasMoved {
			p.movedAt = a.now
		}
	}
	if wait := p.movedAt.Add(restTime).Sub(a.now); wait > 0 {
		a.ask(worker.Moving)
		return wait
	}
	a.ask(worker.Measured)
	return Idle
}

func (a *app) ask(pace worker.Pace) {
	p := &a.pictures
	if p.wanted != nil && p.wanted.Whole {
		pace = worker.Measured
	}
	if p.wanted == nil || p.asked != nil && p.wanted.SameAs(p.asked) && p.asked.Pace >= pace {
		return
	}
	p.asked = new(*p.wanted)
	p.asked.Pace = pace
	a.studio.Want(*p.asked)
}

// drawAtPace waits for a frame's pictures. It is for an app whose studio is inline.
func (a *app) drawAtPace(size image.Point, pace worker.Pace) *canvas.List {
	a.draw(size)
	a.ask(pace)
	a.inbox.deliver()
	return a.draw(size)
}

// studioListener passes what the studio says to the event loop.
type studioListener struct {
	inbox *inbox
	app   *app // that has the studio now; only the event loop may look
}

func (a *app) listen() *studioListener {
	a.listener = &studioListener{inbox: a.inbox, app: a}
	return a.listener
}

func (l *studioListener) Show(made *worker.Pictures) { l.inbox.post(func() { l.app.accept(made) }) }

func (l *studioListener) Fail(request worker.Request, err error) {
	l.inbox.post(func() { l.app.acceptFailure(&request, err) })
}

func (l *studioListener) Busy(progress worker.Progress) {
	l.inbox.post(func() {
		l.app.pictures.busy = progress
		l.app.dirty = true
	})
}

func (a *app) accept(made *worker.Pictures) {
	p := &a.pictures
	isOfAnEarlierSlide := a.slide != nil && (p.asked == nil || made.Scene != p.asked.Scene ||
		len(made.Methods) != len(p.asked.Methods))
	if isOfAnEarlierSlide {
		made.Release(a.context)
		return
	}
	p.shown.Release(a.context)
	p.shown = made
	a.dirty = true
	if made.Coarse || p.asked == nil || !made.SameAs(p.asked) {
		return
	}

	a.watch(made.Files)
	if a.problemIsInPictures {
		a.problem = ""
		a.problemIsInPictures = false
	}
	if p.news != "" {
		a.notice = p.news
		p.news = ""
	}
}

// acceptFailure leaves the last good pictures on show.
func (a *app) acceptFailure(request *worker.Request, err error) {
	if p := &a.pictures; p.asked != nil && request.SameAs(p.asked) {
		a.report(err)
		a.problemIsInPictures = true
		p.news = ""
		a.watch(append(a.namedFiles(), a.watched...)) // so that mending the file is seen
	}
}

// current returns the pictures on show if they are still and of this very view, and else nil.
func (p *pictures) current() *worker.Pictures {
	if p.shown == nil || p.wanted == nil || p.shown.Reached < worker.Still || !p.shown.SameAs(p.wanted) {
		return nil
	}
	return p.shown
}
