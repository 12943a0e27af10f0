package density

import "math"

// A patch can trade cuts in u for cuts in v, but only together with all of its two strips. balance finds
// densities for the strips that make about the fewest triangles. Only their ratios matter.
//
// It minimises the sum, over the patches, of cells × (1 + errorⁿ/n). The steep power stands in for the limit
// on the error, and leaves a smooth, convex problem in the logarithms, which iterative scaling solves.
func balance(cellErrors []errorByAspect, of [][2]int, strips int) []float64 {
	const (
		steepness = 12
		rounds    = 120
		// A flat strip would shrink for ever.
		leastDensity = 1e-4 // as a share of the highest density
	)
	densities := make([]float64, strips)
	var highest float64
	for p := range cellErrors {
		for axis, density := range cellErrors[p].cheapest() {
			densities[of[p][axis]] = max(densities[of[p][axis]], density)
			highest = max(highest, density)
		}
	}
	if highest == 0 {
		highest = 1
	}

	savings, pressures := make([]float64, strips), make([]float64, strips)
	for range rounds {
		for s := range densities {
			densities[s] = max(densities[s], leastDensity*highest)
		}
		clear(savings)
		clear(pressures)
		for p, crossing := range of {
			inU, inV := densities[crossing[0]], densities[crossing[1]]
			worst, shareOfU := cellErrors[p].at(inU / inV)
			cells := inU * inV
			penalty := math.Pow(worst/chordDivisor/cells, steepness)
			for axis, share := range [2]float64{shareOfU, 1 - shareOfU} {
				savings[crossing[axis]] += cells
				pressures[crossing[axis]] += cells * penalty * 2 * share
			}
		}
		for s := range densities {
			const longestStep = 1.25
			step := math.Pow(pressures[s]/savings[s], 1.0/(2*steepness))
			densities[s] *= min(max(step, 1/longestStep), longestStep)
		}
	}
	return densities
}
