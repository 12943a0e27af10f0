package talk

import (
	"image"
	"io"
	"time"

	"tesslab/internal/viewer"
)

const (
	moveInterval = 10 * time.Millisecond
	// maxStepSeconds keeps a slow frame from skipping the move.
	maxStepSeconds = 0.2
)

// player is where a talk has got to. It is the viewer's Presenter.
type player struct {
	chapters []chapter
	index    int
	elapsed  float64   // seconds into the chapter
	lastTick time.Time // zero while the clock is stopped

	paused     bool
	autoplay   bool
	handedOver bool // the speaker has the camera

	// What this chapter has measured, if its layout is one of these.
	splits splitsExhibit
	budget budgetExhibit
}

// Present shows the talk in a window.
func (t *Talk) Present(size image.Point, autoplay bool, output io.Writer) error {
	return viewer.Present(&player{chapters: t.chapters, autoplay: autoplay}, size, output)
}

func (p *player) Start(stage viewer.Stage) { p.show(stage, 0) }

func (p *player) Keys() []viewer.Key {
	return []viewer.Key{
		{Name: "Right", Help: "next chapter", Do: p.next},
		{Name: "Left", Help: "previous chapter", Do: p.previous},
		{Name: "R", Help: "play this chapter again", Do: p.replay},
		{Name: "Space", Help: "pause", Do: func(viewer.Stage) { p.paused = !p.paused }},
		{Name: "A", Help: "autoplay", Do: func(viewer.Stage) { p.autoplay = !p.autoplay }},
	}
}

func (p *player) next(stage viewer.Stage)     { p.show(stage, min(p.index+1, len(p.chapters)-1)) }
func (p *player) previous(stage viewer.Stage) { p.show(stage, max(p.index-1, 0)) }
func (p *player) replay(stage viewer.Stage)   { p.show(stage, p.index) }

func (p *player) HandOver() {
	p.handedOver = true
	p.autoplay = false
}

func (p *player) chapter() *chapter { return &p.chapters[p.index] }

// show starts a chapter afresh.
func (p *player) show(stage viewer.Stage, index int) {
	*p = player{chapters: p.chapters, index: index, autoplay: p.autoplay}
	stage.Show(p.chapter().slide)
	p.seek(stage, 0)
}

// progress is how much of the chapter's move is done, from 0 to 1.
func (p *player) progress() float64 { return min(p.elapsed/p.chapter().Move, 1) }

func (p *player) seek(stage viewer.Stage, elapsed float64) {
	p.elapsed = elapsed
	stage.Redraw()
	if p.handedOver {
		return
	}

	c := p.chapter()
	t := p.progress()
	camera := stage.Camera()
	camera.Yaw = smoothstep(c.start.Yaw, c.end.Yaw, t)
	camera.Pitch = smoothstep(c.start.Pitch, c.end.Pitch, t)
	camera.Distance = smoothstep(c.start.Distance, c.end.Distance, t)
}

func smoothstep(from, to, t float64) float64 { return from + (to-from)*t*t*(3-2*t) }

func (p *player) Advance(stage viewer.Stage, now time.Time) time.Duration {
	moving := p.progress() < 1
	if p.paused || !moving && !p.autoplay {
		p.lastTick = time.Time{}
		return viewer.Idle
	}

	passed := 0.0
	if !p.lastTick.IsZero() {
		passed = now.Sub(p.lastTick).Seconds()
	}
	p.lastTick = now
	if moving {
		p.seek(stage, p.elapsed+min(passed, maxStepSeconds))
		return moveInterval
	}

	p.elapsed += passed
	remaining := p.chapter().Move + p.chapter().Hold - p.elapsed
	if remaining <= 0 {
		p.show(stage, (p.index+1)%len(p.chapters))
		return 0
	}
	return time.Duration(remaining * float64(time.Second))
}
