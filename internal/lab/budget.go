package lab

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/gpu"
	"tesslab/n64"
	"tesslab/scenes"
)

// Budget is what a method may cost and how wrong it may be. 0 is no limit.
type Budget struct {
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

	parsed Method
}

// Parsed is the trial's Method.
func (t *Trial) Parsed() Method { return t.parsed }

// Sweep is every trial, and the answers if there are any.
type Sweep struct {
	// Best has the fewest triangles for an error, or with no limit on that, the least error.
	Best *Trial `json:"best"`
	// Smallest has the fewest bytes for an error.
	Smallest *Trial  `json:"smallest"`
	Ranked   bool    `json:"ranked"` // all errors are from one truth
	Verdict  string  `json:"verdict,omitempty"`
	Note     string  `json:"note"`
	Trials   []Trial `json:"trials"`

	budget  Budget
	against Against
}

// tessellates is false of a mesh that is drawn as it is stored.
func (t *Trial) tessellates() bool {
	isUnbent := strings.HasPrefix(t.Family, "flat:") && strings.HasSuffix(t.Family, "level=1")
	return !isUnbent && !strings.HasPrefix(t.Family, plainPrefix)
}

func (b Budget) affords(t Trial) bool {
	return (b.MaxTriangles == 0 || t.Triangles <= b.MaxTriangles) && (b.MaxBytes == 0 || t.Bytes <= b.MaxBytes)
}

func (b Budget) closeEnough(t Trial) bool { return b.MaxError > 0 && t.ErrorPx <= b.MaxError }

func (b Budget) metBy(t Trial) bool {
	return t.Cracks == 0 && b.affords(t) && (b.MaxError == 0 || b.closeEnough(t))
}

// crossedBy reports whether a family need be no finer than this.
func (b Budget) crossedBy(t Trial) bool { return !b.affords(t) || b.closeEnough(t) }

// prefers chooses between two trials that both meet the budget.
func (b Budget) prefers(t, rival Trial) bool {
	switch {
	case b.MaxError == 0:
		return t.ErrorPx < rival.ErrorPx
	case t.Triangles != rival.Triangles:
		return t.Triangles < rival.Triangles
	}
	return t.Cycles < rival.Cycles || rival.Family == cpuFamily.name()
}

func smaller(t, rival Trial) bool {
	return t.Bytes < rival.Bytes || t.Bytes == rival.Bytes && t.Triangles < rival.Triangles
}

// Sweep tries every method, and closes in on the budget with those that could win.
func (l *Lab) Sweep(scene *scenes.Scene, look Look, budget Budget, progress func(done, total int)) (*Sweep, error) {
	m, err := l.modelOf(scene)
	if err != nil {
		return nil, err
	}
	isInView := func(p r3.Vec) bool { return look.View.PixelsPerUnit(p) > 0 }
	if !slices.ContainsFunc(m.Points(), isInView) && !slices.ContainsFunc(m.truest().Mesh().Positions, isInView) {
		return nil, fmt.Errorf("%s is out of the camera's view, where no error counts", scene.Name)
	}
	if budget.Reduce > 0 {
		m = m.reducedFrom(m.ownShape(), budget.Reduce)
	}

	sweep := &Sweep{budget: budget, against: m.yardstick(0, nil).Against}
	all := families(m, budget)
	for i, f := range all {
		progress(i, len(all))
		s := search{family: f, budget: budget}
		s.measure = func(method string) (Trial, error) { return l.trial(scene, look, method, s.trials == nil) }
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
	if s.Best == nil || s.budget.MaxError == 0 {
		return true
	}
	return t.Triangles < s.Best.Triangles || s.against == GivenTruth && t.Bytes < s.Smallest.Bytes
}

// pick returns the trial that is preferred to all others that meet the budget and are wanted, or nil.
func (s *Sweep) pick(wanted func(*Trial) bool, prefers func(t, rival Trial) bool) (best *Trial) {
	for i := range s.Trials {
		if t := &s.Trials[i]; s.budget.metBy(*t) && wanted(t) && (best == nil || prefers(*t, *best)) {
			best = t
		}
	}
	return best
}

// competes is false of a mesh as it is, if it has no truth and so would be perfect.
func (s *Sweep) competes(t *Trial) bool { return s.against != OwnLimit || t.tessellates() }

func (s *Sweep) choose() {
	s.Best = s.pick(s.competes, s.budget.prefers)
	if s.budget.MaxError > 0 {
		s.Smallest = s.pick(s.competes, smaller)
	}
}

// trial draws a family's first setting twice, as the driver then compiles its program.
func (l *Lab) trial(scene *scenes.Scene, look Look, text string, first bool) (Trial, error) {
	method, err := ParseMethod(text)
	if err != nil {
		return Trial{}, err
	}
	result, err := l.Run(scene, method, look)
	if err == nil && first {
		err = result.Retime()
	}
	if err != nil {
		return Trial{}, err
	}
	output, err := result.Shape()
	if err != nil {
		return Trial{}, err
	}

	trial := Trial{
		Method:       text,
		Triangles:    output.Triangles(),
		Bytes:        result.Bytes,
		ErrorPx:      output.maxErrorPx(),
		Cracks:       len(output.Cracks()),
		Milliseconds: Milliseconds(result.Time),
		parsed:       method,
	}
	if result.N64 != nil {
		trial.Cycles = result.N64.Cycles
		trial.CycleRange = result.N64.CycleRange
		trial.DrawCycles = result.N64.DrawCycles()
	}
	return trial, nil
}
