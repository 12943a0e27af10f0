package viewer

import (
	"slices"

	"tesslab/internal/ui/worker"
)

// wingCount is enough for the next slide and the one before.
const wingCount = 2

// Cue is a slide that may be shown soon, and how to draw its first frame.
type Cue struct {
	Slide *Slide
	Draw  func(Stage, *Page)
}

// A wing is an app that is never painted. It has a studio of its own, as a lab keeps one model and a context its own
// programs. When its slide is shown, it changes places with the app in front.
func (a *app) newWing() *app {
	wing := newApp(a.config)
	wing.front = a
	wing.inbox = a.inbox
	wing.useContext(a.context)
	return wing
}

// Rehearse makes the first pictures of some slides in the background, so that Show has them at once.
// The likeliest come first. An offscreen stage does nothing.
func (s Stage) Rehearse(cues ...Cue) {
	a := s.app
	cues = cues[:min(len(cues), len(a.wings))]
	isSpare := func(wing *app) bool {
		return !slices.ContainsFunc(cues, func(cue Cue) bool { return cue.Slide == wing.slide })
	}
	for _, cue := range cues {
		wing := a.wingOf(cue.Slide)
		if wing == nil {
			wing = a.wings[slices.IndexFunc(a.wings, isSpare)]
		}
		Stage{wing}.Show(cue.Slide)
		wing.beginFrame(a.frame.Rect.Size())
		cue.Draw(Stage{wing}, wing.newPage())
		wing.ask(worker.Measured)
	}
}

func (a *app) wingOf(slide *Slide) *app {
	if i := slices.IndexFunc(a.wings, func(wing *app) bool { return wing.slide == slide }); i >= 0 {
		return a.wings[i]
	}
	return nil
}

// changePlaces swaps two apps' studios, and all that those have made.
func (a *app) changePlaces(wing *app) {
	a.slide, wing.slide = wing.slide, a.slide
	a.pictures, wing.pictures = wing.pictures, a.pictures
	a.studio, wing.studio = wing.studio, a.studio
	a.listener, wing.listener = wing.listener, a.listener
	a.listener.app = a
	wing.listener.app = wing

	// A rehearsal's failure went unseen, so that work is asked for again.
	if wing.problem != "" {
		a.pictures.asked = nil
	}
}
