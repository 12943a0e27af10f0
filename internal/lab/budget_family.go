package lab

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"tesslab/n64"
)

// family is a METHOD string that ends in one number, N, to vary. With no ladder, it is one setting.
type family struct {
	prefix string
	ladder ladder
}

// ladder is the values that a family is tried at.
type ladder struct {
	first, last float64 // the coarsest and the finest
	stride      float64 // the most that one step multiplies by
	whole       bool
}

const (
	roomyTriangles    = 150_000   // where a sweep stops, unless its budget is larger
	roomyN64Triangles = 3_000_000 // the RSP has one level, so it is allowed more
	closingSteps      = 6
)

var (
	levels  = ladder{first: 2, last: 64, stride: 3, whole: true}
	lengths = ladder{first: 96, last: 3, stride: 3}
	pixels  = ladder{first: 16, last: 0.015, stride: 8}
	texels  = ladder{first: 64, last: 1024, stride: 2, whole: true}

	// cpuFamily makes the same triangles as bezier, which wins the tie as it runs on the GPU.
	cpuFamily = family{prefix: "cpu:level=", ladder: levels}
)

const (
	plainPrefix = "exact:reduce="
)

// families lists the likely winners first, which spares the others a close search.
func families(m *model, budget Budget) []family {
	of := func(name, options string, steps ladder) family {
		if budget.Reduce > 0 {
			options = fmt.Sprint("reduce=", budget.Reduce, ",", options)
		}
		return family{prefix: name + ":" + options, ladder: steps}
	}
	fromOne := levels
	fromOne.first = 1

	var all []family
	if m.standsFor != nil {
		triangles := max(float64(m.standsFor.Mesh().Triangles()), ReduceOption.Min)
		plain := ladder{first: ReduceOption.Min, last: triangles, stride: 5, whole: true}
		all = append(all, family{prefix: plainPrefix, ladder: plain})
	}
	if m.Mesh == nil || m.cage != nil {
		all = append(all, of("bezier", "error=", pixels), of("bezier", "lod=", lengths))
	}
	if m.Mesh == nil {
		all = append(all,
			of("bezier", "level=", fromOne),
			cpuFamily,
			of("flat", "level=1,base=", levels),
			of("phong", "level=2,base=", levels),
			of("pn", "level=3,base=", levels),
			of("pn-aen", "level=3,base=", levels),
		)
	} else {
		all = append(all,
			of("flat", "level=1", ladder{}),
			of("pn-aen", "error=", pixels),
			of("pn-aen", "level=", fromOne),
			of("pn-aen", "lod=", lengths),
			of("pn", "level=", levels),
			of("phong", "level=", levels),
			of("bezier", "level=", fromOne),
		)
	}
	if m.standsFor != nil {
		for _, name := range []string{"pn-aen", "phong", "flat"} {
			all = append(all, of(name, "displace=bake,level=", levels))
		}
		if m.Mesh != nil {
			// Those maps follow the level. A fine level on a small map may store far less.
			squaredLevel := float64(cmp.Or(budget.MaxTriangles, roomyTriangles)) /
				trianglesPerSquaredLevel / float64(m.Mesh.Triangles())
			level := min(max(math.Floor(math.Sqrt(squaredLevel)), levels.first), levels.last)
			all = append(all, of("pn-aen", fmt.Sprint("displace=bake,level=", level, ",map="), texels))
		}
	} else if m.Mesh == nil {
		all = append(all, of("flat", "displace=bake,level=", fromOne))
	}
	if gridTriangles(m.patchCount(), n64.Level) <= roomyN64Triangles {
		for _, name := range n64.BuiltinNames() {
			all = append(all, of("n64", "ucode="+name, ladder{}))
		}
	}
	if gridTriangles(m.patchCount(), n64.Level) <= roomyTriangles {
		all = append(all, of("n64", "ucode="+n64.DrawName+",lod=", lengths))
	}
	return all
}

func (f family) isOneSetting() bool { return f.ladder == ladder{} }

func (f family) name() string {
	if f.isOneSetting() {
		return f.prefix
	}
	return f.prefix + "N"
}

// rung is a value that has been tried.
type rung struct {
	value float64
	Trial
}

// search is one family's way from coarse to fine, up to where it crosses the budget.
type search struct {
	family
	budget  Budget
	measure func(method string) (Trial, error)
	// couldWin reports whether a setting between a trial and the crossing might be an answer.
	couldWin func(Trial) bool
	trials   []Trial
}

func (s *search) try(suffix string) (Trial, error) {
	trial, err := s.measure(s.prefix + suffix)
	if err == nil {
		trial.Family = s.name()
		s.trials = append(s.trials, trial)
	}
	return trial, err
}

func (s *search) tryRung(value float64) (rung, error) {
	trial, err := s.try(formatNumber(value))
	return rung{value: value, Trial: trial}, err
}

func (s *search) run() error {
	if s.isOneSetting() {
		_, err := s.try("")
		return err
	}
	var coarse rung
	fine, err := s.tryRung(s.ladder.first)
	for err == nil && !s.budget.crossedBy(fine.Trial) {
		if fine.value == s.ladder.last || s.isHopeless(coarse, fine) {
			return nil
		}
		next := s.ladder.stepFrom(fine.value, s.budget.predictCrossing(coarse, fine))
		coarse = fine
		fine, err = s.tryRung(next)
	}
	if err != nil || coarse.value == 0 {
		return err
	}
	return s.closeIn(coarse, fine)
}

// isHopeless is true of a family that has grown too large, or has stopped getting nearer to the truth.
func (s *search) isHopeless(coarse, fine rung) bool {
	const (
		stalled       = 0.9 // of the error, after the cost has doubled
		fewestToJudge = roomyTriangles / 30
	)
	hasStalled := coarse.Triangles > 0 && growth(coarse, fine) > 2 && fine.ErrorPx > stalled*coarse.ErrorPx
	isTooLarge := fine.Triangles > max(roomyTriangles, s.budget.MaxTriangles)
	return isTooLarge || hasStalled && fine.Triangles > fewestToJudge
}

// growth is the larger of the ratios of two trials' triangles and bytes.
func growth(coarse, fine rung) float64 {
	return max(float64(fine.Triangles)/float64(coarse.Triangles), float64(fine.Bytes)/float64(coarse.Bytes))
}

// closeIn narrows the gap between a value that has not crossed the budget and one that has.
func (s *search) closeIn(coarse, fine rung) error {
	const closeEnough = 1.05
	for step := range closingSteps {
		if !s.couldWin(coarse.Trial) || growth(coarse, fine) < closeEnough {
			break
		}
		// The largest error falls in steps, on which predictions alone would creep.
		wanted := s.budget.predictCrossing(coarse, fine)
		if step%2 == 1 {
			wanted = math.Sqrt(coarse.value * fine.value)
		}
		middle, found := s.ladder.between(coarse.value, fine.value, wanted)
		if !found {
			break
		}
		tried, err := s.tryRung(middle)
		if err != nil {
			return err
		}
		if s.budget.crossedBy(tried.Trial) {
			fine = tried
		} else {
			coarse = tried
		}
	}
	return nil
}

// predictCrossing takes each figure to be a power of the value, and returns the nearest value at which one
// meets its limit. That is NaN if there is no telling.
func (b Budget) predictCrossing(coarse, fine rung) float64 {
	nearest := math.Inf(1) // in steps from coarse to fine
	consider := func(from, to, limit float64) {
		if steps := math.Log(limit/from) / math.Log(to/from); steps > 0 {
			nearest = min(nearest, steps)
		}
	}
	consider(coarse.ErrorPx, fine.ErrorPx, b.MaxError)
	consider(float64(coarse.Triangles), float64(fine.Triangles), float64(b.MaxTriangles))
	consider(float64(coarse.Bytes), float64(fine.Bytes), float64(b.MaxBytes))
	return coarse.value * math.Pow(fine.value/coarse.value, nearest)
}

// stepFrom returns a finer value: a little past the predicted crossing, if that is within a stride.
func (l ladder) stepFrom(value, crossing float64) float64 {
	const overshoot, leastStride = 1.04, 1.15
	towardsFine := math.Copysign(1, l.last-l.first)
	stride := math.Pow(crossing/value, towardsFine) * overshoot
	if !(stride <= l.stride) {
		stride = l.stride
	}
	next := l.round(value * math.Pow(max(stride, leastStride), towardsFine))
	if towardsFine > 0 {
		return min(max(next, value+1), l.last)
	}
	return max(next, l.last)
}

// between returns a value strictly between two, near the one that is wanted.
func (l ladder) between(a, b, wanted float64) (value float64, found bool) {
	low, high := min(a, b), max(a, b)
	candidates := []float64{l.round(wanted), l.round(math.Sqrt(a * b)), l.round((a + b) / 2)}
	i := slices.IndexFunc(candidates, func(c float64) bool { return c > low && c < high })
	return candidates[max(i, 0)], i >= 0
}

// round makes a value short to write.
func (l ladder) round(value float64) float64 {
	value, _ = strconv.ParseFloat(fmt.Sprintf("%.2g", value), 64)
	if l.whole {
		return math.Round(value)
	}
	return value
}
