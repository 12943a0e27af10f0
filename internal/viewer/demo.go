package viewer

import (
	"fmt"
	"image"
	"io"
	"slices"
	"time"

	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
)

// demo is where a talk has got to.
type demo struct {
	*Talk
	exhibits
	index    int
	elapsed  float64 // seconds into the chapter
	lastTick time.Time

	paused, autoplay bool
	handedOver       bool // the speaker has the camera
}

var demoActions = []action{
	command("Right", "", "next chapter", func(a *app) { a.demo.show(a, min(a.demo.index+1, len(a.demo.slides)-1)) }),
	command("Left", "", "previous chapter", func(a *app) { a.demo.show(a, max(a.demo.index-1, 0)) }),
	command("R", "", "play this chapter again", func(a *app) { a.demo.show(a, a.demo.index) }),
	toggle("Space", "", "pause", func(a *app) *bool { return &a.demo.paused }),
	toggle("A", "", "autoplay", func(a *app) *bool { return &a.demo.autoplay }),
}

// Present shows the talk in a window.
func (t *Talk) Present(size image.Point, autoplay bool, output io.Writer) error {
	return inWindow(Config{Size: size, Output: output}, func(a *app) error {
		a.demo = &demo{Talk: t, autoplay: autoplay}
		a.demo.show(a, 0)
		return nil
	})
}

func (d *demo) slide() *slide { return &d.slides[d.index] }
func (d *demo) handOver()     { d.handedOver, d.autoplay = true, false }

func (d *demo) show(a *app, index int) {
	d.index, d.handedOver, d.paused, d.lastTick, d.exhibits = index, false, false, time.Time{}, exhibits{}
	s := d.slide()
	a.scene, a.camera, a.methods, a.settings, a.problem, a.screens = s.scene, s.scene.Camera, s.methods, s.settings, "", nil
	a.shots.results, a.shots.key = nil, shotKey{}
	if s.Layout == "splits" || s.Layout == "cycles" {
		a.layout = "row"
	}
	d.seek(a, 0)
}

// progress is how much of the chapter's move is done.
func (d *demo) progress() float64 { return min(d.elapsed/d.slide().Move, 1) }

func (d *demo) seek(a *app, elapsed float64) {
	d.elapsed, a.dirty = elapsed, true
	if s, t := d.slide(), d.progress(); !d.handedOver {
		at := func(i int) float64 { return s.From[i] + (s.To[i]-s.From[i])*t*t*(3-2*t) }
		a.camera.Yaw, a.camera.Pitch, a.camera.Distance = at(0), at(1), at(2)
	}
}

// advance follows the clock, and returns how long nothing will change.
func (d *demo) advance(a *app) time.Duration {
	s, moving, passed := d.slide(), d.progress() < 1, a.now.Sub(d.lastTick).Seconds()
	if d.lastTick.IsZero() || d.paused {
		passed = 0
	}
	if d.lastTick = a.now; d.paused || !moving && !d.autoplay {
		d.lastTick = time.Time{}
		return time.Hour
	}
	if moving {
		d.seek(a, d.elapsed+min(passed, 0.2)) // a slow frame must not skip the move
		return time.Second / 100
	}
	if d.elapsed += passed; d.elapsed >= s.Move+s.Hold {
		d.show(a, (d.index+1)%len(d.slides))
		return 0
	}
	return time.Duration((s.Move + s.Hold - d.elapsed) * float64(time.Second))
}

func (d *demo) draw(a *app) {
	s, px, c := d.slide(), a.scale.Px, a.frame
	c.Text(canvas.CutTop(&a.stage, px(72)).Inset(px(14)), canvas.Centre, canvas.Style{Weight: canvas.Bold, Size: px(38), Colour: canvas.Ink}, s.Title)
	footer := canvas.CutBottom(&a.stage, px(26)).Inset(px(5))
	state := fmt.Sprintf("%d / %d", d.index+1, len(d.slides))
	if d.paused {
		state = "paused · " + state
	} else if d.autoplay {
		state = "autoplay · " + state
	}
	small := canvas.Style{Size: px(13), Colour: canvas.Muted}
	c.Text(footer, canvas.Right, small, state)
	if a.notice == "" && (s.Layout == "budget" || s.Layout == "grid" || slices.ContainsFunc(a.methods, func(m lab.Method) bool { return m.Name == "n64" })) {
		c.Text(footer, canvas.Left, small, lab.CycleCaveat)
	}
	c.Text(footer, canvas.Left, small, a.notice)

	caption := canvas.Style{Size: px(23), Colour: canvas.Ink}
	width := a.stage.Dx() - px(120)
	area := canvas.CutBottom(&a.stage, caption.Height()*len(caption.Wrap(s.Caption, width))+px(6))
	area.Min.X, area.Max.X = area.Min.X+px(60), area.Min.X+px(60)+width
	c.Paragraph(area, canvas.Centre, caption, s.Caption)
	switch s.Layout {
	case "splits":
		d.drawSplits(a)
	case "budget":
		d.drawBudget(a)
	case "cycles":
		d.drawCycles(a)
	default:
		a.drawPanes(a.scale * 1.25)
	}
}
