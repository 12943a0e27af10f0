package lab

import (
	"fmt"
	"math"
	"slices"

	"tesslab/geom"
	"tesslab/gpu"
)

var algorithms = []string{geom.Direct: "direct", geom.Casteljau: "casteljau", geom.Central: "central"}

var cpuOptions = []Option{
	{Key: "algorithm", Help: "how the grid is evaluated", Default: "direct", Words: algorithms},
	{Key: "level", Help: "segments along every edge", Default: "8", Min: 1, Max: 1024, Whole: true},
}

func planCPU(m *model, method Method, _ geom.View) (plan, error) {
	algorithm := geom.Algorithm(slices.Index(algorithms, method.Value("algorithm")))
	input, err := m.gridInput(algorithm, int(method.Number("level")))
	if err != nil {
		return plan{}, err
	}
	p := m.planOnPatches(input)
	p.cost = &input.cost
	return p, nil
}

const (
	exactPixels    = 0.05    // the error that `exact` aims for
	exactTriangles = 1 << 22 // and the most that it spends on that
)

// planExact doubles the level until the error is far below a pixel.
func planExact(m *model, _ Method, view geom.View) (plan, error) {
	nearest := max(view.Depth(m.Bounds.Centre)-m.Bounds.Radius, m.Bounds.Radius/4)
	pixelsAt := func(level int) float64 { return math.Pow(m.density()/float64(level), 2) * view.Focal / nearest }
	level := 1
	for pixelsAt(level) > exactPixels && 8*level*level*len(m.surface().Patches) <= exactTriangles {
		level *= 2
	}
	input, err := m.gridInput(geom.Direct, level)
	p := m.planOnPatches(input)
	if pixelsAt(level) > 0.5 {
		p.warnings = append(p.warnings, fmt.Sprintf("exact stops at %d million triangles, and may be off by %.1f px in this view", exactTriangles>>20, pixelsAt(level)))
	}
	return p, err
}

func (m *model) gridInput(algorithm geom.Algorithm, level int) (*input, error) {
	return m.input(fmt.Sprint("grid ", algorithm, level), func() (*input, error) {
		if 2*level*level*m.primitives() > gpu.MaxTriangles {
			return nil, gpu.ErrTooManyTriangles
		}
		grid, cost, err := m.surface().Tessellate(algorithm, level)
		return &input{finished: grid, level: level, cost: cost, seams: m.patchSeams}, err
	})
}
