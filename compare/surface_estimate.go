package compare

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Among many triangles, measuring each in full would take far longer than drawing it. So each gets a cheap
// estimate, which says where to look: every figure still comes from true distances.
const (
	meanSamples = 4096
	// headroom is the factor by which a triangle's greatest distance may exceed its estimate.
	headroom = 1.25
	// mostBatches bounds the search when all errors are alike, or nearby layers of the surface spoil the estimates.
	mostBatches      = 8
	trianglesPerScan = 4096
)

// roughDistance estimates a point's distance from the surface by the tangent plane at its source. If the point is
// further than reach from there, it searches for the exact distance instead.
func (m *errorSampler) roughDistance(point r3.Vec, source geom.Source, reach float64) float64 {
	at := source
	if m.locate != nil {
		at = m.locate(source)
	}
	if int(at.Primitive) < len(m.patches) {
		jet := tangentPlane(&m.patches[at.Primitive], clamp(float64(at.U)), clamp(float64(at.V)))
		offset := r3.Sub(point, jet.P)
		distance := length(offset)
		if distance <= m.noise {
			return distance
		}
		if distance <= reach && !singular(&jet) {
			normal := r3.Cross(jet.Du, jet.Dv)
			return math.Abs(r3.Dot(offset, normal)) / length(normal)
		}
	}
	return length(m.offset(point, source))
}

// tangentPlane is Patch.Jet without the second derivatives, in a third of the time.
func tangentPlane(patch *geom.Patch, u, v float64) (jet geom.Jet) {
	inU, slopesInU := bernstein(u)
	inV, slopesInV := bernstein(v)
	var points, slopes geom.Curve
	for row := range points {
		curve := (*geom.Curve)(patch[4*row:])
		points[row] = inU.of(curve)
		slopes[row] = slopesInU.of(curve)
	}
	return geom.Jet{P: inV.of(&points), Du: inV.of(&slopes), Dv: slopesInV.of(&points)}
}

// weights holds the Bernstein weights of a cubic curve's four control points.
type weights struct{ a, b, c, d float64 }

func bernstein(t float64) (values, slopes weights) {
	s := 1 - t
	values = weights{a: s * s * s, b: 3 * s * s * t, c: 3 * s * t * t, d: t * t * t}
	slopes = weights{a: -3 * s * s, b: 3 * s * (s - 2*t), c: 3 * t * (2*s - t), d: 3 * t * t}
	return values, slopes
}

func (w weights) of(p *geom.Curve) r3.Vec {
	return r3.Vec{
		X: w.a*p[0].X + w.b*p[1].X + w.c*p[2].X + w.d*p[3].X,
		Y: w.a*p[0].Y + w.b*p[1].Y + w.c*p[2].Y + w.d*p[3].Y,
		Z: w.a*p[0].Z + w.b*p[1].Z + w.c*p[2].Z + w.d*p[3].Z,
	}
}

// searchScreened measures the triangles with the highest estimates, until no other could hold the maximum.
func (s *errorSearch) searchScreened(unit int, estimates []estimate) {
	ranked := s.promising(len(estimates), mostBatches*s.beamWidth, unit, func(t int) distancePair {
		return estimates[t].bounds()
	})
	slices.SortStableFunc(ranked, func(a, b int) int {
		return cmp.Compare(estimates[b].upperBound[unit], estimates[a].upperBound[unit])
	})
	for batch := range slices.Chunk(ranked, s.beamWidth) {
		if float64(estimates[batch[0]].upperBound[unit]) <= s.Highest[unit] {
			return
		}
		s.refineMax(unit, batch)
	}
}

// sampledMean measures triangles that are picked in proportion to their estimated share of the mean.
func (s *errorSearch) sampledMean(estimates []estimate) float64 {
	var area, estimated float64
	for _, e := range estimates {
		if weight := float64(e.area); weight > 0 {
			area += weight
			estimated += weight * float64(e.mean)
		}
	}
	if area == 0 {
		return 0
	}

	// Every triangle has some chance, in case its estimate is far too low.
	const leastShare = 0.1
	floor := max(leastShare*estimated/area, s.noise)
	total := estimated + floor*area
	picked := make([]int, 0, meanSamples)
	var passed float64
	for t, e := range estimates {
		if weight := float64(e.area); weight > 0 {
			passed += weight * (float64(e.mean) + floor)
		}
		for len(picked) < meanSamples && stratifiedSample(len(picked))*total < passed {
			picked = append(picked, t)
		}
	}

	ratios := make([]float64, len(picked))
	s.parallelFor(len(picked), piecesPerTask, func(m *errorSampler, i int) {
		ratios[i] = s.measureTriangle(m, picked[i]).mean / (float64(estimates[picked[i]].mean) + floor)
	})
	var sum float64
	for _, ratio := range ratios {
		sum += ratio
	}
	return sum / float64(len(ratios)) * total / area
}

// stratifiedSample returns sample i's position from 0 to 1. It is jittered within its stratum, so that it cannot
// alias with a pattern in the triangles.
func stratifiedSample(i int) float64 {
	_, jitter := math.Modf(float64(i) * math.Phi)
	return (float64(i) + jitter) / meanSamples
}
