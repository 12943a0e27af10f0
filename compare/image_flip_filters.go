package compare

import "math"

// flipFilters are the paper's filters at one viewing distance, each split into one dimension.
// All have an odd length.
type flipFilters struct {
	// The eye's contrast sensitivity. That of blue-yellow is a sum of two Gaussians.
	luminance, redGreen, blueYellowWide, blueYellowNarrow []float32
	// A Gaussian with its first and second derivatives, which find edges and points.
	smooth, edge, point []float32
	radius              int // of the longest
}

func newFLIPFilters(ppd float64) *flipFilters {
	const wide, narrow = 0.04, 0.025
	radius := int(math.Ceil(3 * math.Sqrt(wide/(2*math.Pi*math.Pi)) * ppd))
	sensitivity := func(b float64) (weights []float32, sum float64) {
		at := func(x float64) float64 { return math.Exp(-math.Pi * math.Pi * x * x / (ppd * ppd * b)) }
		reach := radius
		for at(float64(reach)) < 1e-8 { // beneath a float32's notice
			reach--
		}
		return balanced(reach, at)
	}
	f := &flipFilters{radius: radius}
	f.luminance, _ = sensitivity(0.0047)
	f.redGreen, _ = sensitivity(0.0053)
	var wideSum, narrowSum float64
	f.blueYellowWide, wideSum = sensitivity(wide)
	f.blueYellowNarrow, narrowSum = sensitivity(narrow)
	wideMass, narrowMass := 34.1/math.Sqrt(wide)*wideSum*wideSum, 13.5/math.Sqrt(narrow)*narrowSum*narrowSum
	takeShare := func(weights []float32, mass float64) {
		for i := range weights {
			weights[i] *= float32(math.Sqrt(mass / (wideMass + narrowMass))) // once across and once down
		}
	}
	takeShare(f.blueYellowWide, wideMass)
	takeShare(f.blueYellowNarrow, narrowMass)

	deviation := 0.082 * ppd / 2
	gaussian := func(x float64) float64 { return math.Exp(-x * x / (2 * deviation * deviation)) }
	reach := int(math.Ceil(3 * deviation))
	f.smooth, _ = balanced(reach, gaussian)
	f.edge, _ = balanced(reach, func(x float64) float64 { return -x * gaussian(x) })
	f.point, _ = balanced(reach, func(x float64) float64 { return (x*x/(deviation*deviation) - 1) * gaussian(x) })
	return f
}

// balanced samples a filter, and scales its positive weights to add up to 1 and its negative ones to -1.
func balanced(radius int, at func(x float64) float64) (weights []float32, positive float64) {
	var negative float64
	for x := -radius; x <= radius; x++ {
		weight := at(float64(x))
		positive, negative = positive+max(weight, 0), negative-min(weight, 0)
	}
	weights = make([]float32, 2*radius+1)
	for i := range weights {
		if weight := at(float64(i - radius)); weight > 0 {
			weights[i] = float32(weight / positive)
		} else if weight < 0 {
			weights[i] = float32(weight / negative)
		}
	}
	return weights, positive
}
