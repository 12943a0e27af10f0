package compare

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// estimate is a cheap guess at a triangle's distance from the surface, made from its corners and edge midpoints.
type estimate struct {
	upperBound [len(distancePair{})]float32
	mean       float32
	area       float32 // in no particular unit; NaN if the triangle is not finite
}

// The tangent plane is trusted within these distances. A vertex has no size, so only rounding is allowed for.
const vertexReach, edgeReach = 1e3, 0.5 // multiples of the rounding noise, and of the edge's length

// The chords of one primitive are much alike. So among very many triangles, only every few are estimated, until those
// show that their primitive could hold the maximum.
const (
	skimmedAbove, leastSkimmedRun = 1 << 19, 24 // triangles in all, and in a primitive
	skimStride                    = 11          // A prime does not fall in with a tessellator's pattern.
	skimHeadroom                  = 4
)

// run is consecutive triangles that come from one primitive.
type run struct {
	start, end int
	isSkimmed  bool
}

// screen returns a cheap estimate of every triangle's error, to choose which to measure exactly.
func (s *errorSearch) screen() []estimate {
	atVertices := make([]float32, len(s.Positions))
	s.parallelFor(len(s.Positions), trianglesPerScan, func(m *errorSampler, i int) {
		if p := s.Positions[i]; r3.Scale(0, p) == (r3.Vec{}) && !m.isAtSource(p, s.source(i)) {
			atVertices[i] = float32(m.roughDistance(p, s.source(i), vertexReach*s.noise))
		}
	})

	estimates := make([]estimate, s.Triangles())
	runs := s.runs()
	runsPerTask := max(trianglesPerScan*len(runs)/len(estimates), 1)
	highestOf := make([]distancePair, len(runs))
	s.parallelFor(len(runs), runsPerTask, func(m *errorSampler, i int) {
		runs[i].isSkimmed = s.maySkim(runs[i], atVertices)
		highestOf[i] = s.estimateRun(m, runs[i], atVertices, estimates)
	})

	var highest distancePair
	for _, ofRun := range highestOf {
		highest.raise(ofRun)
	}
	s.parallelFor(len(runs), runsPerTask, func(m *errorSampler, i int) {
		couldHold := func(unit int) bool { return skimHeadroom*highestOf[i][unit] > highest[unit] }
		if r := runs[i]; r.isSkimmed && (couldHold(inUnits) || couldHold(inPixels)) {
			s.estimateRun(m, run{start: r.start, end: r.end}, atVertices, estimates)
		}
	})
	return estimates
}

// isAtSource reports whether a point is on the surface at its source, but for rounding. Most vertices are, and this
// takes half the time of roughDistance.
func (m *errorSampler) isAtSource(point r3.Vec, source geom.Source) bool {
	if m.locate != nil {
		source = m.locate(source)
	}
	if int(source.Primitive) >= len(m.patches) {
		return false
	}
	inU, _ := bernstein(clamp(float64(source.U)))
	inV, _ := bernstein(clamp(float64(source.V)))
	var column geom.Curve
	for row := range column {
		column[row] = inU.of((*geom.Curve)(m.patches[source.Primitive][4*row:]))
	}
	return r3.Norm2(r3.Sub(point, inV.of(&column))) <= m.noise*m.noise
}

func (s *errorSearch) runs() (runs []run) {
	primitiveOf := func(t int) uint32 { return s.source(int(s.Indices[3*t])).Primitive }
	for start := 0; start < s.Triangles(); {
		end, limit, primitive := start+1, min(s.Triangles(), start+trianglesPerScan), primitiveOf(start)
		for end < limit && primitiveOf(end) == primitive {
			end++
		}
		runs = append(runs, run{start: start, end: end})
		start = end
	}
	return runs
}

// maySkim demands that a run's vertices are all on the surface, as any other error may be in one triangle alone.
func (s *errorSearch) maySkim(r run, atVertices []float32) bool {
	isOff := func(vertex uint32) bool { return float64(atVertices[vertex]) > vertexReach*s.noise }
	isLong := s.Triangles() > s.skimAbove && r.end-r.start >= leastSkimmedRun
	return isLong && !slices.ContainsFunc(s.Indices[3*r.start:3*r.end], isOff)
}

// estimateRun returns the highest of its estimates. A triangle that is skimmed over takes the mean of the one before.
func (s *errorSearch) estimateRun(
	m *errorSampler, r run, atVertices []float32, estimates []estimate,
) (highest distancePair) {
	for t := r.start; t < r.end; t++ {
		if r.isSkimmed && (t-r.start)%skimStride > 0 {
			estimates[t] = estimate{mean: estimates[t-1].mean, area: s.areaOf(t)}
			continue
		}
		estimates[t] = s.estimateTriangle(m, t, atVertices)
		highest.raise(estimates[t].bounds())
	}
	return highest
}

// areaOf is scaled so that a float32 holds it for a model of any size.
func (s *errorSearch) areaOf(t int) float32 { return float32(s.doubleArea(t) / s.noise / s.noise) }

func (e *estimate) bounds() distancePair {
	return distancePair{float64(e.upperBound[inUnits]), float64(e.upperBound[inPixels])}
}

func (s *errorSearch) estimateTriangle(m *errorSampler, t int, atVertices []float32) (e estimate) {
	e.area = s.areaOf(t)
	if !(e.area >= 0) {
		return e
	}
	var corners [3]sample
	var atCorners, atMiddles, highest float64
	for k, vertex := range s.Indices[3*t:][:3] {
		corners[k] = sample{point: s.Positions[vertex], source: s.source(int(vertex))}
		atCorners += float64(atVertices[vertex])
		highest = max(highest, float64(atVertices[vertex]))
	}
	for edge := range 3 {
		from, to := &corners[edge], &corners[(edge+1)%3]
		point, source := blend(from, to, 0.5)
		distance := m.roughDistance(point, source, edgeReach*length(r3.Sub(from.point, to.point)))
		atMiddles += distance
		highest = max(highest, distance)
	}
	atCentre := (4*atMiddles - atCorners) / 9 // the quadratic through the six samples, at the centroid
	highest = headroom * max(highest, atCentre)

	e.upperBound[inUnits] = float32(highest)
	e.upperBound[inPixels] = float32(highest * m.mostPixelsPerUnit(&corners))
	e.mean = float32(atMiddles / 3)
	return e
}
