package lab

import (
	"fmt"
	"slices"

	"tesslab/internal/figure"
)

// Chart charts the sweep of a scene. It is against bytes where those decide, and else against triangles.
func (s *Sweep) Chart(sceneName string, budget Budget) figure.Chart {
	chart := s.chart(budget, func(t *Trial) string { return t.Family })
	chart.Title = sceneName + " · " + s.Answer()
	chart.Note = s.Note
	if s.Verdict != "" {
		chart.Note = s.Verdict
	}
	if ringed := s.Winner(budget); ringed != s.Best {
		chart.Title = fmt.Sprintf("%s · least memory: %s", sceneName, s.describe(ringed))
	}
	return chart
}

// HallChart is Chart for a slide: with no headings, and with plain names. It labels the families of some methods.
func (s *Sweep) HallChart(budget Budget, pinned []Method) figure.Chart {
	chart := s.chart(budget, func(t *Trial) string { return t.parsed.PlainName() })
	chart.ForAHall = true
	for i := range chart.Series {
		series := &chart.Series[i]
		series.Pinned = slices.ContainsFunc(pinned, func(m Method) bool { return m.PlainName() == series.Name })
	}
	return chart
}

func (s *Sweep) bytesDecide(budget Budget) bool {
	return budget.MaxBytes > 0 || s.against == GivenTruth && budget.MaxTriangles == 0
}

// Winner is the trial that the chart rings, or nil.
func (s *Sweep) Winner(budget Budget) *Trial {
	if s.bytesDecide(budget) && s.Smallest != nil {
		return s.Smallest
	}
	return s.Best
}

// RunnerUp is the winner among the other families, or nil.
func (s *Sweep) RunnerUp(budget Budget) *Trial {
	winner := s.Winner(budget)
	prefers := budget.prefers
	if winner == s.Smallest && s.bytesDecide(budget) {
		prefers = smaller
	}
	return s.pick(budget, func(t *Trial) bool { return s.competes(t) && t.Family != winner.Family }, prefers)
}

// CostText is what a trial costs, in the terms of the chart.
func (s *Sweep) CostText(t *Trial, budget Budget) (amount, unit string) {
	if s.bytesDecide(budget) {
		return figure.Bytes(t.Bytes), "stored"
	}
	return figure.Count(t.Triangles), "triangles"
}

func (s *Sweep) chart(budget Budget, name func(*Trial) string) figure.Chart {
	limit := func(value float64, text string) figure.Limit {
		return figure.Limit{Value: value, Label: "budget: " + text}
	}
	chart := figure.Chart{
		CostName: "triangles",
		MaxError: limit(budget.MaxError, figure.Number(budget.MaxError)+" px"),
		MaxCost:  limit(float64(budget.MaxTriangles), figure.Count(budget.MaxTriangles)+" triangles"),
	}
	cost := func(t *Trial) float64 { return float64(t.Triangles) }
	if s.bytesDecide(budget) {
		const kilo = 1000
		chart.CostName = "kilobytes stored"
		chart.MaxCost = limit(float64(budget.MaxBytes)/kilo, figure.Bytes(budget.MaxBytes))
		cost = func(t *Trial) float64 { return float64(t.Bytes) / kilo }
	}

	family := ""
	for i := range s.Trials {
		t := &s.Trials[i]
		if !s.competes(t) {
			continue
		}
		if t.Family != family {
			family = t.Family
			chart.Series = append(chart.Series, figure.Series{Name: name(t), Colour: t.parsed.Colour()})
		}
		last := len(chart.Series) - 1
		point := figure.Point{Cost: cost(t), Error: t.ErrorPx, Cracked: t.Cracks > 0}
		chart.Series[last].Points = append(chart.Series[last].Points, point)
		if t == s.Winner(budget) {
			chart.Answer = &figure.Ring{Series: last, Point: point}
		}
	}
	return chart
}
