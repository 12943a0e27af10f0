package budget

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"tesslab/internal/lab"
)

// probe is a trial, with the value of the family's number that gave it.
type probe struct {
	value float64
	Trial
}

// search steps one family from coarse to fine until it crosses a limit, and then narrows in on the crossing.
type search struct {
	family
	sweep   *Sweep // with the trials of the families before
	measure func(method string) (Trial, error)
	tried   func(*Trial) // may be nil
	trials  []Trial
}

func (s *search) try(suffix string) (Trial, error) {
	trial, err := s.measure(s.prefix + suffix)
	if err != nil {
		return Trial{}, err
	}
	trial.Family = s.name()
	s.trials = append(s.trials, trial)
	if s.tried != nil {
		s.tried(&trial)
	}
	return trial, nil
}

func (s *search) tryValue(value float64) (probe, error) {
	trial, err := s.try(lab.FormatOption(value))
	return probe{value: value, Trial: trial}, err
}

func (s *search) run() error {
	if s.settle != nil && !s.settle(&s.family, s.sweep) {
		return nil
	}
	if s.guess > 0 {
		return s.runFromGuess()
	}
	if s.isOneSetting() {
		_, err := s.try("")
		return err
	}
	var coarse probe
	fine, err := s.tryValue(s.valueRange.first)
	for err == nil && !s.sweep.Limits.crossedBy(&fine.Trial) {
		if fine.value == s.valueRange.last || s.isHopeless(coarse, fine) {
			return nil
		}
		next := s.valueRange.stepFrom(fine.value, s.sweep.Limits.predictCrossing(coarse, fine))
		coarse = fine
		fine, err = s.tryValue(next)
	}
	if err != nil || coarse.value == 0 {
		return err
	}
	return s.closeIn(coarse, fine)
}

// isHopeless is true of a family that has grown too large, is beaten already, or has stopped getting nearer to the
// truth.
func (s *search) isHopeless(coarse, fine probe) bool {
	const (
		stalled       = 0.9 // A family has stalled if doubling its cost leaves this share of the error.
		fewestToJudge = largestSwept / 30
	)
	limits := s.sweep.Limits
	hasStalled := coarse.Triangles > 0 && growth(coarse, fine) > 2 &&
		limits.wrongness(&fine.Trial) > stalled*limits.wrongness(&coarse.Trial)
	isTooLarge := fine.Triangles > max(largestSwept, limits.MaxTriangles)
	isBeaten := s.sweep.Against == lab.GivenTruth && coarse.Triangles > 0 && !s.sweep.couldBeBeatenPast(&fine.Trial)
	return isTooLarge || isBeaten || hasStalled && fine.Triangles > fewestToJudge
}

// growth is the larger of the ratios of two trials' triangles and bytes.
func growth(coarse, fine probe) float64 {
	return max(float64(fine.Triangles)/float64(coarse.Triangles), float64(fine.Bytes)/float64(coarse.Bytes))
}

// closeIn narrows the gap between a value that has not crossed the budget and one that has.
func (s *search) closeIn(coarse, fine probe) error {
	const closeEnough = 1.05
	for step := range closingSteps {
		if !s.sweep.couldBeBeatenPast(&coarse.Trial) || growth(coarse, fine) < closeEnough {
			break
		}
		// The largest error falls in steps, on which predictions alone would creep.
		wanted := s.sweep.Limits.predictCrossing(coarse, fine)
		if step%2 == 1 {
			wanted = math.Sqrt(coarse.value * fine.value)
		}
		middle, found := s.valueRange.between(coarse.value, fine.value, wanted)
		if !found {
			break
		}
		tried, err := s.tryValue(middle)
		if err != nil {
			return err
		}
		if s.sweep.Limits.crossedBy(&tried.Trial) {
			fine = tried
		} else {
			coarse = tried
		}
	}
	return nil
}

// predictCrossing takes each figure to be a power of the value, and returns the nearest value at which one
// meets its limit. That is NaN if there is no telling.
func (l Limits) predictCrossing(coarse, fine probe) float64 {
	nearest := math.Inf(1) // in steps from coarse to fine
	if coarse.value == 0 {
		return math.NaN()
	}
	for _, overLimit := range []func(*Trial) float64{l.excess, l.overspend} {
		from, to := overLimit(&coarse.Trial), overLimit(&fine.Trial)
		if steps := math.Log(1/from) / math.Log(to/from); steps > 0 {
			nearest = min(nearest, steps)
		}
	}
	return coarse.value * math.Pow(fine.value/coarse.value, nearest)
}

// stepFrom returns a finer value: a little past the predicted crossing, if that is within a stride.
func (r valueRange) stepFrom(value, crossing float64) float64 {
	const overshoot, leastStride = 1.04, 1.15
	towardsFine := math.Copysign(1, r.last-r.first)
	stride := math.Pow(crossing/value, towardsFine) * overshoot
	if !(stride <= r.stride) {
		stride = r.stride
	}
	next := r.round(value * math.Pow(max(stride, leastStride), towardsFine))
	if towardsFine > 0 {
		return min(max(next, value+1), r.last)
	}
	return max(next, r.last)
}

// between returns a value strictly between two, near the one that is wanted.
func (r valueRange) between(a, b, wanted float64) (value float64, found bool) {
	low, high := min(a, b), max(a, b)
	candidates := []float64{r.round(wanted), r.round(math.Sqrt(a * b)), r.round((a + b) / 2)}
	i := slices.IndexFunc(candidates, func(c float64) bool { return c > low && c < high })
	return candidates[max(i, 0)], i >= 0
}

// round rounds a value to two significant digits, so that it is short to write.
func (r valueRange) round(value float64) float64 {
	value, _ = strconv.ParseFloat(fmt.Sprintf("%.2g", value), 64)
	if r.whole {
		return math.Round(value)
	}
	return value
}
