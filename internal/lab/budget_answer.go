package lab

import (
	"fmt"

	"tesslab/internal/figure"
	"tesslab/n64"
)

func (s *Sweep) explain(budget Budget) {
	s.Ranked = s.against != OwnLimit
	s.Note = "Error is the distance from the true surface."
	switch {
	case s.against == OwnLimit:
		s.Note = "With no truth this cannot rank techniques: error is only from each method's own limit surface. " +
			"To rank them, give --reference FILE, --surface subdivision, or --reduce N."
	case s.against == GivenTruth && s.Best != nil:
		s.Verdict = s.verdict(budget)
	}
}

// verdict sets the best way to tessellate beside the best way not to.
func (s *Sweep) verdict(budget Budget) string {
	prefers := smaller
	if budget.MaxError == 0 {
		prefers = budget.prefers
	}
	tessellated := s.pick(budget, (*Trial).tessellates, prefers)
	plain := s.pick(budget, func(t *Trial) bool { return !t.tessellates() }, prefers)
	switch {
	case tessellated == nil:
		return "Not tessellating wins: no technique meets the budget, and a plain mesh does."
	case plain == nil:
		return "Tessellating wins: no plain mesh meets the budget."
	case budget.MaxError == 0 && prefers(*tessellated, *plain):
		return fmt.Sprintf("Tessellating wins: the best plain mesh is off by %s px.", figure.Number(plain.ErrorPx))
	case budget.MaxError == 0:
		return fmt.Sprintf("Not tessellating wins: the best technique, %s, is off by %s px.",
			tessellated.Method, figure.Number(tessellated.ErrorPx))
	case prefers(*tessellated, *plain):
		return fmt.Sprintf("Tessellating saves memory: %s stores %s, and the plain %s %s.",
			tessellated.Method, figure.Bytes(tessellated.Bytes), plain.Method, figure.Bytes(plain.Bytes))
	}
	return fmt.Sprintf("Not tessellating wins: the plain %s stores %s, and the smallest technique, %s, %s.",
		plain.Method, figure.Bytes(plain.Bytes), tessellated.Method, figure.Bytes(tessellated.Bytes))
}

// Answer says in a line what the sweep found.
func (s *Sweep) Answer() string {
	if s.Best == nil {
		return "No crack-free setting meets the budget"
	}
	answer := fmt.Sprintf("%s: %s triangles, %s px",
		s.Best.Method, figure.Count(s.Best.Triangles), figure.Number(s.Best.ErrorPx))
	switch s.against {
	case GivenTruth:
		answer += ", " + figure.Bytes(s.Best.Bytes)
	case OwnLimit:
		answer += " from its own limit surface"
	}
	return answer
}

// Chart charts the sweep. With a given truth, its second plot is against bytes.
func (s *Sweep) Chart(title string, budget Budget) figure.Chart {
	chart := figure.Chart{
		Title:        title,
		Note:         s.Note,
		MaxError:     budget.MaxError,
		MaxTriangles: float64(budget.MaxTriangles),
		MaxBytes:     float64(budget.MaxBytes),
		ByBytes:      s.against == GivenTruth || budget.MaxBytes > 0,
	}
	if s.Verdict != "" {
		chart.Note = s.Verdict
	}
	for i, t := range s.Trials {
		if i == 0 || t.Family != s.Trials[i-1].Family {
			chart.Series = append(chart.Series, figure.Series{Name: t.Family})
		}
		last := &chart.Series[len(chart.Series)-1]
		last.Points = append(last.Points, t.point())
	}
	if s.Best != nil {
		chart.Best = new(s.Best.point())
	}
	return chart
}

func (t *Trial) point() figure.Point {
	const millisecondsPerFrame = 1000.0 / 60
	point := figure.Point{
		Triangles:    float64(t.Triangles),
		Bytes:        float64(t.Bytes),
		Milliseconds: t.Milliseconds,
		Error:        t.ErrorPx,
		Cracked:      t.Cracks > 0,
	}
	if t.Cycles > 0 {
		point.Milliseconds = float64(t.Cycles) / n64.CyclesPerFrame * millisecondsPerFrame
	}
	return point
}
