package talk

import (
	"fmt"
	"image"

	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/viewer"
	"tesslab/scenes"
)

// budgetExhibit charts a sweep of every method.
type budgetExhibit struct {
	sweep     *lab.Sweep
	chart     *image.RGBA
	chartRoom image.Point // the size that the chart was drawn for
}

func (e *budgetExhibit) draw(stage viewer.Stage, page *viewer.Page, scene *scenes.Scene, budget lab.Budget) {
	if e.sweep == nil && stage.Problem() == "" {
		e.measure(stage, page, scene, budget)
	}
	if e.sweep == nil {
		return
	}

	room := page.Area.Size()
	if e.chart == nil || e.chartRoom != room {
		chart := e.sweep.Chart(e.sweep.Answer(), budget)
		if scene.Model.Mesh == nil {
			chart.Note = ""
		}
		e.chart = chart.Image(room)
		e.chartRoom = room
	}
	page.Clip(page.Area).Blit(page.Area.Min, e.chart)
}

// measure runs the sweep, and shows its progress where the chart will be.
func (e *budgetExhibit) measure(stage viewer.Stage, page *viewer.Page, scene *scenes.Scene, budget lab.Budget) {
	style := canvas.Style{Size: page.Px(28), Colour: canvas.Muted}
	showProgress := func(done, total int) {
		page.Text(page.Area, canvas.Centre, style, fmt.Sprintf("measuring method %d of %d", done+1, total))
		stage.Flush()
		page.Fill(page.Area, canvas.Background)
	}

	sweep, err := stage.Lab().Sweep(scene, lab.LookAt(scene, scene.Size), budget, showProgress)
	if err != nil {
		stage.SetProblem(err)
	}
	e.sweep = sweep
}
