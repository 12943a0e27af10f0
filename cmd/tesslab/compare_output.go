package main

import (
	"image"
	"slices"
	"strings"

	"tesslab/internal/ui/figure"
)

func (c *comparison) sheet() *image.RGBA {
	first := c.cases[0]
	sheet := figure.Sheet{
		Title:   c.scene.Name,
		Answer:  c.ranking.answer,
		Footer:  "tesslab on " + c.lab.Renderer(),
		Focus:   first.Focus,
		Magnify: true,
	}
	if slices.ContainsFunc(c.ranking.sides, func(side *measuredSide) bool { return side.pane.Worst != nil }) {
		sheet.Footer += " · " + figure.RingNote
	}
	if c.report.showsCycles() {
		sheet.Footer += " · " + figure.CycleCaveat
	}

	// Each method has its heatmap below it, and B comes last. A single heatmap goes in the same row as its two
	// pictures.
	var pictures, heats []figure.Pane
	for _, each := range c.cases {
		pictures = append(pictures, each.A)
		heats = append(heats, each.Heat[0])
	}
	pictures = append(pictures, first.B)
	heats = append(heats, first.Heat[1:]...)
	sheet.Panes = slices.Concat(pictures, heats)
	sheet.Columns = len(pictures)
	if len(heats) == 1 {
		sheet.Columns++
	}
	return sheet.Image()
}

func (c *comparison) page(command string) figure.Report {
	report := figure.Report{
		Title:    c.scene.Name,
		Answer:   c.ranking.answer,
		Renderer: c.lab.Renderer(),
		Command:  command,
		Cases:    c.cases,
	}
	for _, side := range c.ranking.sides {
		report.Ranking = append(report.Ranking, side.pane)
	}
	return report
}

func (c *comparison) text() string {
	lines := []string{c.ranking.answer, ""}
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
