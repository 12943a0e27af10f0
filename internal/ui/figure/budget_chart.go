package figure

import (
	"fmt"
	"slices"

	"tesslab/internal/base/format"
	"tesslab/internal/budget"
	"tesslab/internal/lab"
)

// BudgetChart charts the sweep of a scene. It is against bytes where those decide, and else against triangles.
func BudgetChart(s *budget.Sweep, sceneName string) Chart {
	chart := chartOf(s, func(t *budget.Trial) string { return t.Family })
	chart.Title = sceneName + " · " + s.Answer()
	chart.Note = s.Note
	if s.Verdict != nil {
		chart.Note = s.Verdict.String()
	}
	if ringed := s.Winner(); ringed != s.Best {
		chart.Title = fmt.Sprintf("%s · least memory: %s", sceneName, s.Describe(ringed))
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

// CostText is what a trial costs, in the terms of the chart.
func CostText(s *budget.Sweep, t *budget.Trial) (amount, unit string) {
	if s.BytesDecide() {
		return format.Bytes(t.Bytes), "stored"
	}
	return format.Count(t.Triangles), "triangles"
}

func chartOf(s *budget.Sweep, name func(*budget.Trial) string) Chart {
	limit := func(value float64, text string) Limit {
		return Limit{Value: value, Label: "budget: " + text}
	}
	chart := Chart{
		CostName: "triangles",
		MaxError: limit(s.Limits.MaxError, format.Number(s.Limits.MaxError)+" px"),
		MaxCost:  limit(float64(s.Limits.MaxTriangles), format.Count(s.Limits.MaxTriangles)+" triangles"),
	}
	cost := func(t *budget.Trial) float64 { return float64(t.Triangles) }
	if s.BytesDecide() {
		const kilo = 1000
		chart.CostName = "kilobytes stored"
		chart.MaxCost = limit(float64(s.Limits.MaxBytes)/kilo, format.Bytes(s.Limits.MaxBytes))
		cost = func(t *budget.Trial) float64 { return float64(t.Bytes) / kilo }
	}

	winner := s.Winner()
	family := ""
	for i := range s.Trials {
		t := &s.Trials[i]
		if !s.Competes(t) {
			continue
		}
		if t.Family != family {
			family = t.Family
			chart.Series = append(chart.Series, Series{Name: name(t), Colour: MethodColour(t.Parsed)})
		}
		last := len(chart.Series) - 1
		point := Point{Cost: cost(t), Error: t.ErrorPx, Cracked: t.Cracks > 0}
		chart.Series[last].Points = append(chart.Series[last].Points, point)
		if t == winner {
			chart.Answer = &Ring{Series: last, Point: point}
		}
	}
	return chart
}
