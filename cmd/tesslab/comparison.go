package main

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tesslab/compare"
	"tesslab/internal/figure"
	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

// comparison is the work of the compare command: some methods, each against one other.
type comparison struct {
	cmd   *cobra.Command
	lab   *lab.Lab
	scene *scenes.Scene
	setup lab.Setup
	limit float64

	// Set by run:
	report compareReport
	cases  []figure.Case
}

// measuredSide is one method, drawn and measured.
type measuredSide struct {
	result *lab.Result
	report sideReport
	pane   figure.Pane
}

func (c *comparison) measure(method lab.Method, accent color.RGBA) (*measuredSide, error) {
	defer showProgress(c.lab)()
	defer runtime.GC() // so that the next side can have this one's memory
	result, err := c.lab.Run(c.scene, method, c.setup.Look)
	if err != nil {
		return nil, err
	}
	measures, err := result.Measure()
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(result.Retime(), result.CheckLevels()); err != nil {
		return nil, err
	}
	warn(c.cmd, result.Warnings...)
	return &measuredSide{
		result: result,
		report: newSideReport(result, measures),
		pane:   result.Pane(accent, measures),
	}, nil
}

// versus is one rival against B.
type versus struct {
	a       *measuredSide
	heats   []lab.Heat
	figures lab.ImageFigures
}

func (c *comparison) against(b *measuredSide, rival lab.Method) (versus, error) {
	a, err := c.measure(rival, canvas.SideA)
	if err != nil {
		return versus{}, err
	}
	heats, heatErr := lab.Heats(c.setup.Heat, a.result, b.result, c.limit)
	pair, pairErr := compare.NewPair(b.result.Image, a.result.Image)
	if err := cmp.Or(heatErr, pairErr); err != nil {
		return versus{}, err
	}
	return versus{a: a, heats: heats, figures: lab.CompareImages(pair, compare.DefaultPPD, &heats[0])}, nil
}

func (c *comparison) run(rivals []lab.Method, methodB lab.Method) error {
	// The heap is a few huge arrays of numbers: collecting it costs little, and letting it double costs gigabytes.
	const heapGrowthPercent = 15
	defer debug.SetGCPercent(debug.SetGCPercent(heapGrowthPercent))

	b, err := c.measure(methodB, canvas.SideB)
	if err != nil {
		return err
	}
	var all []versus
	sharedLimit := c.limit
	for _, rival := range rivals {
		v, err := c.against(b, rival)
		if err != nil {
			return err
		}
		all = append(all, v)
		sharedLimit = max(sharedLimit, v.heats[0].Limit)
	}

	var reports []versusReport
	for _, v := range all {
		report := versusReport{A: v.a.report, Image: v.figures}
		panes := figure.Case{Name: fmt.Sprint(v.a.result.Method, " against ", methodB), A: v.a.pane, B: b.pane}
		for _, heat := range v.heats {
			heat.Repaint(sharedLimit)
			report.Heat = append(report.Heat, summariseHeat(c.setup.Heat, &heat))
			panes.Heat = append(panes.Heat, heat.Pane)
		}
		panes.Heat[0].Figures = append(panes.Heat[0].Figures, v.figures.String())
		reports = append(reports, report)
		c.cases = append(c.cases, panes)
	}
	c.report = compareReport{Renderer: c.lab.Renderer(), versusReport: reports[0], B: b.report, Others: reports[1:]}
	return nil
}

func (c *comparison) sheet() *image.RGBA {
	footer := "tesslab on " + c.lab.Renderer()
	if c.report.showsCycles() {
		footer += " · " + lab.CycleCaveat
	}

	first := c.cases[0]
	if len(c.cases) == 1 {
		columns := 3
		if len(first.Heat) == 2 {
			columns = 2 // each side has its own heat below it
		}
		return figure.Sheet(c.scene.Name, footer, columns, append([]figure.Pane{first.A, first.B}, first.Heat...))
	}

	// Each method has its heat below it, and B comes last.
	var pictures, heats []figure.Pane
	for _, each := range c.cases {
		pictures = append(pictures, each.A)
		heats = append(heats, each.Heat[0])
	}
	pictures = append(pictures, first.B)
	return figure.Sheet(c.scene.Name, footer, len(pictures), slices.Concat(pictures, heats, first.Heat[1:]))
}

func (c *comparison) page(command string) figure.Report {
	return figure.Report{Title: c.scene.Name, Renderer: c.lab.Renderer(), Command: command, Cases: c.cases}
}

func (c *comparison) text() string {
	var lines []string
	describe := func(side string, pane figure.Pane) {
		lines = append(lines, side+pane.Label)
		for _, line := range pane.Figures {
			lines = append(lines, "   "+line)
		}
		if pane.Alert != "" {
			lines = append(lines, "   "+pane.Alert)
		}
	}
	describe("B  ", c.cases[0].B)
	for _, each := range c.cases {
		describe("A  ", each.A)
		for _, heat := range each.Heat {
			describe("", heat)
		}
	}
	return strings.Join(append(lines, "Rendered by "+c.report.Renderer), "\n")
}
