package lab

import (
	"errors"
	"fmt"
	"slices"

	"tesslab/gpu"
	"tesslab/internal/figure"
	"tesslab/n64"
	"tesslab/scenes"
)

// Budget is what a method may cost and how wrong it may be. 0 is no limit.
type Budget struct {
	MaxError     float64 // pixels
	MaxTriangles int
}

// Trial is one setting of one method, measured.
type Trial struct {
	Family       string  `json:"family"`
	Method       string  `json:"method"`
	Triangles    int     `json:"triangles"`
	ErrorPx      float64 `json:"error_px"`
	Cracks       int     `json:"cracks"`
	Milliseconds float64 `json:"draw_ms"`
	Cycles       uint64  `json:"rsp_cycles,omitempty"`
}

// Sweep is every trial, and the answer if there is one.
type Sweep struct {
	Best   *Trial  `json:"best"`
	Note   string  `json:"note"`
	Trials []Trial `json:"trials"`
}

func (b Budget) affords(t Trial) bool { return b.MaxTriangles == 0 || t.Triangles <= b.MaxTriangles }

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

// Sweep tries every method, and closes in on each one's crossing of the budget.
func (l *Lab) Sweep(scene *scenes.Scene, look Look, budget Budget, progress func(done, total int)) (*Sweep, error) {
	sweep := &Sweep{Note: "Error is the distance from the true surface."}
	isMesh := scene.Model.Mesh != nil
	if isMesh {
		sweep.Note = "A mesh has no true surface: error is against each method's own limit surface, " +
			"so flat, which is its own, cannot win."
	}

	all := families(l.modelOf(scene))
	for i, f := range all {
		progress(i, len(all))
		trials, err := f.search(budget, func(method string) (Trial, error) { return l.trial(scene, look, method) })
		if err != nil && !errors.Is(err, gpu.ErrTooManyTriangles) {
			return nil, err
		}
		slices.SortStableFunc(trials, func(a, b Trial) int { return a.Triangles - b.Triangles })
		sweep.Trials = append(sweep.Trials, trials...)
	}

	for i, t := range sweep.Trials {
		isItsOwnLimit := isMesh && t.Family == unbentFamily.name()
		if budget.metBy(t) && !isItsOwnLimit && (sweep.Best == nil || budget.prefers(t, *sweep.Best)) {
			sweep.Best = &sweep.Trials[i]
		}
	}
	return sweep, nil
}

func (l *Lab) trial(scene *scenes.Scene, look Look, text string) (Trial, error) {
	method, err := ParseMethod(text)
	if err != nil {
		return Trial{}, err
	}
	result, err := l.Run(scene, method, look)
	if err != nil {
		return Trial{}, err
	}
	firstTime := result.Time
	if err := result.Draw(); err != nil {
		return Trial{}, err
	}
	measures, err := result.Measure()
	if err != nil {
		return Trial{}, err
	}

	trial := Trial{
		Method:       text,
		Triangles:    measures.Triangles,
		ErrorPx:      measures.Error.MaxPx,
		Cracks:       len(measures.Cracks),
		Milliseconds: Milliseconds(min(firstTime, result.Time)),
	}
	if result.N64 != nil {
		trial.Cycles = result.N64.Cycles
	}
	return trial, nil
}

// Answer says in a line what the sweep found.
func (s *Sweep) Answer() string {
	if s.Best == nil {
		return "No crack-free setting meets the budget"
	}
	return fmt.Sprintf("%s: %s triangles, %s px",
		s.Best.Method, figure.Count(s.Best.Triangles), figure.Number(s.Best.ErrorPx))
}

// Chart charts the sweep.
func (s *Sweep) Chart(title string, budget Budget) figure.Chart {
	chart := figure.Chart{
		Title:        title,
		Note:         s.Note,
		MaxError:     budget.MaxError,
		MaxTriangles: float64(budget.MaxTriangles),
	}
	for i, t := range s.Trials {
		if i == 0 || t.Family != s.Trials[i-1].Family {
			chart.Series = append(chart.Series, figure.Series{Name: t.Family})
		}
		last := &chart.Series[len(chart.Series)-1]
		last.Points = append(last.Points, t.point())
	}
	if s.Best != nil {
		chart.Best = new(s.Best.point())
	}
	return chart
}

func (t Trial) point() figure.Point {
	const millisecondsPerFrame = 1000.0 / 60
	point := figure.Point{
		Triangles:    float64(t.Triangles),
		Milliseconds: t.Milliseconds,
		Error:        t.ErrorPx,
		Cracked:      t.Cracks > 0,
	}
	if t.Cycles > 0 {
		point.Milliseconds = float64(t.Cycles) / n64.CyclesPerFrame * millisecondsPerFrame
	}
	return point
}
