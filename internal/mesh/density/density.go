// Package density is the pre-pass of LOD by error: it works out, once for a model and for any
// camera, how finely each primitive must be cut.
//
// A chord strays from a surface by an eighth of the second derivative across it, so error falls
// with the square of the level. A density is the level that gives an error of one model unit;
// the control shader multiplies it by the square root of units allowed per unit of error.
// Only the part of the second derivative along the normal counts, as the rest slides a point
// within the surface.
package density

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
)

// Levels holds a primitive's densities: for its edges, numbered as in geom.Side, and for its inside.
type Levels struct {
	Edges [4]float64
	Inner [2]float64
}

const (
	// A tight turn can hide between samples. A model of many patches turns gently in each, so each needs fewer.
	samplesPerModel         = 500_000
	leastAcross, mostAcross = 4, 32
	patchesPerTask          = 16
	trianglesPerTask        = 256
)

// Patches returns each patch's densities. An edge has the same one on all its sides.
func Patches(patches []geom.Patch, seams geom.Seams) []Levels {
	levels := make([]Levels, len(patches))
	samples := samplesAcross(len(patches))
	parallel.For(len(patches), patchesPerTask, func(start, end int) {
		for p := start; p < end; p++ {
			cellError := newCurvatureGrid(&patches[p], samples, [4]bool{}).errorByAspect()
			inner := cellError.cheapest()
			levels[p].Inner = inner
			for e := range 4 {
				// An edge of a twisted patch may be straight, yet the triangles along it must be short.
				levels[p].Edges[e] = max(curveDensity(patches[p].Edge(e)), inner[1-e%2])
			}
		}
	})
	return matchSharedEdges(levels, seams)
}

// Triangles returns the densities of curved triangles.
func Triangles(curved []geom.CubicTriangle, seams geom.Seams) []Levels {
	levels := make([]Levels, len(curved))
	parallel.For(len(curved), trianglesPerTask, func(start, end int) {
		for t := start; t < end; t++ {
			inner := triangleInner(&curved[t])
			levels[t].Inner[0] = inner
			for e := range 3 {
				levels[t].Edges[e] = max(curveDensity(curved[t].Edge(e)), inner)
			}
		}
	})
	return matchSharedEdges(levels, seams)
}

func samplesAcross(patches int) int {
	return min(max(int(math.Sqrt(samplesPerModel/float64(patches))), leastAcross), mostAcross)
}

// chordDivisor turns a second difference into how far the chord strays.
const chordDivisor = 8

// densityFor is the level at which a second derivative gives an error of one unit.
func densityFor(secondDerivative float64) float64 { return math.Sqrt(secondDerivative / chordDivisor) }

// matchSharedEdges gives each edge the finest density of its sides.
func matchSharedEdges(levels []Levels, seams geom.Seams) []Levels {
	for _, sides := range seams.Edges {
		var finest float64
		for _, side := range sides {
			finest = max(finest, levels[side.Primitive].Edges[side.Edge])
		}
		for _, side := range sides {
			levels[side.Primitive].Edges[side.Edge] = finest
		}
	}
	return levels
}

// curveDensity returns the density that keeps a curve's chords near it, as borders and creases need.
func curveDensity(c geom.Curve) float64 {
	const samples = 16
	var worst float64
	d0, d1, d2 := r3.Sub(c[1], c[0]), r3.Sub(c[2], c[1]), r3.Sub(c[3], c[2])
	for i := range samples + 1 {
		t := float64(i) / samples
		a, b := geom.Lerp(d0, d1, t), geom.Lerp(d1, d2, t)
		worst = max(worst, across(r3.Scale(6, r3.Sub(b, a)), geom.Lerp(a, b, t)))
	}
	return densityFor(worst)
}

// across is the length of the part of v at right angles to tangent.
func across(v, tangent r3.Vec) float64 {
	return math.Sqrt(r3.Norm2(r3.Cross(v, geom.UnitOrZero(tangent))))
}
