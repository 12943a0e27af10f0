package talk

import (
	"context"
	"errors"
	"fmt"
	"image"

	"tesslab/internal/base/format"
	"tesslab/internal/budget"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/ui/figure"
	"tesslab/internal/ui/viewer"
	"tesslab/scenes"
)

// budgetSlide charts a sweep of every method, which is made once for the whole talk.
type budgetSlide struct {
	limits budget.Limits
	scene  *scenes.Scene
	pinned []lab.Method

	isWorking bool
	sweep     *budget.Sweep
	err       error
	chart     *image.RGBA
	chartSize image.Point // the size that the chart was drawn for
}

func (slide *budgetSlide) isPending() bool { return slide.sweep == nil && slide.err == nil }

func (slide *budgetSlide) draw(stage *viewer.Stage, page *viewer.Page) {
	area := page.Area
	aside := cutAside(page, &area, 2*labelHeight+amountHeight+detailHeight)
	switch {
	case slide.err != nil:
		stage.SetProblem(slide.err)
		return
	case slide.sweep == nil:
		slide.measure(stage, area.Size())
		style := canvas.Style{Size: page.Px(labelSize), Colour: canvas.Muted}
		page.Text(page.Area, canvas.Centre, style, fmt.Sprintf("measuring: %.0f%%", 100*stage.Progress()))
		return
	case slide.chartSize != area.Size():
		slide.chartSize = area.Size()
		slide.chart = figure.SlideChart(slide.sweep, slide.pinned).Image(slide.chartSize)
	}
	page.Clip(area).Blit(area.Min, slide.chart)
	slide.drawAnswer(page, aside)
}

// measure starts the sweep in the background. It draws the chart there too, as that takes longer than a frame.
func (slide *budgetSlide) measure(stage *viewer.Stage, size image.Point) {
	if slide.isWorking {
		return
	}
	slide.isWorking = true
	var sweep *budget.Sweep
	var chart *image.RGBA
	stage.Work(func(ctx context.Context, l *lab.Lab, report func(done, total int)) (err error) {
		sweep, err = budget.Run(ctx, l, slide.scene, lab.DefaultView(slide.scene, slide.scene.Size), slide.limits,
			budget.Observer{Progress: report})
		if err == nil {
			chart = figure.SlideChart(sweep, slide.pinned).Image(size)
		}
		return err
	}, func(err error) {
		slide.isWorking = false
		if !errors.Is(err, context.Canceled) {
			slide.sweep, slide.err = sweep, err
			slide.chart, slide.chartSize = chart, size
		}
	})
}

func (slide *budgetSlide) drawAnswer(page *viewer.Page, area image.Rectangle) {
	winner := slide.sweep.Answer
	if winner == nil {
		style := canvas.Style{Weight: canvas.Bold, Size: page.Px(labelSize), Colour: canvas.Danger}
		page.Paragraph(area, canvas.Centre, style, slide.sweep.Headline())
		return
	}
	question := "For " + format.Number(slide.limits.MaxError) + " px of error:"
	drawLabel(page, canvas.CutTop(&area, page.Px(labelHeight)), canvas.Centre, canvas.Ink, question)
	method := winner.Parsed
	drawLabel(page, canvas.CutTop(&area, page.Px(labelHeight)), canvas.Centre, figure.MethodColour(method),
		figure.PlainName(method))

	var h keyFigure
	if second := slide.sweep.RunnerUp(); second != nil {
		amount, _ := slide.limits.Least.Amount(second)
		h.detail = "the next best needs " + amount
	}
	if !slide.sweep.Ranked {
		h.detail = "with no truth, this is no ranking"
	}
	h.amount, h.unit = slide.limits.Least.Amount(winner)
	drawKeyFigure(page, area, h)
}
