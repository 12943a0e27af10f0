package screenshots

import (
	"cmp"
	"fmt"
	"image"
	"maps"
	"slices"
	"strings"

	"tesslab/compare"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/ui/figure"
	"tesslab/scenes"
)

// WriteReport writes one HTML file: the totals, the failures, and then what passed, folded.
func (s *Suite) WriteReport(path, command string) error {
	var passed, others []figure.Case
	for _, c := range s.Cases {
		if c.Status == Passed {
			passed = append(passed, c.reported())
		} else {
			others = append(others, c.reported())
		}
	}
	report := figure.Report{
		Title:    "Screenshot tests",
		Answer:   s.totals(),
		Notes:    s.Standards(),
		Renderer: s.Renderer,
		Command:  command,
		Cases:    append(others, passed...),
	}
	return report.Write(path)
}

// totals counts the cases of each status, from the worst.
func (s *Suite) totals() string {
	counts := map[Status]int{}
	updated := 0
	for _, c := range s.Cases {
		counts[c.Status]++
		if c.Updated {
			updated++
		}
	}
	var parts []string
	for _, status := range []Status{Broken, Changed, Missing, New, Passed} {
		if counts[status] > 0 {
			parts = append(parts, fmt.Sprint(counts[status], " ", status))
		}
	}
	totals := strings.Join(parts, ", ")
	if updated > 0 {
		totals += fmt.Sprintf("; %d updated", updated)
	}
	return totals
}

// Standards says, a line each, how many cases were held to which standard, and why.
func (s *Suite) Standards() (lines []string) {
	counts := map[string]int{}
	for _, c := range s.Cases {
		if c.Standard != "" {
			counts[c.standardAndCause()]++
		}
	}
	for _, text := range slices.Sorted(maps.Keys(counts)) {
		lines = append(lines, fmt.Sprintf("%d held to %s", counts[text], text))
	}
	return lines
}

func (c *Case) standardAndCause() string {
	cause := "this driver made the goldens"
	switch {
	case c.golden.Driver == nil && c.Updated:
		cause = "the old goldens named no driver"
	case c.golden.Driver == nil:
		cause = "the goldens name no driver and have no signature, which --update adds"
	case !c.now.hasDriverOf(c.golden):
		cause = "the goldens are from " + c.golden.Driver.String()
	case c.Standard == OtherDriver:
		cause = "the scene file asks for it"
	}
	text := fmt.Sprintf("the %s standard, as %s", c.Standard, cause)
	if own := c.now.tolerance; own != (scenes.Tolerance{OtherDriver: own.OtherDriver}) {
		text += "; with the scene file's own tolerances"
	}
	return text
}

// notes are the reasons, and the standard that they were found by.
func (c *Case) notes() []string {
	if c.Standard == "" {
		return c.Reasons
	}
	return append(slices.Clone(c.Reasons), "held to "+c.standardAndCause())
}

func (c *Case) reported() figure.Case {
	r := figure.Case{Name: c.Name, Status: string(c.Status), Notes: c.notes(), Folded: c.Status == Passed}
	var labels []string
	if c.now != nil {
		labels = c.now.labels
		r.B = figure.Pane{Image: labelled(c.now.picture, labels), Label: "now", Accent: canvas.SideB}
	}
	if c.golden == nil || c.Status == Passed {
		return r
	}
	r.A = figure.Pane{Image: c.golden.picture, Label: "golden", Accent: canvas.SideA}
	if c.now == nil {
		return r
	}
	pair, err := compare.NewPair(c.golden.picture, c.now.picture)
	if err != nil {
		return r // their sizes differ, as a reason says
	}
	r.A.Image = labelled(c.golden.picture, labels)

	const unusedPPD = 0 // only FLIP needs it
	heat := figure.PaintHeat(lab.AbsHeat.Measure(pair, unusedPPD, c.now.picture), automaticRange)
	heat.Summarise()
	heat.Label = "Golden against now. " + heat.Label
	heat.Image = labelled(heat.Image, labels)
	r.Heat = []figure.Pane{heat.Pane}

	// A change in a side is the cause, and one in the case's own heatmap only the effect.
	sides := c.now.paneArea(0).Union(c.now.paneArea(1))
	r.Focus = cmp.Or(figure.Hotspot(heat.Heatmap.Field, sides), figure.Hotspot(heat.Heatmap.Field, c.now.picture.Rect))
	return r
}

// labelled names each pane of a strip, in a band below it.
func labelled(strip *image.RGBA, labels []string) *image.RGBA {
	const smallestType, typesAcrossPane = 11, 24
	style := canvas.Style{Size: max(strip.Rect.Dx()/len(labels)/typesAcrossPane, smallestType), Colour: canvas.Ink}
	c := canvas.New(strip.Rect.Dx(), strip.Rect.Dy()+style.Height())
	c.Blit(image.Point{}, strip)
	area := c.Rect
	band := canvas.CutBottom(&area, style.Height())
	for pane, label := range labels {
		c.Text(canvas.Cell(band, len(labels), 1, pane), canvas.Centre, style, label)
	}
	return c.RGBA
}
