// Package budget tries every method at many settings, and finds the best one within some limits.
package budget

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"tesslab/gpu"
	"tesslab/internal/base/format"
	"tesslab/internal/lab"
	"tesslab/n64"
	"tesslab/scenes"
)

// Limits are what a method may cost and how wrong it may be. 0 is no limit.
type Limits struct {
	MaxError     float64 // pixels
	MaxTriangles int
	MaxBytes     int
	// Reduce, if above 0, has every technique start from the model simplified to so many triangles.
	Reduce int
}

// Trial is one setting of one method, measured.
type Trial struct {
	Family       string  `json:"family"`
	Method       string  `json:"method"`
	Triangles    int     `json:"triangles"`
	Bytes        int     `json:"bytes"`
	ErrorPx      float64 `json:"error_px"`
	Cracks       int     `json:"cracks"`
	Milliseconds float64 `json:"draw_ms"`
	Cycles       uint64  `json:"rsp_cycles,omitempty"`

	CycleRange n64.CycleRange `json:"rsp_cycle_range,omitzero"`
	DrawCycles uint64         `json:"rsp_draw_cycles,omitempty"`

	Parsed lab.Method `json:"-"`
	kind   kind
}

// Sweep is the result of a search: every trial, and the best ones that meet the limits, if any do.
type Sweep struct {
	// Best has the fewest triangles for an error, or with no limit on that, the least error.
	Best *Trial `json:"best"`
	// Smallest has the fewest bytes for an error.
	Smallest *Trial   `json:"smallest"`
	Ranked   bool     `json:"ranked"` // All errors are measured from one surface, so they can be compared.
	Verdict  *Verdict `json:"verdict,omitempty"`
	Note     string   `json:"note"`
	Trials   []Trial  `json:"trials"`

	Limits  Limits      `json:"-"`
	Against lab.Against `json:"-"`
}

func (t *Trial) tessellates() bool { return t.kind != plainMesh }

func (l Limits) affords(t Trial) bool {
	return (l.MaxTriangles == 0 || t.Triangles <= l.MaxTriangles) && (l.MaxBytes == 0 || t.Bytes <= l.MaxBytes)
}

func (l Limits) closeEnough(t Trial) bool { return l.MaxError > 0 && t.ErrorPx <= l.MaxError }

func (l Limits) metBy(t Trial) bool {
	return t.Cracks == 0 && l.affords(t) && (l.MaxError == 0 || l.closeEnough(t))
}

// crossedBy reports whether a trial is accurate enough or too costly, so that finer settings need not be tried.
func (l Limits) crossedBy(t Trial) bool { return !l.affords(t) || l.closeEnough(t) }

// prefers chooses between two trials that both meet the budget.
func (l Limits) prefers(t, rival Trial) bool {
	switch {
	case l.MaxError == 0:
		return t.ErrorPx < rival.ErrorPx
	case t.Triangles != rival.Triangles:
		return t.Triangles < rival.Triangles
	}
	// The CPU makes the same triangles as bezier, which wins the tie as it runs on the GPU.
	return t.Cycles < rival.Cycles || rival.kind == onCPU
}

func smaller(t, rival Trial) bool {
	return t.Bytes < rival.Bytes || t.Bytes == rival.Bytes && t.Triangles < rival.Triangles
}

// Run tries every method, and closes in on the limits with those that could win.
func Run(
	ctx context.Context, l *lab.Lab, scene *scenes.Scene, settings lab.ViewSettings, limits Limits,
	progress func(done, total int),
) (*Sweep, error) {
	if err := l.CheckInView(scene, settings.View); err != nil {
		return nil, err
	}
	base, err := l.DescribeBase(ctx, scene, limits.Reduce)
	if err != nil {
		return nil, err
	}

	sweep := &Sweep{Limits: limits, Against: base.Against}
	all := families(base, limits)
	for i, f := range all {
		progress(i, len(all))
		s := search{family: f, limits: limits}
		s.measure = func(method string) (Trial, error) { return try(ctx, l, scene, settings, method, s.trials == nil) }
		s.couldWin = sweep.couldBeBeatenPast
		if err := s.run(); err != nil && !errors.Is(err, gpu.ErrTooManyTriangles) {
			return nil, err
		}
		slices.SortStableFunc(s.trials, func(a, b Trial) int {
			return cmp.Or(a.Triangles-b.Triangles, a.Bytes-b.Bytes)
		})
		sweep.Trials = append(sweep.Trials, s.trials...)
		sweep.choose()
	}
	sweep.explain()
	return sweep, nil
}

func (s *Sweep) couldBeBeatenPast(t Trial) bool {
	if s.Best == nil || s.Limits.MaxError == 0 {
		return true
	}
	return t.Triangles < s.Best.Triangles || s.Against == lab.GivenTruth && t.Bytes < s.Smallest.Bytes
}

// pick returns the trial that is preferred to all others that meet the budget and are wanted, or nil.
func (s *Sweep) pick(wanted func(*Trial) bool, prefers func(t, rival Trial) bool) (best *Trial) {
	for i := range s.Trials {
		if t := &s.Trials[i]; s.Limits.metBy(*t) && wanted(t) && (best == nil || prefers(*t, *best)) {
			best = t
		}
	}
	return best
}

// Competes reports whether a trial may win. With no reference, an untessellated mesh may not, as its error is 0.
func (s *Sweep) Competes(t *Trial) bool { return s.Against != lab.OwnLimit || t.tessellates() }

func (s *Sweep) choose() {
	s.Best = s.pick(s.Competes, s.Limits.prefers)
	if s.Limits.MaxError > 0 {
		s.Smallest = s.pick(s.Competes, smaller)
	}
}

// try measures one method. It draws a family's first setting twice, to keep shader compilation out of the time.
func try(
	ctx context.Context, l *lab.Lab, scene *scenes.Scene, settings lab.ViewSettings, text string, first bool,
) (Trial, error) {
	method, err := lab.ParseMethod(text)
	if err != nil {
		return Trial{}, err
	}
	result, err := l.Run(ctx, scene, method, settings)
	if err == nil && first {
		err = result.Retime(ctx)
	}
	if err != nil {
		return Trial{}, err
	}
	captured, err := result.CaptureShape(ctx)
	if err != nil {
		return Trial{}, err
	}

	largest, _ := captured.ErrorsPx()
	trial := Trial{
		Method:       text,
		Triangles:    captured.Triangles(),
		Bytes:        result.Bytes,
		ErrorPx:      largest,
		Cracks:       len(captured.Cracks()),
		Milliseconds: format.Milliseconds(result.Time),
		Parsed:       method,
	}
	if result.N64 != nil {
		trial.Cycles = result.N64.Cycles
		trial.CycleRange = result.N64.CycleRange
		trial.DrawCycles = result.N64.DrawCycles()
	}
	return trial, nil
}
