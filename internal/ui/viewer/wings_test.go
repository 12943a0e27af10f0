package viewer

import (
	"image"
	"io"
	"testing"
	"time"

	"tesslab/gpu"
	"tesslab/internal/lab"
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

func (p *barePresenter) Advance(Stage, time.Time) time.Duration { return Idle }

func (p *barePresenter) Draw(stage Stage, page *Page) {
	p.pictures = stage.DrawPictures([]image.Rectangle{page.Area})
}

func TestARehearsedSlideIsWholeInItsFirstFrame(t *testing.T) {
	t.Setenv("DISPLAY", xvfbtest.Start(t))
	patchCounts := []int{1, 16, 44, 42}
	var slides []*Slide
	for _, name := range []string{"patch", "torus", "teapot", "pebble"} {
		slides = append(slides, &Slide{
			Scene:   must.Get(scenes.Load(name, scenes.Options{})),
			Methods: []lab.Method{must.Get(lab.ParseMethod("bezier:level=2"))},
		})
	}
	cue := func(slide int) Cue { return Cue{Slide: slides[slide], Draw: new(barePresenter).Draw} }

	presenter := new(barePresenter)
	a := newApp(Config{Size: small, Output: io.Discard})
	a.presenter = presenter
	stage := Stage{a}
	must.Do(a.inWindow(wingCount, func(window *gpu.Window) {
		// A speaker who jumps about leaves work unfinished in every studio.
		random := testshapes.Random(1)
		for range 40 {
			order := random.Perm(len(slides))
			stage.Show(slides[order[0]])
			a.tick(window)
			stage.Rehearse(cue(order[1]), cue(order[2]), cue(order[3]))
			time.Sleep(time.Duration(random.IntN(20)) * time.Millisecond)
		}

		stage.Show(slides[0])
		for next := 1; next < len(slides); next++ {
			stage.Rehearse(cue(next))
			a.runUntil(window, a.wingOf(slides[next]).isMeasured)
			stage.Show(slides[next])
			a.draw(small)
			got := presenter.pictures
			if len(got) != 1 || got[0].Measures == nil || got[0].Result.Patches != patchCounts[next] {
				t.Errorf("slide %d begins with %+v", next, got)
			}
		}
	}))
}
