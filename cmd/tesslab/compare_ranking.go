package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"tesslab/internal/base/format"
)

// ranking is a comparison's sides from the best, and what it shows in a line.
type ranking struct {
	sides  []*measuredSide
	answer string
}

// rank goes by error if every rival has a truth, and else by how like B each looks.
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

// inOrder gives each score as a multiple of the best, as the figures themselves stand elsewhere.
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

// cracksOf returns a sentence to put first, or "".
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
