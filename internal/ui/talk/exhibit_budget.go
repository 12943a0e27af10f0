package talk

import (
	"errors"
	"fmt"
	"image"

	"tesslab/internal/canvas"
	"tesslab/internal/interrupt"
	"tesslab/internal/lab"
	"tesslab/internal/ui/figure"
	"tesslab/internal/ui/viewer"
	"tesslab/scenes"
)

// budgetExhibit charts a sweep of every method, which is made once for the whole talk.
type budgetExhibit struct {
	budget lab.Budget
	scene  *scenes.Scene
	pinned []lab.Method

	isWorking bool
	sweep     *lab.Sweep
	err       error
	chart     *image.RGBA
	chartRoom image.Point // the size that the chart was drawn for
}

func (e *budgetExhibit) isPending() bool { return e.sweep == nil && e.err == nil }

func (e *budgetExhibit) draw(stage viewer.Stage, page *viewer.Page) {
	area := page.Area
	aside := cutAside(page, &area, 2*labelHeight+amountHeight+detailHeight)
	switch {
	case e.err != nil:
		stage.SetProblem(e.err)
		return
	case e.sweep == nil:
		e.measure(stage, area.Size())
		style := canvas.Style{Size: page.Px(labelSize), Colour: canvas.Muted}
		page.Text(page.Area, canvas.Centre, style, fmt.Sprintf("measuring: %.0f%%", 100*stage.Progress()))
		return
	case e.chartRoom != area.Size():
		e.chartRoom = area.Size()
		e.chart = e.sweep.HallChart(e.pinned).Image(e.chartRoom)
	}
	page.Clip(area).Blit(area.Min, e.chart)
	e.drawAnswer(page, aside)
}

// measure draws the chart in the background too, as that takes longer than a frame.
func (e *budgetExhibit) measure(stage viewer.Stage, room image.Point) {
	if e.isWorking {
		return
	}
	e.isWorking = true
	var sweep *lab.Sweep
	var chart *image.RGBA
	stage.Work(func(l *lab.Lab, report func(done, total int)) (err error) {
		sweep, err = l.Sweep(e.scene, lab.LookAt(e.scene, e.scene.Size), e.budget, report)
		if err == nil {
			chart = sweep.HallChart(e.pinned).Image(room)
		}
		return err
	}, func(err error) {
		e.isWorking = false
		if !errors.Is(err, interrupt.ErrStopped) {
			e.sweep, e.err = sweep, err
			e.chart, e.chartRoom = chart, room
		}
	})
}

func (e *budgetExhibit) drawAnswer(page *viewer.Page, area image.Rectangle) {
	winner := e.sweep.Winner()
	if winner == nil {
		style := canvas.Style{Weight: canvas.Bold, Size: page.Px(labelSize), Colour: canvas.Danger}
		page.Paragraph(area, canvas.Centre, style, e.sweep.Answer())
		return
	}
	question := "For " + figure.Number(e.budget.MaxError) + " px of error:"
	drawLabel(page, canvas.CutTop(&area, page.Px(labelHeight)), canvas.Centre, canvas.Ink, question)
	method := winner.Parsed()
	drawLabel(page, canvas.CutTop(&area, page.Px(labelHeight)), canvas.Centre, method.Colour(), method.PlainName())

	var h headline
	if second := e.sweep.RunnerUp(); second != nil {
		amount, _ := e.sweep.CostText(second)
		h.detail = "the next best needs " + amount
	}
	if !e.sweep.Ranked {
		h.detail = "with no truth, this is no ranking"
	}
	h.amount, h.unit = e.sweep.CostText(winner)
	drawHeadline(page, area, h)
}
