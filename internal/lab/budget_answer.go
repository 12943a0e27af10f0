package lab

import (
	"fmt"

	"tesslab/internal/ui/figure"
)

func (s *Sweep) explain() {
	s.Ranked = s.against != OwnLimit
	s.Note = "Error is the distance from the true surface."
	switch {
	case s.against == OwnLimit:
		s.Note = "With no truth this cannot rank techniques: error is only from each method's own limit surface. " +
			"To rank them, give --reference FILE, --surface subdivision, or --reduce N."
	case s.against == GivenTruth && s.Best != nil:
		s.Verdict = s.verdict()
	}
}

// verdict sets the best way to tessellate beside the best way not to.
func (s *Sweep) verdict() string {
	prefers := smaller
	if s.budget.MaxError == 0 {
		prefers = s.budget.prefers
	}
	tessellated := s.pick((*Trial).tessellates, prefers)
	plain := s.pick(func(t *Trial) bool { return !t.tessellates() }, prefers)
	switch {
	case tessellated == nil:
		return "Not tessellating wins: no technique meets the budget, and a plain mesh does."
	case plain == nil:
		return "Tessellating wins: no plain mesh meets the budget."
	case s.budget.MaxError == 0 && prefers(*tessellated, *plain):
		return fmt.Sprintf("Tessellating wins: the best plain mesh is off by %s px.", figure.Number(plain.ErrorPx))
	case s.budget.MaxError == 0:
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
	return s.describe(s.Best)
}

func (s *Sweep) describe(t *Trial) string {
	text := fmt.Sprintf("%s: %s triangles, %s px", t.Method, figure.Count(t.Triangles), figure.Number(t.ErrorPx))
	switch s.against {
	case GivenTruth:
		text += ", " + figure.Bytes(t.Bytes)
	case OwnLimit:
		text += " from its own limit surface"
	}
	return text
}
