package lab

import (
	"fmt"
	"math"
	"strconv"

	"tesslab/n64"
)

// family is a METHOD string that ends in one number, N, to vary. With no values, it is one setting.
type family struct {
	prefix string
	values []float64 // from coarse to fine
	whole  bool
}

const (
	roomyTriangles    = 150_000   // where a sweep stops, unless its budget is larger
	roomyN64Triangles = 3_000_000 // the RSP has one level, so it is allowed more
	closingSteps      = 4
)

var (
	sweptLevels  = []float64{1, 2, 4, 8, 16, 32, 64}
	sweptLengths = []float64{96, 48, 24, 12, 6, 3}
	sweptErrors  = []float64{16, 4, 1, 0.25, 0.06, 0.015}

	// cpuFamily makes the same triangles as bezier, which wins the tie as it runs on the GPU.
	cpuFamily    = byLevel("cpu:level=")
	unbentFamily = family{prefix: "flat:level=", values: []float64{1}, whole: true}
)

func byLevel(prefix string) family { return family{prefix: prefix, values: sweptLevels, whole: true} }

// byBase leaves out base=1, where a closed patch has no area.
func byBase(prefix string) family {
	return family{prefix: prefix, values: sweptLevels[1:], whole: true}
}

func families(m *model) (all []family) {
	if gridTriangles(m.primitives(), n64.Level) <= roomyN64Triangles {
		for _, name := range n64.BuiltinNames() {
			all = append(all, family{prefix: "n64:ucode=" + name})
		}
	}
	if m.Mesh != nil {
		return append(all,
			unbentFamily,
			byLevel("phong:level="),
			byLevel("pn:level="),
			byLevel("pn-aen:level="),
			family{prefix: "pn-aen:lod=", values: sweptLengths},
			family{prefix: "pn-aen:error=", values: sweptErrors},
			byLevel("bezier:level="),
		)
	}
	return append(all,
		cpuFamily,
		byLevel("bezier:level="),
		family{prefix: "bezier:lod=", values: sweptLengths},
		family{prefix: "bezier:error=", values: sweptErrors},
		byBase("flat:level=1,base="),
		byBase("phong:level=2,base="),
		byBase("pn:level=3,base="),
		byBase("pn-aen:level=3,base="),
		byLevel("flat:displace=bake,level="),
	)
}

func (f family) name() string {
	if f.values == nil {
		return f.prefix
	}
	return f.prefix + "N"
}

// search goes from coarse to fine until it crosses the budget, then closes in on the crossing.
// After an error it returns the trials so far.
func (f family) search(budget Budget, measure func(method string) (Trial, error)) (trials []Trial, err error) {
	try := func(suffix string) (Trial, error) {
		trial, err := measure(f.prefix + suffix)
		if err == nil {
			trial.Family = f.name()
			trials = append(trials, trial)
		}
		return trial, err
	}
	if f.values == nil {
		_, err = try("")
		return trials, err
	}

	for i, value := range f.values {
		trial, err := try(formatNumber(value))
		if err != nil {
			return trials, err
		}
		if budget.crossedBy(trial) {
			err = f.closeIn(f.values[max(i-1, 0)], value, budget, try)
			return trials, err
		}
		if trial.Triangles > max(roomyTriangles, budget.MaxTriangles) {
			break
		}
	}
	return trials, nil
}

// closeIn bisects between a value that has not crossed the budget and one that has.
func (f family) closeIn(coarse, fine float64, budget Budget, try func(suffix string) (Trial, error)) error {
	for range closingSteps {
		middle := f.between(coarse, fine)
		if middle == coarse || middle == fine {
			break
		}
		trial, err := try(formatNumber(middle))
		if err != nil {
			return err
		}
		if budget.crossedBy(trial) {
			fine = middle
		} else {
			coarse = middle
		}
	}
	return nil
}

// between returns a geometric mean that is short to write.
func (f family) between(a, b float64) float64 {
	middle, _ := strconv.ParseFloat(fmt.Sprintf("%.2g", math.Sqrt(a*b)), 64)
	if f.whole {
		return math.Round(middle)
	}
	return middle
}
