package budget

import "math"

// runFromGuess searches a family whose trials are slow, in few of them. Its value is a count of primitives, which cost
// goes with, and which error goes against.
func (s *search) runFromGuess() error {
	const (
		mostTries = 4
		margin    = 1.03 // It aims this far within the limit, as a fit's worst point varies from one size to the next.
		worthATry = 1.06
		farOff    = 1.5
	)
	limits := s.sweep.Limits
	low, high := 0.0, math.Inf(1) // The crossing lies between these.
	var last probe
	for try, value := 0, s.valueRange.round(s.guess); try < mostTries; try++ {
		tried, err := s.tryValue(min(max(value, s.valueRange.first), s.valueRange.last))
		if err != nil {
			return err
		}
		if limits.crossedBy(&tried.Trial) {
			high = tried.value
		} else {
			low = tried.value
		}

		wanted := math.Inf(1)
		if limits.LimitsQuality() {
			wanted = tried.value * math.Pow(margin*limits.excess(&tried.Trial), 1/limits.rateOfFall(last, tried))
		}
		if overspend := limits.overspend(&tried.Trial); overspend > 0 {
			wanted = min(wanted, tried.value/overspend)
		}
		wanted = min(max(wanted, tried.value/s.valueRange.stride), tried.value*s.valueRange.stride)

		isOutOfRange := low >= s.valueRange.last || high <= s.valueRange.first
		isSpent := !limits.LimitsQuality() && limits.metBy(&tried.Trial) && wanted < worthATry*tried.value
		hasStalled := last.value > 0 && tried.value > last.value && limits.rateOfFall(last, tried) == slowestFall
		if isOutOfRange || isSpent || hasStalled && !limits.crossedBy(&tried.Trial) &&
			limits.excess(&tried.Trial) > farOff {
			return nil
		}
		value = s.valueRange.round(min(max(wanted, low*worthATry), high/worthATry))
		if value <= low || value >= high || high < low*worthATry*worthATry {
			return nil
		}
		last = tried
	}
	return nil
}

const slowestFall = 0.3

// rateOfFall is the power of the value by which the excess falls. That is 1 for a distance, until two probes that are
// far enough apart tell better.
func (l Limits) rateOfFall(a, b probe) float64 {
	const farEnough, fastest = 1.3, 2
	if a.value == 0 || max(a.value/b.value, b.value/a.value) < farEnough {
		return 1
	}
	rate := math.Log(l.excess(&a.Trial)/l.excess(&b.Trial)) / math.Log(b.value/a.value)
	if !(rate > slowestFall) {
		return slowestFall
	}
	return min(rate, fastest)
}
