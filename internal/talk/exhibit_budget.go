package talk

import (
	"errors"
	"fmt"
	"image"

	"tesslab/internal/figure/canvas"
	"tesslab/internal/interrupt"
	"tesslab/internal/lab"
	"tesslab/internal/viewer"
	"tesslab/scenes"
)

// budgetExhibit charts a sweep of every method.
type budgetExhibit struct {
	measuring *measuring
	chart     *image.RGBA
	chartRoom image.Point // the size that the chart was drawn for
}

// measuring outlives its chapter, if the speaker moves on.
type measuring struct{ sweep *lab.Sweep }

func (e *budgetExhibit) draw(stage viewer.Stage, page *viewer.Page, scene *scenes.Scene, budget lab.Budget) {
	if e.measuring == nil {
		e.measuring = measure(stage, scene, budget)
	}
	sweep := e.measuring.sweep
	if sweep == nil {
		style := canvas.Style{Size: page.Px(28), Colour: canvas.Muted}
		page.Text(page.Area, canvas.Centre, style, fmt.Sprintf("measuring: %.0f%%", 100*stage.Progress()))
		return
	}

	room := page.Area.Size()
	if e.chart == nil || e.chartRoom != room {
		e.chart = sweep.HallChart(budget).Image(room)
		e.chartRoom = room
	}
	page.Clip(page.Area).Blit(page.Area.Min, e.chart)
}

func measure(stage viewer.Stage, scene *scenes.Scene, budget lab.Budget) *measuring {
	m := new(measuring)
	var sweep *lab.Sweep
	stage.Work(func(l *lab.Lab, report func(done, total int)) (err error) {
		sweep, err = l.Sweep(scene, lab.LookAt(scene, scene.Size), budget, report)
		return err
	}, func(err error) {
		m.sweep = sweep
		if err != nil && !errors.Is(err, interrupt.ErrStopped) {
			stage.SetProblem(err)
		}
	})
	return m
}
