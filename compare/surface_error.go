package compare

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
	"tesslab/internal/mesh/sampling"
)

// SurfaceError is how far triangles lie from the true surface.
type SurfaceError struct {
	Max  float64 `json:"max"`
	Mean float64 `json:"mean"` // by area
	// MaxPx is the largest distance in pixels at its own depth, as if it lay across the line of
	// sight, among the points within the picture, hidden ones too. The zero View gives 0.
	MaxPx float64 `json:"max_px"`
	// P99Px is the distance, in the same pixels, that 99% of the area within the picture is within.
	P99Px float64 `json:"p99_px"`
	// At is the point that is MaxPx off, or if that is 0, the one that is Max off.
	At [3]float64 `json:"at"`
}

const (
	// A mesh of few triangles has large ones, so they are split until there are about this many pieces:
	// always up to the first number, and where the cubic fit is uncertain up to the second.
	piecesAlways, piecesInDoubt = 1 << 12, 1 << 16
	uncertaintyAllowed          = 0.2 // as a share of a piece's mean distance

	// The search for a maximum splits the most promising pieces, round after round.
	// The upper bounds tighten with each round, so it keeps fewer pieces as it goes.
	searchWidth, searchRounds = 256, 14
	searchTolerance           = 5e-5
	quickSearchWidth          = searchWidth / 8

	// With more triangles than this, cheap estimates choose which to measure exactly.
	screenedForError, screenedForMax = 1 << 14, 1 << 8

	percentileSamples = 1 << 13

	verticesPerTask, piecesPerTask = 512, 128
)

// Error measures from every point of t's triangles to the nearest point of the whole surface.
// Triangles with a corner that is not finite are left out, as a rasteriser leaves them out.
func (s *Surface) Error(t *geom.Tessellation, locate Locator, view geom.View) SurfaceError {
	if len(s.patches) == 0 || t.Triangles() == 0 {
		return SurfaceError{}
	}
	search := s.newErrorSearch(t, locate, &view, searchWidth)
	var mean float64
	if t.Triangles() > screenedForError {
		mean = search.screenedError()
	} else {
		mean = search.fullError()
	}

	maxPx := search.Highest[inPixels]
	p99 := sampling.Distribution(s.SampleErrorsPx(t, locate, view)).Percentile(99)
	return SurfaceError{
		Max: search.Highest[inUnits], Mean: mean, MaxPx: maxPx, P99Px: min(p99, maxPx), At: search.Worst(),
	}
}

// SampleErrorsPx returns, in rising order, the distances in pixels at a few thousand points that are spread evenly over
// t's area. Those outside the picture are left out.
func (s *Surface) SampleErrorsPx(t *geom.Tessellation, locate Locator, view geom.View) []float64 {
	if len(s.patches) == 0 || view.Focal == 0 {
		return nil
	}
	points := sampling.ByArea(&t.Mesh, percentileSamples)
	search := s.newErrorSearch(t, locate, &view, searchWidth)
	pixels := make([]float64, len(points))
	search.parallelFor(len(points), verticesPerTask, func(m *errorSampler, i int) {
		point := points[i].On(&t.Mesh)
		pixels[i] = math.NaN()
		if scale := view.PixelsPerUnit(point); scale > 0 {
			pixels[i] = scale * length(m.offset(point, search.sourceAt(points[i])))
		}
	})
	return sampling.NewDistribution(pixels)
}

func (s *errorSearch) sourceAt(p sampling.Point) geom.Source {
	corners := s.Indices[3*p.Triangle:]
	a, b, c := s.source(int(corners[0])), s.source(int(corners[1])), s.source(int(corners[2]))
	u, v := float32(p.U), float32(p.V)
	return geom.Source{Primitive: a.Primitive, U: a.U + u*(b.U-a.U) + v*(c.U-a.U), V: a.V + u*(b.V-a.V) + v*(c.V-a.V)}
}

// MaxErrorPx returns Error's MaxPx, to within about 1%, for a small part of the work.
func (s *Surface) MaxErrorPx(t *geom.Tessellation, locate Locator, view geom.View) float64 {
	if len(s.patches) == 0 || t.Triangles() <= screenedForMax {
		return s.Error(t, locate, view).MaxPx
	}
	search := s.newErrorSearch(t, locate, &view, quickSearchWidth)
	search.searchScreened(inPixels, search.screen())
	return search.Highest[inPixels]
}

// errorSearch holds the state of one call of Surface.Error, which finds a tessellation's mean and greatest distance
// from the surface.
type errorSearch struct {
	*geom.Tessellation
	errorSampler
	beamWidth int      // how many pieces each round of the search for a maximum keeps
	skimAbove int      // the triangles above which screening skims
	offsets   []r3.Vec // each vertex's offset from the surface, or nil if not all are measured
}

func (s *Surface) newErrorSearch(t *geom.Tessellation, locate Locator, view *geom.View, width int) *errorSearch {
	sampler := errorSampler{projector: s.newProjector(locate), view: view}
	return &errorSearch{Tessellation: t, errorSampler: sampler, beamWidth: width, skimAbove: skimmedAbove}
}

func (s *errorSearch) fullError() (mean float64) {
	s.measureVertices()
	mean, bounds := s.measureTriangles()
	for unit := range s.Highest {
		triangles := s.promising(len(bounds), s.beamWidth, unit, func(t int) distancePair { return bounds[t] })
		s.refineMax(unit, triangles)
	}
	return mean
}

func (s *errorSearch) screenedError() (mean float64) {
	estimates := s.screen()
	mean = s.sampledMean(estimates)
	s.searchScreened(inPixels, estimates)
	s.searchScreened(inUnits, estimates)
	return mean
}

// parallelFor runs body for each index, with a sampler for each task, and merges the maxima that they saw.
func (s *errorSearch) parallelFor(n, grain int, body func(m *errorSampler, i int)) {
	seen := make([]sampling.Maxima, n/grain+1)
	parallel.For(n, grain, func(start, end int) {
		m := s.errorSampler
		for i := start; i < end; i++ {
			body(&m, i)
		}
		seen[start/grain] = m.Maxima
	})
	for _, ofTask := range seen {
		s.Merge(ofTask)
	}
}

func (s *errorSearch) source(vertex int) geom.Source {
	if vertex >= len(s.Sources) {
		return geom.Source{}
	}
	return s.Sources[vertex]
}

// doubleArea returns twice a triangle's area, or NaN if the triangle is not finite.
func (s *errorSearch) doubleArea(triangle int) float64 {
	c := s.Corners(triangle)
	area := length(r3.Cross(r3.Sub(c[1], c[0]), r3.Sub(c[2], c[0])))
	if math.IsInf(area, 0) {
		return math.NaN()
	}
	return area
}

func (s *errorSearch) measureVertices() {
	drawn := make([]bool, len(s.Positions))
	for i := range s.Triangles() {
		if corners := s.Indices[3*i:]; s.doubleArea(i) >= 0 {
			drawn[corners[0]], drawn[corners[1]], drawn[corners[2]] = true, true, true
		}
	}
	s.offsets = make([]r3.Vec, len(s.Positions))
	s.parallelFor(len(s.Positions), verticesPerTask, func(m *errorSampler, i int) {
		if drawn[i] {
			s.offsets[i] = m.sample(s.Positions[i], s.source(i)).offset
		}
	})
}

func (s *errorSearch) measureTriangle(m *errorSampler, triangle int) subTriangle {
	var corners [3]sample
	for k, vertex := range s.Indices[3*triangle:][:3] {
		point, source := s.Positions[vertex], s.source(int(vertex))
		if s.offsets != nil {
			corners[k] = sample{point: point, offset: s.offsets[vertex], source: source}
		} else {
			corners[k] = m.sample(point, source)
		}
	}
	return m.measure(corners)
}

func (s *errorSearch) measureTriangles() (mean float64, bounds []distancePair) {
	splits := func(pieces int) (n int) {
		for s.Triangles()<<(2*n+2) <= pieces {
			n++
		}
		return n
	}
	always, inDoubt := splits(piecesAlways), splits(piecesInDoubt)
	bounds = make([]distancePair, s.Triangles())
	means := make([]float64, s.Triangles())
	s.parallelFor(s.Triangles(), max(1, piecesPerTask>>(2*always)), func(m *errorSampler, i int) {
		if s.doubleArea(i) >= 0 {
			whole := s.measureTriangle(m, i)
			means[i] = s.integrate(m, &whole, always, inDoubt, &bounds[i])
		}
	})
	var sum, area float64
	for i, mean := range means {
		if weight := s.doubleArea(i); weight > 0 {
			sum += weight * mean
			area += weight
		}
	}
	if area == 0 {
		return 0, bounds
	}
	return sum / area, bounds
}

// integrate returns a piece's mean distance, and raises bound to the upper bounds of its finest parts. It splits
// always levels deep, and up to inDoubt levels where the cubic fit is uncertain.
func (s *errorSearch) integrate(
	m *errorSampler, p *subTriangle, always, inDoubt int, bound *distancePair,
) (mean float64) {
	if always <= 0 && (inDoubt <= 0 || p.uncertainty <= uncertaintyAllowed*p.mean+s.noise) {
		bound.raise(p.upperBound)
		return p.mean
	}
	parts := m.split(p)
	for i := range parts {
		mean += s.integrate(m, &parts[i], always-1, inDoubt-1, bound) / 4
	}
	return mean
}

// refineMax closes in on some triangles' greatest distance in one of the two units, by branch and bound.
func (s *errorSearch) refineMax(unit int, triangles []int) {
	const piecesPerCore = 8
	pieces := make([]subTriangle, len(triangles))
	s.parallelFor(len(pieces), piecesPerCore, func(m *errorSampler, i int) {
		pieces[i] = s.measureTriangle(m, triangles[i])
	})

	for round := range searchRounds {
		width := max(s.beamWidth>>(round/2), s.beamWidth/8)
		chosen := s.promising(len(pieces), width, unit, func(i int) distancePair { return pieces[i].upperBound })
		parts := make([]subTriangle, 4*len(chosen))
		s.parallelFor(len(chosen), piecesPerCore, func(m *errorSampler, i int) {
			quarters := m.split(&pieces[chosen[i]])
			copy(parts[4*i:], quarters[:])
		})
		pieces = parts
	}
}

// promising returns the indices of up to width of n items: those with the highest upper bounds, among the ones that
// could exceed the maximum so far.
func (s *errorSearch) promising(n, width, unit int, boundOf func(int) distancePair) (chosen []int) {
	toBeat := s.Highest[unit] * (1 + searchTolerance)
	keepHighest := func() {
		slices.SortStableFunc(chosen, func(a, b int) int { return cmp.Compare(boundOf(b)[unit], boundOf(a)[unit]) })
		chosen = chosen[:width]
		toBeat = boundOf(chosen[width-1])[unit]
	}
	for i := range n {
		if bound := boundOf(i); bound[unit] > toBeat && bound[inUnits] > s.noise {
			chosen = append(chosen, i)
		}
		if len(chosen) == 2*width {
			keepHighest()
		}
	}
	if len(chosen) > width {
		keepHighest()
	}
	return chosen
}
