package lab

import (
	"context"
	"fmt"
	"math"
	"slices"

	"tesslab/geom"
	"tesslab/gpu"
)

var algorithms = []string{geom.Direct: "direct", geom.Casteljau: "casteljau", geom.Central: "central"}

var cpuOptions = append([]Option{
	{Key: "algorithm", Help: "how the grid is evaluated", Default: "direct", Words: algorithms},
	{
		Key: "level", Help: "segments along every edge", Default: fmt.Sprint(defaultLevel),
		Min: 1, Max: 1024, Whole: true,
	},
}, baseOptions...)

var exactOptions = append([]Option{shadeOption, mapOption}, baseOptions...)

func planCPU(_ context.Context, m *model, method Method, _ geom.View) (drawPlan, error) {
	algorithm := geom.Algorithm(slices.Index(algorithms, method.Value("algorithm")))
	input, err := m.gridInput(algorithm, int(method.Number("level")))
	if err != nil {
		return drawPlan{}, err
	}
	plan := m.planOnPatches(input)
	plan.cost = &input.cost
	return plan, nil
}

const (
	exactPixels   = 0.05 // the error that `exact` aims for
	visiblePixels = 0.5  // and the error that it warns of
	// exactMillions is the most triangles that it spends, in units of 2²⁰.
	exactMillions = 4
)

// planExact draws a given truth as it is. Otherwise it doubles the level until the error is far below a pixel.
func planExact(ctx context.Context, m *model, method Method, view geom.View) (drawPlan, error) {
	if m.givenTruth != nil {
		return m.planPlainMesh(ctx, method)
	}

	nearest := max(view.Depth(m.Bounds.Centre)-m.Bounds.Radius, m.Bounds.Radius/4)
	pixelsAt := func(level int) float64 {
		return math.Pow(m.highestDensity()/float64(level), 2) * view.Focal / nearest
	}
	level := 1
	for pixelsAt(level) > exactPixels && GridTriangles(m.patchCount(), 2*level) <= exactMillions<<20 {
		level *= 2
	}

	input, err := m.gridInput(geom.Direct, level)
	if err != nil {
		return drawPlan{}, err
	}
	plan := m.planOnPatches(input)
	if method.Has(shadeOption.Key) || method.Has(mapOption.Key) {
		plan.warn("shade= and map= do nothing here: exact is the truth itself, unless it has reduce=N")
	}
	if pixelsAt(level) > visiblePixels {
		plan.warn(fmt.Sprintf("exact stops at %d million triangles, and may be off by %.1f px in this view",
			exactMillions, pixelsAt(level)))
	}
	return plan, nil
}

// GridTriangles is how many some patches make at one level.
func GridTriangles(patches, level int) int { return 2 * level * level * patches }

func (m *model) gridInput(algorithm geom.Algorithm, level int) (*glInput, error) {
	return m.input(fmt.Sprint("grid ", algorithm, level), func() (*glInput, error) {
		if GridTriangles(m.patchCount(), level) > gpu.MaxTriangles {
			return nil, gpu.ErrTooManyTriangles
		}
		if err := checkMemoryForGrid(GridTriangles(m.patchCount(), level)); err != nil {
			return nil, err
		}
		grid, cost, err := m.surface().Tessellate(algorithm, level)
		return &glInput{finished: grid, level: level, cost: cost, seams: m.patchSeams}, err
	})
}
