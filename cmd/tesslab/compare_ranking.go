package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"tesslab/internal/base/format"
)

// ranking is a comparison's methods from best to worst, and a one-line conclusion.
type ranking struct {
	sides  []*measuredSide
	answer string
}

// rank orders the methods as the eye would: by FLIP against the truth if all have one, and otherwise against B.
func rank(all []pairComparison, b *measuredSide) ranking {
	var sides []*measuredSide
	scores := map[*measuredSide]float64{}
	for _, v := range all {
		sides = append(sides, v.a)
		scores[v.a] = v.figures.FLIPMean
	}
	lacksTruth := func(side *measuredSide) bool { return side.report.FLIP == nil }
	byTruth := !slices.ContainsFunc(sides, lacksTruth)
	isBRanked := byTruth && !lacksTruth(b) && !b.result.Method.IsTheTruth()
	if isBRanked {
		sides = append(sides, b)
	}
	if byTruth {
		for _, side := range sides {
			scores[side] = *side.report.FLIP
		}
	}
	slices.SortStableFunc(sides, func(x, y *measuredSide) int { return cmp.Compare(scores[x], scores[y]) })

	var answer string
	switch {
	case byTruth && len(sides) == 1:
		measured, view := sides[0].report.Error, b.result.Settings.View
		answer = fmt.Sprintf("%s is within %s px of the true surface, at %d×%d, and 99%% of it within %s.",
			sides[0].name(), format.Number(measured.MaxPx), view.Width, view.Height, format.Number(measured.P99Px))
	case byTruth:
		answer = "Looks most like the truth: " + inOrder(sides, scores) + disagreement(sides)
	case len(sides) > 1:
		answer = "Most like " + b.name() + ": " + inOrder(sides, scores)
	default:
		answer = "With no truth, error cannot rank them."
	}

	if !isBRanked {
		sides = append(sides, b)
	}
	return ranking{sides: sides, answer: cracksOf(sides) + answer}
}

// disagreement returns a sentence if another side is clearly nearer the truth than the first, which looks best.
func disagreement(sides []*measuredSide) string {
	const clearly, visiblePixels = 1.2, 0.25
	p99 := func(side *measuredSide) float64 { return side.report.Error.P99Px }
	nearest := slices.MinFunc(sides, func(x, y *measuredSide) int { return cmp.Compare(p99(x), p99(y)) })
	if p99(sides[0]) <= max(clearly*p99(nearest), p99(nearest)+visiblePixels) {
		return ""
	}
	return fmt.Sprintf(" Shape and look disagree: %s is nearest, with 99%% within %s px, against %s.",
		nearest.name(), format.Number(p99(nearest)), format.Number(p99(sides[0])))
}

func (s *measuredSide) name() string { return s.report.Method }

// inOrder lists the ranked methods, with each score as a multiple of the best.
func inOrder(sides []*measuredSide, scores map[*measuredSide]float64) string {
	best := scores[sides[0]]
	var rest []string
	for _, side := range sides[1:] {
		text := side.name()
		if best > 0 {
			text += " (" + format.Number(scores[side]/best) + "×)"
		}
		rest = append(rest, text)
	}
	return sides[0].name() + "; then " + strings.Join(rest, ", ") + "."
}

// cracksOf returns a sentence that names the methods with cracks, or "" if none has any.
func cracksOf(sides []*measuredSide) string {
	var cracked []string
	for _, side := range sides {
		if side.report.Cracks > 0 {
			cracked = append(cracked, side.name())
		}
	}
	switch len(cracked) {
	case 0:
		return ""
	case 1:
		return "Only " + cracked[0] + " cracks. "
	}
	return strings.Join(cracked, " and ") + " crack. "
}
