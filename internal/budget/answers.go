package budget

import (
	"fmt"
	"math"
	"slices"

	"tesslab/internal/base/format"
	"tesslab/internal/lab"
)

var (
	costNouns    = []string{Triangles: "triangles", Bytes: "memory", Cycles: "N64 cycles"}
	superlatives = []string{Triangles: "the fewest triangles", Bytes: "the least memory",
		Cycles: "the fewest N64 cycles"}
)

// Amount gives what a trial costs, and in what.
func (c Cost) Amount(t *Trial) (amount, unit string) {
	switch {
	case c == Bytes:
		return format.Bytes(t.PackedBytes), "packed"
	case c == Cycles && t.DrawCycles > 0:
		return "about " + format.Estimate(t.Cycles+t.DrawCycles), "RSP cycles"
	case c == Cycles:
		return format.Count(t.Cycles), "RSP cycles"
	}
	return format.Count(t.Triangles), "triangles"
}

// Text is Amount in one piece.
func (c Cost) Text(t *Trial) string {
	amount, unit := c.Amount(t)
	return amount + " " + unit
}

// ratio has two significant digits, or all those before the point.
func ratio(value float64) string {
	const withNoFraction = 10
	if value >= withNoFraction {
		return format.Count(int(math.Round(value)))
	}
	return fmt.Sprintf("%.1f", value)
}

// Headline says in a line what the sweep found.
func (s *Sweep) Headline() string {
	switch {
	case s.Answer == nil && s.Best != nil && s.Limits.Least == Cycles:
		return "No setting that an N64 can draw meets the budget"
	case s.Answer == nil:
		return "No crack-free setting meets the budget"
	}
	return s.describe(s.Answer, s.Limits.Least)
}

// describe gives the figures of a trial that is named for a cost.
func (s *Sweep) describe(t *Trial, namedFor ...Cost) string {
	text := fmt.Sprintf("%s: %s, %s px", t.Method, Triangles.Text(t), format.Number(t.JudgedPx()))
	if t.PercentilePx != nil {
		text += " over " + lab.FormatOption(s.Limits.Percentile) + "% of it"
	}
	if s.Against == lab.OwnLimit {
		text += " from its own limit surface"
	}
	if t.FLIP != nil && (s.Against == lab.GivenTruth || s.Limits.MaxFLIP > 0) {
		text += ", FLIP " + format.Number(*t.FLIP)
	}
	if slices.Contains(namedFor, Bytes) || s.Against == lab.GivenTruth {
		text += ", " + Bytes.Text(t)
	}
	if slices.Contains(namedFor, Bytes) && t.Packed != nil {
		text += " (then " + format.Number(t.Packed.JudgedPx()) + " px)"
	}
	if slices.Contains(namedFor, Cycles) {
		text += ", " + Cycles.Text(t)
	}
	return text
}

// Answers has two lines for each setting that is the answer for some cost: what it is best for and what it gives up,
// and then its figures. The sweep's own answer is last.
func (s *Sweep) Answers() (lines []string) {
	if s.Answer == nil {
		return []string{s.Headline()}
	}
	if !s.Limits.LimitsQuality() {
		return s.answersWithinCosts()
	}

	var answers [Cycles + 1]*Trial
	var distinct []*Trial
	for cost := range answers {
		answers[cost] = s.cheapest(Cost(cost), isAny)
		if t := answers[cost]; t != nil && t != s.Answer && !slices.Contains(distinct, t) {
			distinct = append(distinct, t)
		}
	}
	if answers[Cycles] == nil {
		lines = append(lines, "No setting that an N64 can draw meets the budget.")
	}
	for _, t := range append(distinct, s.Answer) {
		var wins []Cost
		var gains, losses []string
		for i, best := range answers {
			switch cost := Cost(i); {
			case best == t:
				wins = append(wins, cost)
				gains = append(gains, superlatives[cost])
			case best != nil && cost.Of(t) > cost.Of(best):
				losses = append(losses, ratio(cost.Of(t)/cost.Of(best))+"× the "+costNouns[cost])
			}
		}
		heading := "For " + format.List(gains, "and")
		if losses != nil {
			heading += ", at " + format.List(losses, "and")
		}
		lines = append(lines, heading+":", s.describe(t, wins...))
	}
	return lines
}

// answersWithinCosts names the setting that looks best too, if that is not the one with the least error.
func (s *Sweep) answersWithinCosts() (lines []string) {
	looksBetter := func(t, rival *Trial) bool { return *t.FLIP < *rival.FLIP }
	if best := s.pick(func(t *Trial) bool { return t.FLIP != nil }, looksBetter); best != nil && best != s.Answer {
		lines = append(lines, "For the best look:", s.describe(best))
	}
	return append(lines, "For the least error:", s.Headline())
}
