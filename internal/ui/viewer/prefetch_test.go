package viewer

import (
	"image"
	"io"
	"testing"
	"time"

	"tesslab/gpu"
	"tesslab/internal/lab"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/testshapes"
	"tesslab/internal/testutil/xvfbtest"
	"tesslab/scenes"
)

// barePresenter draws the slide's one picture.
type barePresenter struct {
	Presenter
	pictures []Picture
}

func (p *barePresenter) Advance(*Stage, time.Time) time.Duration { return Idle }

func (p *barePresenter) Draw(stage *Stage, page *Page) {
	p.pictures = stage.DrawPictures([]image.Rectangle{page.Area})
}

func TestAPrefetchedSlideIsWholeInItsFirstFrame(t *testing.T) {
	longtest.Skip(t)
	t.Setenv("DISPLAY", xvfbtest.Start(t))
	patchCounts := []int{1, 16, 44, 42}
	var slides []*Slide
	for _, name := range []string{"patch", "torus", "teapot", "pebble"} {
		slides = append(slides, &Slide{
			Scene:   must.Get(scenes.Load(name, scenes.Options{})),
			Methods: []lab.Method{must.Get(lab.ParseMethod("bezier:level=2"))},
		})
	}
	upcoming := func(slide int) UpcomingSlide {
		return UpcomingSlide{Slide: slides[slide], Draw: new(barePresenter).Draw}
	}

	presenter := new(barePresenter)
	a := newApp(t.Context(), Config{Size: small, Output: io.Discard})
	a.presenter = presenter
	must.Do(a.inWindow(prefetcherCount, func(window *gpu.Window) {
		// A speaker who jumps about leaves work unfinished in every worker.
		random := testshapes.Random(1)
		for range 40 {
			order := random.Perm(len(slides))
			a.ShowSlide(slides[order[0]])
			a.tick(window)
			a.Prefetch(upcoming(order[1]), upcoming(order[2]), upcoming(order[3]))
			time.Sleep(time.Duration(random.IntN(20)) * time.Millisecond)
		}

		a.ShowSlide(slides[0])
		for next := 1; next < len(slides); next++ {
			a.Prefetch(upcoming(next))
			a.runUntil(window, a.prefetcherOf(slides[next]).isMeasured)
			a.ShowSlide(slides[next])
			a.draw(small)
			got := presenter.pictures
			if len(got) != 1 || got[0].Measures == nil || got[0].Result.Patches != patchCounts[next] {
				t.Errorf("slide %d begins with %+v", next, got)
			}
		}
	}))
}
