package figure

import (
	"slices"

	"tesslab/internal/base/format"
	"tesslab/internal/budget"
	"tesslab/internal/lab"
)

// BudgetChart charts the sweep of a scene, against the cost that decides its answer.
func BudgetChart(s *budget.Sweep, sceneName string) Chart {
	chart := chartOf(s, func(t *budget.Trial) string { return t.Family })
	chart.Title = sceneName + " · " + s.Headline()
	chart.Note = s.Note
	if s.Verdict != nil {
		chart.Note = s.Verdict.String()
	}
	return chart
}

// SlideChart is BudgetChart for a slide, with no headings and plain names. The pinned methods are labelled first.
func SlideChart(s *budget.Sweep, pinned []lab.Method) Chart {
	chart := chartOf(s, func(t *budget.Trial) string { return PlainName(t.Parsed) })
	chart.ForSlide = true
	for i := range chart.Series {
		series := &chart.Series[i]
		series.Pinned = slices.ContainsFunc(pinned, func(m lab.Method) bool { return PlainName(m) == series.Name })
	}
	return chart
}

// axis is one of a chart's: what it is called, its limit, and its value for a trial.
type axis struct {
	name  string
	limit Limit
	of    func(*budget.Trial) float64
}

func budgetLimit(value float64, text string) Limit {
	return Limit{Value: value, Label: "budget: " + text}
}

func costAxis(limits budget.Limits) axis {
	const kilo = 1000
	switch {
	case !limits.LimitsQuality() && limits.MaxBytes > 0:
		limit := budgetLimit(float64(limits.MaxBytes)/kilo, format.Bytes(limits.MaxBytes))
		return axis{name: "kilobytes stored", limit: limit,
			of: func(t *budget.Trial) float64 { return float64(t.Bytes) / kilo }}
	case limits.Least == budget.Bytes:
		return axis{name: "kilobytes, packed", of: func(t *budget.Trial) float64 { return budget.Bytes.Of(t) / kilo }}
	case limits.Least == budget.Cycles:
		return axis{name: "RSP cycles; drawing by F3DEX2 is estimated", of: budget.Cycles.Of}
	}
	limit := budgetLimit(float64(limits.MaxTriangles), format.Count(limits.MaxTriangles)+" triangles")
	return axis{name: "triangles", limit: limit, of: budget.Triangles.Of}
}

func errorAxis(limits budget.Limits) axis {
	if limits.MaxError == 0 && limits.MaxFLIP > 0 {
		const percent = 100 // The chart leaves out errors below a hundredth.
		limit := budgetLimit(percent*limits.MaxFLIP, "FLIP "+format.Number(limits.MaxFLIP))
		return axis{name: "FLIP × 100", limit: limit, of: func(t *budget.Trial) float64 { return percent * *t.FLIP }}
	}
	name := "error, in pixels"
	if limits.Percentile > 0 {
		name = "error of " + lab.FormatOption(limits.Percentile) + "% of the area, in pixels"
	}
	limit := budgetLimit(limits.MaxError, format.Number(limits.MaxError)+" px")
	return axis{name: name, limit: limit, of: (*budget.Trial).JudgedPx}
}

func chartOf(s *budget.Sweep, name func(*budget.Trial) string) Chart {
	x, y := costAxis(s.Limits), errorAxis(s.Limits)
	chart := Chart{CostName: x.name, MaxCost: x.limit, ErrorName: y.name, MaxError: y.limit}
	family := ""
	for i := range s.Trials {
		t := &s.Trials[i]
		if !s.Competes(t) || x.of(t) == 0 {
			continue
		}
		if t.Family != family {
			family = t.Family
			chart.Series = append(chart.Series, Series{Name: name(t), Colour: MethodColour(t.Parsed)})
		}
		last := len(chart.Series) - 1
		point := Point{Cost: x.of(t), Error: y.of(t), Cracked: t.Cracks > 0}
		chart.Series[last].Points = append(chart.Series[last].Points, point)
		if t == s.Answer {
			chart.Answer = &Ring{Series: last, Point: point}
		}
	}
	return chart
}
