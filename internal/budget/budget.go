// Package budget tries every method at many settings, and finds the best one within some limits.
package budget

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"tesslab/gpu"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

// Sweep is the result of a search: every trial, and the best ones that meet the limits, if any do.
type Sweep struct {
	// Answer spends least of what the limits name, or with no limit on quality, has the least error.
	Answer *Trial `json:"answer"`
	// Best is the answer for triangles.
	Best *Trial `json:"best"`
	// Smallest has the fewest bytes for a quality, not packed.
	Smallest *Trial   `json:"smallest"`
	Ranked   bool     `json:"ranked"` // All errors are measured from one surface, so they can be compared.
	Verdict  *Verdict `json:"verdict,omitempty"`
	Note     string   `json:"note"`
	Trials   []Trial  `json:"trials"`

	Limits  Limits      `json:"-"`
	Against lab.Against `json:"-"`
}

// Observer hears of a sweep's work as it goes. Either function may be nil.
type Observer struct {
	Progress func(done, total int)
	Tried    func(*Trial)
}

// Run tries every method, and closes in on the limits with those that could win.
func Run(
	ctx context.Context, l *lab.Lab, scene *scenes.Scene, settings lab.ViewSettings, limits Limits, observer Observer,
) (*Sweep, error) {
	if err := l.CheckInView(scene, settings.View); err != nil {
		return nil, err
	}
	base, err := l.DescribeBase(ctx, scene, limits.Reduce)
	if err != nil {
		return nil, err
	}
	if limits.MaxFLIP > 0 && base.Against == lab.OwnLimit {
		return nil, fmt.Errorf("%s: a limit on FLIP needs a truth to look like; %s", scene.Name, howToGiveATruth)
	}

	sweep := &Sweep{Limits: limits, Against: base.Against}
	b := bench{lab: l, scene: scene, settings: settings, percentile: limits.Percentile}
	all := families(base, limits)
	for i, f := range all {
		if observer.Progress != nil {
			observer.Progress(i, len(all))
		}
		s := search{family: f, sweep: sweep, tried: observer.Tried}
		s.measure = func(method string) (Trial, error) { return b.try(ctx, method, f.kind, s.trials == nil) }
		if err := s.run(); err != nil && !errors.Is(err, gpu.ErrTooManyTriangles) {
			return nil, err
		}
		slices.SortStableFunc(s.trials, func(a, b Trial) int {
			return cmp.Or(a.Triangles-b.Triangles, a.Bytes-b.Bytes)
		})
		sweep.Trials = append(sweep.Trials, s.trials...)
	}
	if err := sweep.checkPacking(ctx, &b); err != nil {
		return nil, err
	}
	sweep.conclude()
	return sweep, nil
}

// checkPacking measures, packed, the smallest plain mesh and the smallest technique. One that then misses the limits
// gives way to the next.
func (s *Sweep) checkPacking(ctx context.Context, b *bench) error {
	for _, wanted := range []func(*Trial) bool{(*Trial).tessellates, isPlain} {
		for s.Limits.LimitsQuality() {
			t := s.cheapest(Bytes, wanted)
			if t == nil || t.Packed != nil {
				break
			}
			packed, err := b.try(ctx, t.Method+",pack=on", t.kind, false)
			if err != nil {
				return err
			}
			packed.Family = t.Family
			t.Packed = &packed
		}
	}
	return nil
}

func isPlain(t *Trial) bool { return !t.tessellates() }

func isAny(*Trial) bool { return true }

// pick returns the trial that is preferred to all others that meet the budget and are wanted, or nil.
func (s *Sweep) pick(wanted func(*Trial) bool, prefers func(t, rival *Trial) bool) (best *Trial) {
	for i := range s.Trials {
		t := &s.Trials[i]
		if s.Competes(t) && s.Limits.metBy(t) && wanted(t) && (best == nil || prefers(t, best)) {
			best = t
		}
	}
	return best
}

// cheapest returns the answer for a cost among the trials that are wanted, or nil.
func (s *Sweep) cheapest(cost Cost, wanted func(*Trial) bool) *Trial {
	return s.pick(func(t *Trial) bool {
		isSpoiltByPacking := cost == Bytes && t.Packed != nil && !s.Limits.metBy(t.Packed)
		return wanted(t) && cost.Of(t) > 0 && !isSpoiltByPacking
	}, s.Limits.preference(cost))
}

// Competes reports whether a trial may win. With no reference, an untessellated mesh may not, as its error is 0.
func (s *Sweep) Competes(t *Trial) bool { return s.Against != lab.OwnLimit || t.tessellates() }

// couldBeBeatenPast reports whether a setting that costs a little more than a trial might be named in the end.
func (s *Sweep) couldBeBeatenPast(t *Trial) bool {
	beats := func(cost Cost, among func(*Trial) bool) bool {
		rival := s.cheapest(cost, among)
		return cost.Of(t) > 0 && (rival == nil || cost.Of(t) < cost.Of(rival))
	}
	if !s.Limits.LimitsQuality() || beats(Triangles, isAny) || beats(Cycles, isAny) || beats(s.Limits.Least, isAny) {
		return true
	}
	if s.Against != lab.GivenTruth {
		return false
	}
	isOnItsSide := func(other *Trial) bool { return other.tessellates() == t.tessellates() }
	return beats(Bytes, isAny) || beats(s.Limits.Least, isOnItsSide)
}

func (s *Sweep) conclude() {
	s.Answer = s.cheapest(s.Limits.Least, isAny)
	s.Best = s.cheapest(Triangles, isAny)
	if s.Limits.LimitsQuality() {
		s.Smallest = s.pick(isAny, func(t, rival *Trial) bool {
			return t.Bytes < rival.Bytes || t.Bytes == rival.Bytes && t.Triangles < rival.Triangles
		})
	}

	s.Ranked = s.Against != lab.OwnLimit
	s.Note = "Error is the distance from the true surface."
	switch {
	case s.Against == lab.OwnLimit:
		s.Note = "With no truth this cannot rank techniques: error is only from each method's own limit surface. " +
			"To rank them, " + howToGiveATruth + "."
	case s.Against == lab.GivenTruth && s.Answer != nil:
		s.Verdict = s.judge()
	}
}

const howToGiveATruth = "give --reference FILE, --surface subdivision, or --reduce N"

// RunnerUp is the answer among the other families, or nil.
func (s *Sweep) RunnerUp() *Trial {
	return s.cheapest(s.Limits.Least, func(t *Trial) bool { return t.Family != s.Answer.Family })
}
