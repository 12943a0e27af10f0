package budget

import (
	"fmt"

	"tesslab/internal/base/format"
)

// Verdict compares the best tessellation method with the best plain mesh, by what the answer is chosen by.
type Verdict struct {
	Tessellated, Plain *Trial // nil if none meets the limits
	TessellatingWins   bool
	limits             Limits
}

func (s *Sweep) judge() *Verdict {
	least := s.Limits.Least
	v := &Verdict{Tessellated: s.cheapest(least, (*Trial).tessellates), Plain: s.cheapest(least, isPlain),
		limits: s.Limits}
	v.TessellatingWins = s.Answer == v.Tessellated
	return v
}

func (v *Verdict) String() string {
	tessellated, plain, least := v.Tessellated, v.Plain, v.limits.Least
	switch {
	case tessellated == nil:
		return "Not tessellating wins: no technique meets the budget, and a plain mesh does."
	case plain == nil:
		return "Tessellating wins: no plain mesh meets the budget."
	case !v.limits.LimitsQuality() && v.TessellatingWins:
		return fmt.Sprintf("Tessellating wins: the best plain mesh is off by %s px.", format.Number(plain.JudgedPx()))
	case !v.limits.LimitsQuality():
		return fmt.Sprintf("Not tessellating wins: the best technique, %s, is off by %s px.",
			tessellated.Method, format.Number(tessellated.JudgedPx()))
	case !v.TessellatingWins:
		return fmt.Sprintf("Not tessellating wins on %s: the best technique, %s, needs %s.",
			costNouns[least], tessellated.Method, least.Text(tessellated))
	}

	// A small saving is not worth many times the triangles.
	const smallSaving, manyTimes = 0.2, 2
	saving, times := 1-least.Of(tessellated)/least.Of(plain), Triangles.Of(tessellated)/Triangles.Of(plain)
	figures := fmt.Sprintf("%.0f%% of the %s of the plain %s", 100*saving, costNouns[least], plain.Method)
	switch {
	case times >= manyTimes && saving < smallSaving:
		return fmt.Sprintf("Tessellating hardly pays: it saves %s, and draws %s× the triangles.", figures, ratio(times))
	case times >= manyTimes:
		return fmt.Sprintf("Tessellating saves %s, and draws %s× the triangles.", figures, ratio(times))
	}
	return "Tessellating saves " + figures + "."
}

// MarshalText makes a verdict a sentence in JSON.
func (v *Verdict) MarshalText() ([]byte, error) { return []byte(v.String()), nil }
