package compare

import "math"

// flipPlanes has a slice for each of FLIP's filters, which holds either the filter's weights or its output.
type flipPlanes struct {
	// These model the eye's contrast sensitivity. The blue-yellow filter is a sum of two Gaussians.
	luminance, redGreen, blueYellowWide, blueYellowNarrow []float32
	// A Gaussian with its first and second derivatives, which find edges and points.
	smooth, edge, point []float32
}

func (p *flipPlanes) resize(n int) {
	for _, values := range []*[]float32{
		&p.luminance, &p.redGreen, &p.blueYellowWide, &p.blueYellowNarrow, &p.smooth, &p.edge, &p.point,
	} {
		*values = resized(*values, n)
	}
}

// flipFilters holds FLIP's separable filter kernels for one viewing distance. All have an odd length.
type flipFilters struct {
	flipPlanes
	radius int // of the longest kernel, in pixels
}

// The paper's parameters. A spread is its b, in square degrees, and an amplitude is its a.
const (
	luminanceSpread           = 0.0047
	redGreenSpread            = 0.0053
	blueYellowWideSpread      = 0.04
	blueYellowNarrowSpread    = 0.025
	blueYellowWideAmplitude   = 34.1
	blueYellowNarrowAmplitude = 13.5

	featureWidth     = 0.082 // degrees
	filterDeviations = 3     // from a filter's middle to its end
)

func newFLIPFilters(ppd float64) *flipFilters {
	widestDeviation := math.Sqrt(blueYellowWideSpread / (2 * math.Pi * math.Pi))
	f := &flipFilters{radius: int(math.Ceil(filterDeviations * widestDeviation * ppd))}
	f.makeColourFilters(ppd)
	f.makeFeatureFilters(ppd)
	return f
}

func (f *flipFilters) makeColourFilters(ppd float64) {
	const negligible = 1e-8 // a weight too small to change a float32 sum
	sensitivity := func(spread float64) (weights []float32, sum float64) {
		at := func(x float64) float64 { return math.Exp(-math.Pi * math.Pi * x * x / (ppd * ppd * spread)) }
		radius := f.radius
		for at(float64(radius)) < negligible {
			radius--
		}
		return normalisedKernel(radius, at)
	}
	f.luminance, _ = sensitivity(luminanceSpread)
	f.redGreen, _ = sensitivity(redGreenSpread)

	wide, wideSum := sensitivity(blueYellowWideSpread)
	narrow, narrowSum := sensitivity(blueYellowNarrowSpread)
	wideMass := blueYellowWideAmplitude / math.Sqrt(blueYellowWideSpread) * wideSum * wideSum
	narrowMass := blueYellowNarrowAmplitude / math.Sqrt(blueYellowNarrowSpread) * narrowSum * narrowSum
	withShare := func(weights []float32, mass float64) []float32 {
		factor := float32(math.Sqrt(mass / (wideMass + narrowMass))) // applied twice: across, then down
		for i := range weights {
			weights[i] *= factor
		}
		return weights
	}
	f.blueYellowWide = withShare(wide, wideMass)
	f.blueYellowNarrow = withShare(narrow, narrowMass)
}

func (f *flipFilters) makeFeatureFilters(ppd float64) {
	deviation := featureWidth * ppd / 2
	gaussian := func(x float64) float64 { return math.Exp(-x * x / (2 * deviation * deviation)) }
	firstDerivative := func(x float64) float64 { return -x * gaussian(x) }
	secondDerivative := func(x float64) float64 { return (x*x/(deviation*deviation) - 1) * gaussian(x) }

	radius := int(math.Ceil(filterDeviations * deviation))
	f.smooth, _ = normalisedKernel(radius, gaussian)
	f.edge, _ = normalisedKernel(radius, firstDerivative)
	f.point, _ = normalisedKernel(radius, secondDerivative)
}

// normalisedKernel samples a filter, and scales its positive weights to add up to 1 and its negative ones to -1.
func normalisedKernel(radius int, at func(x float64) float64) (weights []float32, positiveSum float64) {
	var negativeSum float64
	for x := -radius; x <= radius; x++ {
		weight := at(float64(x))
		positiveSum += max(weight, 0)
		negativeSum += min(weight, 0)
	}

	weights = make([]float32, 2*radius+1)
	for i := range weights {
		weight := at(float64(i - radius))
		if weight > 0 {
			weights[i] = float32(weight / positiveSum)
		} else if weight < 0 {
			weights[i] = float32(weight / -negativeSum)
		}
	}
	return weights, positiveSum
}
