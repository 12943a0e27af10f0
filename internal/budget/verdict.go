package budget

import (
	"fmt"

	"tesslab/internal/base/format"
	"tesslab/internal/lab"
)

func (s *Sweep) explain() {
	s.Ranked = s.Against != lab.OwnLimit
	s.Note = "Error is the distance from the true surface."
	switch {
	case s.Against == lab.OwnLimit:
		s.Note = "With no truth this cannot rank techniques: error is only from each method's own limit surface. " +
			"To rank them, give --reference FILE, --surface subdivision, or --reduce N."
	case s.Against == lab.GivenTruth && s.Best != nil:
		s.Verdict = s.judge()
	}
}

// Verdict compares the best tessellation method with the best plain mesh.
type Verdict struct {
	Tessellated, Plain *Trial // nil if none meets the limits
	TessellatingWins   bool
	ByError            bool // they are judged by their error, and not by their bytes
}

func (s *Sweep) judge() *Verdict {
	v := &Verdict{ByError: s.Limits.MaxError == 0}
	prefers := smaller
	if v.ByError {
		prefers = s.Limits.prefers
	}
	v.Tessellated = s.pick((*Trial).tessellates, prefers)
	v.Plain = s.pick(func(t *Trial) bool { return !t.tessellates() }, prefers)
	v.TessellatingWins = v.Plain == nil || v.Tessellated != nil && prefers(*v.Tessellated, *v.Plain)
	return v
}

func (v *Verdict) String() string {
	tessellated, plain := v.Tessellated, v.Plain
	switch {
	case tessellated == nil:
		return "Not tessellating wins: no technique meets the budget, and a plain mesh does."
	case plain == nil:
		return "Tessellating wins: no plain mesh meets the budget."
	case v.ByError && v.TessellatingWins:
		return fmt.Sprintf("Tessellating wins: the best plain mesh is off by %s px.", format.Number(plain.ErrorPx))
	case v.ByError:
		return fmt.Sprintf("Not tessellating wins: the best technique, %s, is off by %s px.",
			tessellated.Method, format.Number(tessellated.ErrorPx))
	case v.TessellatingWins:
		return fmt.Sprintf("Tessellating saves memory: %s stores %s, and the plain %s %s.",
			tessellated.Method, format.Bytes(tessellated.Bytes), plain.Method, format.Bytes(plain.Bytes))
	}
	return fmt.Sprintf("Not tessellating wins: the plain %s stores %s, and the smallest technique, %s, %s.",
		plain.Method, format.Bytes(plain.Bytes), tessellated.Method, format.Bytes(tessellated.Bytes))
}

// MarshalText makes a verdict a sentence in JSON.
func (v *Verdict) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

// Answer says in a line what the sweep found.
func (s *Sweep) Answer() string {
	if s.Best == nil {
		return "No crack-free setting meets the budget"
	}
	return s.Describe(s.Best)
}

// Describe gives a trial's figures in a line.
func (s *Sweep) Describe(t *Trial) string {
	text := fmt.Sprintf("%s: %s triangles, %s px", t.Method, format.Count(t.Triangles), format.Number(t.ErrorPx))
	switch s.Against {
	case lab.GivenTruth:
		text += ", " + format.Bytes(t.Bytes)
	case lab.OwnLimit:
		text += " from its own limit surface"
	}
	return text
}

// BytesDecide reports whether the cost that matters is bytes, and not triangles.
func (s *Sweep) BytesDecide() bool {
	return s.Limits.MaxBytes > 0 || s.Against == lab.GivenTruth && s.Limits.MaxTriangles == 0
}

// Winner is the trial that the chart rings, or nil.
func (s *Sweep) Winner() *Trial { return s.pick(s.Competes, s.chartPrefers) }

// RunnerUp is the winner among the other families, or nil.
func (s *Sweep) RunnerUp() *Trial {
	winner := s.Winner()
	return s.pick(func(t *Trial) bool { return s.Competes(t) && t.Family != winner.Family }, s.chartPrefers)
}

func (s *Sweep) chartPrefers(t, rival Trial) bool {
	if s.BytesDecide() && s.Limits.MaxError > 0 {
		return smaller(t, rival)
	}
	return s.Limits.prefers(t, rival)
}
