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

// rank orders the methods by error if all have a true surface to measure against, and otherwise by FLIP against B.
func rank(all []pairComparison, b *measuredSide) ranking {
	var sides []*measuredSide
	scores := map[*measuredSide]float64{}
	for _, v := range all {
		sides = append(sides, v.a)
		scores[v.a] = v.figures.FLIPMean
	}
	lacksTruth := func(side *measuredSide) bool { return side.report.Error == nil }
	byError := !slices.ContainsFunc(sides, lacksTruth)
	isBRanked := byError && !lacksTruth(b) && !b.isTheTruth()
	if isBRanked {
		sides = append(sides, b)
	}
	if byError {
		for _, side := range sides {
			scores[side] = side.report.Error.MaxPx
		}
	}
	slices.SortStableFunc(sides, func(x, y *measuredSide) int { return cmp.Compare(scores[x], scores[y]) })

	var answer string
	switch {
	case byError && len(sides) == 1:
		only, view := sides[0], b.result.Settings.View
		answer = fmt.Sprintf("%s is within %s px of the true surface, at %d×%d.",
			only.name(), format.Number(scores[only]), view.Width, view.Height)
	case byError:
		answer = "Least error: " + inOrder(sides, scores)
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

func (s *measuredSide) name() string { return s.report.Method }

func (s *measuredSide) isTheTruth() bool {
	return s.result.Method.Name == "exact" && s.result.Method.Reduction() == 0
}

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
