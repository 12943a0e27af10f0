package talk

import (
	"context"
	"fmt"
	"image"
	"io"
	"slices"
	"strings"
	"time"

	"tesslab/internal/ui/viewer"
)

const (
	moveInterval = 10 * time.Millisecond
	// maxStepSeconds keeps a slow frame from skipping the move.
	maxStepSeconds = 0.2
)

// player plays a talk: it tracks the current chapter and its clock. It is the viewer's Presenter.
type player struct {
	chapters []*chapter
	notes    io.Writer
	autoplay bool

	index         int
	elapsed       float64   // seconds into the chapter
	lastTick      time.Time // zero while the clock is stopped
	paused        bool
	handedOver    bool        // the speaker has the camera
	prefetchedFor image.Point // The frame size at which the next chapters were prefetched.
}

// Present shows the talk in a window. The speaker's notes go to output.
func (t *Talk) Present(ctx context.Context, size image.Point, autoplay bool, output io.Writer) error {
	p := &player{chapters: t.chapters, notes: output, autoplay: autoplay, index: t.first}
	return viewer.Present(ctx, p, size, output)
}

func (p *player) Start(stage *viewer.Stage) { p.goTo(stage, p.index) }

func (p *player) Keys() []viewer.Key {
	return []viewer.Key{
		{Name: "Right", Help: "next chapter", Do: p.next},
		{Name: "Left", Help: "previous chapter", Do: p.previous},
		{Name: "R", Help: "play this chapter again", Do: p.replay},
		{Name: "Space", Help: "pause", Do: func(*viewer.Stage) { p.paused = !p.paused }},
		{Name: "A", Help: "autoplay", Do: func(*viewer.Stage) { p.autoplay = !p.autoplay }},
	}
}

func (p *player) next(stage *viewer.Stage)     { p.goTo(stage, min(p.index+1, len(p.chapters)-1)) }
func (p *player) previous(stage *viewer.Stage) { p.goTo(stage, max(p.index-1, 0)) }
func (p *player) replay(stage *viewer.Stage)   { p.show(stage, p.index) }

func (p *player) HandOver() {
	p.handedOver = true
	p.autoplay = false
}

func (p *player) chapter() *chapter { return p.chapters[p.index] }

// goTo shows a chapter and prints its speaker's notes.
func (p *player) goTo(stage *viewer.Stage, index int) {
	p.show(stage, index)
	if c := p.chapter(); c.Notes != "" && p.notes != nil {
		fmt.Fprintf(p.notes, "\n%d. %s\n%s\n", index+1, c.Title, strings.TrimSpace(c.Notes))
	}
}

// show starts a chapter afresh.
func (p *player) show(stage *viewer.Stage, index int) {
	*p = player{chapters: p.chapters, notes: p.notes, autoplay: p.autoplay, index: index}
	stage.ShowSlide(&p.chapter().slide)
	p.seek(stage, 0)
}

// progress is how much of the chapter's move is done, from 0 to 1.
func (p *player) progress() float64 { return min(p.elapsed/p.chapter().Move, 1) }

func (p *player) seek(stage *viewer.Stage, elapsed float64) {
	p.elapsed = elapsed
	c := p.chapter()
	t := p.progress()
	if c.Layout == layoutSplits {
		stage.Redraw()
	}
	if c.Glide != nil {
		for i, method := range c.slide.Methods {
			// Both ends have been checked. A value that rounds past one is left out.
			if glided, err := c.Glide.at(method, t); err == nil {
				stage.SetMethod(i, glided)
			}
		}
	}
	if p.handedOver {
		return
	}

	camera := stage.Camera()
	camera.Yaw = smoothstep(c.start.Yaw, c.end.Yaw, t)
	camera.Pitch = smoothstep(c.start.Pitch, c.end.Pitch, t)
	camera.Distance = smoothstep(c.start.Distance, c.end.Distance, t)
}

func smoothstep(from, to, t float64) float64 { return from + (to-from)*t*t*(3-2*t) }

// upcoming returns the chapters to prefetch, most urgent first. A budget sweep takes seconds, so it is begun early.
func (p *player) upcoming() []int {
	count := len(p.chapters)
	indices := []int{(p.index + 1) % count}
	isPending := func(c *chapter) bool { return c.Layout == layoutBudget && c.budget.isPending() }
	for _, index := range []int{slices.IndexFunc(p.chapters, isPending), p.index - 1} {
		if index >= 0 && !slices.Contains(indices, index) {
			indices = append(indices, index)
		}
	}
	return slices.DeleteFunc(indices, func(index int) bool { return index == p.index })
}

func (p *player) prefetch(stage *viewer.Stage) {
	p.prefetchedFor = stage.Size()
	var slides []viewer.UpcomingSlide
	for _, index := range p.upcoming() {
		upcoming := &player{chapters: p.chapters, index: index}
		slides = append(slides, viewer.UpcomingSlide{
			Slide: &upcoming.chapter().slide,
			Draw: func(spare *viewer.Stage, page *viewer.Page) {
				upcoming.seek(spare, 0)
				upcoming.Draw(spare, page)
			},
		})
	}
	stage.Prefetch(slides...)
}

// isOnShow reports whether the audience has something to see.
func (p *player) isOnShow(stage *viewer.Stage) bool {
	c := p.chapter()
	return stage.Problem() != "" || stage.HasPictures() && (c.Layout != layoutBudget || !c.budget.isPending())
}

func (p *player) Advance(stage *viewer.Stage, now time.Time) time.Duration {
	if !p.isOnShow(stage) {
		return moveInterval
	}
	if p.prefetchedFor != stage.Size() {
		p.prefetch(stage)
	}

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
		p.goTo(stage, (p.index+1)%len(p.chapters))
		return 0
	}
	return time.Duration(remaining * float64(time.Second))
}
