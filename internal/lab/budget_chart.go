package lab

import (
	"fmt"
	"slices"

	"tesslab/internal/ui/figure"
)

// Chart charts the sweep of a scene. It is against bytes where those decide, and else against triangles.
func (s *Sweep) Chart(sceneName string) figure.Chart {
	chart := s.chart(func(t *Trial) string { return t.Family })
	chart.Title = sceneName + " · " + s.Answer()
	chart.Note = s.Note
	if s.Verdict != "" {
		chart.Note = s.Verdict
	}
	if ringed := s.Winner(); ringed != s.Best {
		chart.Title = fmt.Sprintf("%s · least memory: %s", sceneName, s.describe(ringed))
	}
	return chart
}

// HallChart is Chart for a slide: with no headings, and with plain names. It labels the families of some methods.
func (s *Sweep) HallChart(pinned []Method) figure.Chart {
	chart := s.chart(func(t *Trial) string { return t.parsed.PlainName() })
	chart.ForAHall = true
	for i := range chart.Series {
		series := &chart.Series[i]
		series.Pinned = slices.ContainsFunc(pinned, func(m Method) bool { return m.PlainName() == series.Name })
	}
	return chart
}

func (s *Sweep) bytesDecide() bool {
	return s.budget.MaxBytes > 0 || s.against == GivenTruth && s.budget.MaxTriangles == 0
}

// Winner is the trial that the chart rings, or nil.
func (s *Sweep) Winner() *Trial { return s.pick(s.competes, s.chartPrefers) }

// RunnerUp is the winner among the other families, or nil.
func (s *Sweep) RunnerUp() *Trial {
	winner := s.Winner()
	return s.pick(func(t *Trial) bool { return s.competes(t) && t.Family != winner.Family }, s.chartPrefers)
}

func (s *Sweep) chartPrefers(t, rival Trial) bool {
	if s.bytesDecide() && s.budget.MaxError > 0 {
		return smaller(t, rival)
	}
	return s.budget.prefers(t, rival)
}

// CostText is what a trial costs, in the terms of the chart.
func (s *Sweep) CostText(t *Trial) (amount, unit string) {
	if s.bytesDecide() {
		return figure.Bytes(t.Bytes), "stored"
	}
	return figure.Count(t.Triangles), "triangles"
}

func (s *Sweep) chart(name func(*Trial) string) figure.Chart {
	limit := func(value float64, text string) figure.Limit {
		return figure.Limit{Value: value, Label: "budget: " + text}
	}
	chart := figure.Chart{
		CostName: "triangles",
		MaxError: limit(s.budget.MaxError, figure.Number(s.budget.MaxError)+" px"),
		MaxCost:  limit(float64(s.budget.MaxTriangles), figure.Count(s.budget.MaxTriangles)+" triangles"),
	}
	cost := func(t *Trial) float64 { return float64(t.Triangles) }
	if s.bytesDecide() {
		const kilo = 1000
		chart.CostName = "kilobytes stored"
		chart.MaxCost = limit(float64(s.budget.MaxBytes)/kilo, figure.Bytes(s.budget.MaxBytes))
		cost = func(t *Trial) float64 { return float64(t.Bytes) / kilo }
	}

	winner := s.Winner()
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
		if t == winner {
			chart.Answer = &figure.Ring{Series: last, Point: point}
		}
	}
	return chart
}
