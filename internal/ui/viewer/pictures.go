package viewer

import (
	"image"
	"slices"
	"time"

	"tesslab/geom"
	"tesslab/internal/lab"
	"tesslab/internal/ui/worker"
)

// restTime is how long the view must be still before it is made exact and measured, which is costly.
const restTime = 180 * time.Millisecond

// pictures connects a stage to its worker: it holds the requests sent and the results received.
type pictures struct {
	worker *worker.Worker
	inbox  *inbox
	stage  *Stage // The current owner. Only the event loop may use this field.
	pictureState
}

// pictureState is what the frame wants, what the worker has been asked for, and the last that it has made.
type pictureState struct {
	size          image.Point     // The size of each pane's picture.
	wanted        *worker.Request // nil if the frame has no panes
	asked         *worker.Request
	movedAt       time.Time
	shown         *worker.Pictures
	busy          worker.Progress
	pendingNotice string // A notice to show when the pictures arrive.
}

func (s *Stage) view() geom.View {
	return s.camera.View(s.scene.Model.Bounds, s.scene.Up, s.pictures.size.X, s.pictures.size.Y)
}

// shownMethods returns the methods to draw: the chosen ones or, in the grid, all. Chosen methods keep their options.
func (s *Stage) shownMethods() []lab.Method {
	if s.Layout != LayoutGrid {
		return slices.Clone(s.methods)
	}
	var all []lab.Method
	for _, definition := range lab.Methods {
		method := lab.FitToPixels(lab.Method{Definition: definition}, s.scene, designPanePixels/2)
		chosen := slices.IndexFunc(s.methods, func(m lab.Method) bool { return m.Definition == definition })
		if chosen >= 0 && (s.slide != nil || method.Reduction() == 0 || !s.isDefault(chosen)) {
			method = s.methods[chosen]
		}
		all = append(all, method)
	}
	return all
}

// want records the request for the pictures that this frame needs, at a size. ask sends it to the worker.
func (s *Stage) want(size image.Point) {
	s.pictures.size = size
	request := &worker.Request{
		Params: worker.Params{
			Scene:         s.scene,
			Camera:        s.camera,
			Size:          size,
			Show:          s.Show,
			Wireframe:     s.Wireframe,
			ControlNet:    s.ControlNet,
			Cracks:        s.Cracks,
			FrozenLOD:     s.frozenLOD,
			Pick:          s.pick,
			LineScale:     float64(s.scale),
			Probed:        s.isProbing,
			IsolateErrors: s.Layout == LayoutGrid,
		},
		Methods:    s.shownMethods(),
		AllowDraft: s.isDragged,
	}
	if s.slide != nil {
		request.EveryFrame = true
		request.FinalOnly = s.slide.AlwaysMeasured
		request.CracksOnly = s.slide.CracksOnly
		if s.slide.InSlidePixels {
			request.LODSize = s.inSlidePixels(size)
		}
	}
	if s.Layout == LayoutSide || s.Layout == LayoutHeat {
		request.Heat = s.Heat
		request.HeatLimit = s.heatLimit
	}
	s.pictures.wanted = request
}

// askWhenDue asks the worker for quick pictures while the view moves, and for measured ones once it rests. It returns
// the time until it must be called again.
func (s *Stage) askWhenDue() time.Duration {
	p := s.pictures
	if p.wanted == nil {
		return Idle
	}
	if p.asked != nil && !p.wanted.SameAs(p.asked) {
		isSameModel := p.wanted.Scene.Model.Bounds == p.asked.Scene.Model.Bounds
		hasMoved := p.wanted.Camera != p.asked.Camera || p.wanted.Size != p.asked.Size
		if p.wanted.AllowDraft || isSameModel && hasMoved {
			p.movedAt = s.now
		}
	}
	if wait := p.movedAt.Add(restTime).Sub(s.now); wait > 0 {
		s.ask(worker.Moving)
		return wait
	}
	s.ask(worker.Measured)
	return Idle
}

func (s *Stage) ask(quality worker.Quality) {
	p := s.pictures
	if p.wanted != nil && p.wanted.FinalOnly {
		quality = worker.Measured
	}
	if p.wanted == nil || p.asked != nil && p.wanted.SameAs(p.asked) && p.asked.Quality >= quality {
		return
	}
	p.asked = new(*p.wanted)
	p.asked.Quality = quality
	s.pictures.worker.Want(*p.asked)
}

// Show, Fail and Busy are the worker's Listener. They pass what it says to the event loop.
func (p *pictures) Show(made *worker.Pictures) { p.inbox.post(func() { p.stage.accept(made) }) }

func (p *pictures) Fail(request worker.Request, err error) {
	p.inbox.post(func() { p.stage.acceptFailure(&request, err) })
}

func (p *pictures) Busy(progress worker.Progress) {
	p.inbox.post(func() {
		p.busy = progress
		p.stage.Redraw()
	})
}

// clear forgets all that was wanted and made.
func (p *pictures) clear() {
	p.shown.Release(p.stage.gl)
	p.pictureState = pictureState{}
}

func (s *Stage) accept(made *worker.Pictures) {
	p := s.pictures
	isOfAnEarlierSlide := s.slide != nil && (p.asked == nil || made.Scene != p.asked.Scene ||
		len(made.Methods) != len(p.asked.Methods))
	if isOfAnEarlierSlide {
		made.Release(s.gl)
		return
	}
	p.shown.Release(s.gl)
	p.shown = made
	s.Redraw()
	if made.IsPreview || p.asked == nil || !made.SameAs(p.asked) {
		return
	}

	s.onPictures(made)
	if s.problemIsInPictures {
		s.problem = ""
		s.problemIsInPictures = false
	}
	if p.pendingNotice != "" {
		s.notice = p.pendingNotice
		p.pendingNotice = ""
	}
}

// acceptFailure leaves the last good pictures on show.
func (s *Stage) acceptFailure(request *worker.Request, err error) {
	if p := s.pictures; p.asked != nil && request.SameAs(p.asked) {
		s.report(err)
		s.problemIsInPictures = true
		p.pendingNotice = ""
		s.onPictures(nil)
	}
}

// current returns the pictures on show if they are still and of this very view, and else nil.
func (p *pictures) current() *worker.Pictures {
	if p.shown == nil || p.wanted == nil || p.shown.Reached < worker.Still || !p.shown.SameAs(p.wanted) {
		return nil
	}
	return p.shown
}
