package main

import (
	"cmp"
	"fmt"
	"image"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"tesslab/compare"
	"tesslab/internal/lab"
	"tesslab/internal/ui/figure"
	"tesslab/scenes"
)

// comparison is the work of the compare command: some methods, each against one other.
type comparison struct {
	cmd   *cobra.Command
	lab   *lab.Lab
	scene *scenes.Scene
	setup lab.Setup
	limit float64
	// illustrated says that a sheet or a report is wanted. Without one, no crop or hotspot needs to be found.
	illustrated bool

	// Set by run:
	report  compareReport
	cases   []figure.Case
	ranking ranking
}

// measuredSide is one method, drawn and measured.
type measuredSide struct {
	result *lab.Result
	report sideReport
	pane   figure.Pane
}

func (c *comparison) measure(method lab.Method) (*measuredSide, error) {
	defer showProgress(c.lab)()
	defer runtime.GC() // so that the next side can have this one's memory
	result, err := c.lab.Run(c.cmd.Context(), c.scene, method, c.setup.Settings)
	if err != nil {
		return nil, err
	}
	measures, err := result.Measure(c.cmd.Context())
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(result.Retime(c.cmd.Context()), result.CheckLevels(c.cmd.Context())); err != nil {
		return nil, err
	}
	warn(c.cmd, result.Warnings...)
	side := &measuredSide{
		result: result,
		report: newSideReport(result, measures),
		pane:   figure.ResultPane(result, figure.MethodColour(method), measures),
	}
	return side, c.judgeLook(side)
}

// judgeLook sets a side against the truth's picture, if there is a truth.
func (c *comparison) judgeLook(side *measuredSide) (err error) {
	side.report.FLIP, err = side.result.FLIP(c.cmd.Context())
	if err != nil || side.report.FLIP == nil || side.result.Method.IsTheTruth() {
		return err
	}
	worst, err := side.result.PlaceOfWorst(c.cmd.Context(), side.report.Error)
	side.pane.AddLook(*side.report.FLIP, worst)
	return err
}

// pairComparison is how one method's picture differs from B's.
type pairComparison struct {
	a       *measuredSide
	heats   []figure.Heat
	figures lab.ImageFigures
	focus   image.Rectangle // where the pictures differ most
}

func (c *comparison) against(b *measuredSide, rival lab.Method) (pairComparison, error) {
	a, err := c.measure(rival)
	if err != nil {
		return pairComparison{}, err
	}
	heats, heatErr := figure.Heats(c.cmd.Context(), c.setup.Heat, a.result, b.result, c.limit)
	pair, pairErr := compare.NewPair(b.result.Image, a.result.Image)
	if err := cmp.Or(heatErr, pairErr); err != nil {
		return pairComparison{}, err
	}
	v := pairComparison{a: a, heats: heats, figures: lab.CompareImages(pair, compare.DefaultPPD, heats[0].Heatmap)}
	if c.illustrated {
		v.focus = figure.Hotspot(pair.Abs(), figure.Content(a.result.Image, b.result.Image))
	}
	return v, nil
}

func (c *comparison) run(rivals []lab.Method, methodB lab.Method) error {
	// The heap is a few huge arrays of numbers: collecting it costs little, and letting it double costs gigabytes.
	const heapGrowthPercent = 15
	defer debug.SetGCPercent(debug.SetGCPercent(heapGrowthPercent))

	b, err := c.measure(methodB)
	if err != nil {
		return err
	}
	var all []pairComparison
	sharedLimit := c.limit
	for _, rival := range rivals {
		v, err := c.against(b, rival)
		if err != nil {
			return err
		}
		all = append(all, v)
		sharedLimit = max(sharedLimit, v.heats[0].Limit)
	}

	c.ranking = rank(all, b)
	c.present(all, b, sharedLimit)
	return nil
}

// content is the part of the pictures to show.
func (c *comparison) content(all []pairComparison, b *measuredSide) image.Rectangle {
	if !c.illustrated {
		return b.result.Image.Rect
	}
	pictures := []*image.RGBA{b.result.Image}
	for _, v := range all {
		pictures = append(pictures, v.a.result.Image)
	}
	return figure.Content(pictures...)
}

// present makes the report and the cases, whose heatmaps share a limit.
func (c *comparison) present(all []pairComparison, b *measuredSide, limit float64) {
	content := c.content(all, b)
	var reports []pairReport
	for _, v := range all {
		report := pairReport{A: v.a.report, Image: v.figures}
		panes := figure.Case{
			Name:  fmt.Sprint(v.a.name(), " against ", b.name()),
			A:     v.a.pane.Cropped(content),
			B:     b.pane.Cropped(content),
			Focus: v.focus,
		}
		for i, heat := range v.heats {
			heat.Repaint(limit)
			report.Heat = append(report.Heat, summariseHeat(c.setup.Heat, &heat))
			if i == 0 {
				heat.AddImageFigures(v.figures)
			}
			panes.Heat = append(panes.Heat, heat.Cropped(content))
		}
		reports = append(reports, report)
		c.cases = append(c.cases, panes)
	}
	c.report = compareReport{Renderer: c.lab.Renderer(), pairReport: reports[0], B: b.report, Others: reports[1:]}
	for _, side := range c.ranking.sides {
		c.report.Ranking = append(c.report.Ranking, side.name())
	}
}
