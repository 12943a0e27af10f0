package density

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/disjoint"
	"tesslab/internal/base/parallel"
)

// Strips gives one level to each row of patches that runs from edge to opposite edge. A patch's rim is then
// cut like its inside, so a level can be any number and need not be a power of two.
type Strips struct {
	// Of has, for each patch, the strip that sets its level in u, and the one that sets it in v.
	Of [][2]int
	// BoundingSamples has each strip's samples. A strip's level is the highest that any of them needs.
	BoundingSamples [][]BoundingSample
}

// BoundingSample is a bounding sphere around a part of a patch, with the density that this part needs.
type BoundingSample struct {
	geom.Sphere
	Density float64
}

const (
	// longestStrip bounds the control shader's work, and the waste where a strip runs far into the distance.
	longestStrip = 128
	// A patch is cut into parts, so that a tight turn at its back is not taken to be at its front.
	partsPerModel, mostPartsAcross = 2048, 8
)

// InStrips groups patches into strips, and finds what density each needs. It returns nil if some strip is too long.
func InStrips(patches []geom.Patch, seams geom.Seams) *Strips {
	of, lengths := findStrips(len(patches), seams)
	for _, length := range lengths {
		if length > longestStrip {
			return nil
		}
	}

	onBorder := make([][4]bool, len(patches))
	for _, sides := range seams.Edges {
		onBorder[sides[0].Primitive][sides[0].Edge] = len(sides) == 1
	}
	samples := samplesAcross(len(patches))
	eachPatch := func(visit func(p int, grid *curvatureGrid)) {
		parallel.For(len(patches), patchesPerTask, func(start, end int) {
			for p := start; p < end; p++ {
				visit(p, newCurvatureGrid(&patches[p], samples, onBorder[p]))
			}
		})
	}

	cellErrors := make([]errorByAspect, len(patches))
	eachPatch(func(p int, grid *curvatureGrid) { cellErrors[p] = grid.errorByAspect() })
	densities := balance(cellErrors, of, len(lengths))

	partsAcross := min(max(int(math.Sqrt(partsPerModel/float64(len(patches)))), 1), mostPartsAcross)
	byPatch := make([][2][]BoundingSample, len(patches))
	eachPatch(func(p int, grid *curvatureGrid) {
		byPatch[p] = grid.boundingSamples(partsAcross, [2]float64{densities[of[p][0]], densities[of[p][1]]})
	})

	strips := &Strips{Of: of, BoundingSamples: make([][]BoundingSample, len(lengths))}
	for p, bounds := range byPatch {
		for axis, strip := range of[p] {
			strips.BoundingSamples[strip] = append(strips.BoundingSamples[strip], bounds[axis]...)
		}
	}
	return strips
}

// findStrips numbers the strips, and counts the patches of each.
func findStrips(patches int, seams geom.Seams) (of [][2]int, lengths []int) {
	// Odd edges run along u, which is axis 0.
	item := func(side geom.Side) uint32 { return 2*side.Primitive + 1 - uint32(side.Edge%2) }
	sets := disjoint.New(2 * patches)
	for _, sides := range seams.Edges {
		for _, side := range sides[1:] {
			sets.Join(item(sides[0]), item(side))
		}
	}

	of = make([][2]int, patches)
	for i := range sets {
		root := int(sets.Root(uint32(i)))
		strip := of[root/2][root%2]
		if root == i {
			strip = len(lengths)
			lengths = append(lengths, 0)
		}
		of[i/2][i%2] = strip
		lengths[strip]++
	}
	return of, lengths
}

// boundingSamples cuts the patch into parts, and returns a sample of each for u and for v, with the planned density
// scaled to what that part needs.
func (g *curvatureGrid) boundingSamples(partsAcross int, planned [2]float64) (bounds [2][]BoundingSample) {
	span := func(part int) (first, last int) {
		return part * g.across / partsAcross, ((part+1)*g.across + partsAcross - 1) / partsAcross
	}
	var points []r3.Vec
	for part := range partsAcross * partsAcross {
		left, right := span(part % partsAcross)
		top, bottom := span(part / partsAcross)
		var worst [2]float64
		points = points[:0]
		for row := top; row <= bottom; row++ {
			for _, b := range g.samples[row*(g.across+1):][left : right+1] {
				alongU, alongV := b.overCell(1/planned[0], 1/planned[1])
				worst = [2]float64{max(worst[0], alongU), max(worst[1], alongV)}
				points = append(points, b.at)
			}
		}

		ball := geom.BoundingSphere(points)
		for axis := range bounds {
			sample := BoundingSample{Sphere: ball, Density: planned[axis] * densityFor(worst[axis])}
			bounds[axis] = append(bounds[axis], sample)
		}
	}
	return bounds
}
