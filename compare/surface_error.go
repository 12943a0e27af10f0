package compare

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
)

// SurfaceError is how far triangles lie from the true surface.
type SurfaceError struct {
	Max  float64 `json:"max"`
	Mean float64 `json:"mean"` // by area
	// MaxPx is the largest distance in pixels at its own depth, as if it lay across the line of
	// sight, among the points within the picture, hidden ones too. The zero View gives 0.
	MaxPx float64 `json:"max_px"`
}

const (
	// Few triangles are large ones, so they are split until there are about this many pieces:
	// always up to the first number, and where the cubic is in doubt up to the second.
	piecesAlways, piecesInDoubt = 1 << 12, 1 << 16
	uncertaintyAllowed          = 0.2 // of a piece's mean

	// The search for a maximum splits the most promising pieces, round after round.
	// Ceilings get tighter as it goes, so it needs to follow fewer.
	searchWidth, searchRounds = 256, 14
	searchTolerance           = 5e-5
	quickSearchWidth          = searchWidth / 8

	// Above so many triangles they are screened first.
	screenedForError, screenedForMax = 1 << 14, 1 << 8

	verticesPerTask, piecesPerTask = 512, 128
)

// Error measures from every point of t's triangles to the nearest point of the whole surface.
// Triangles with a corner that is not finite are left out, as a rasteriser leaves them out.
func (s *Surface) Error(t *geom.Tessellation, locate Locator, view geom.View) SurfaceError {
	if len(s.patches) == 0 || t.Triangles() == 0 {
		return SurfaceError{}
	}
	search := s.newErrorSearch(t, locate, &view, searchWidth)
	if t.Triangles() > screenedForError {
		return search.screenedError()
	}
	return search.fullError()
}

// MaxErrorPx is that figure of Error, to within about 1%, for a small part of the work.
func (s *Surface) MaxErrorPx(t *geom.Tessellation, locate Locator, view geom.View) float64 {
	if len(s.patches) == 0 || t.Triangles() <= screenedForMax {
		return s.Error(t, locate, view).MaxPx
	}
	search := s.newErrorSearch(t, locate, &view, quickSearchWidth)
	search.searchScreened(inPixels, search.screen())
	return search.maxSeen[inPixels]
}

// errorSearch is one run of Surface.Error.
type errorSearch struct {
	*geom.Tessellation
	errorSampler
	beamWidth int      // of the search for a maximum
	offsets   []r3.Vec // of the vertices, if all are measured
}

func (s *Surface) newErrorSearch(t *geom.Tessellation, locate Locator, view *geom.View, width int) *errorSearch {
	return &errorSearch{Tessellation: t, errorSampler: errorSampler{projector: s.newProjector(locate), view: view}, beamWidth: width}
}

func (s *errorSearch) fullError() SurfaceError {
	s.measureVertices()
	mean, ceilings := s.measureTriangles()
	for unit := range s.maxSeen {
		s.refineMax(unit, s.promising(len(ceilings), s.beamWidth, unit, func(t int) distancePair { return ceilings[t] }))
	}
	return SurfaceError{Max: s.maxSeen[inUnits], Mean: mean, MaxPx: s.maxSeen[inPixels]}
}

func (s *errorSearch) screenedError() SurfaceError {
	estimates := s.screen()
	mean := s.sampledMean(estimates)
	s.searchScreened(inPixels, estimates)
	s.searchScreened(inUnits, estimates)
	return SurfaceError{Max: s.maxSeen[inUnits], Mean: mean, MaxPx: s.maxSeen[inPixels]}
}

// parallelFor runs body for each index, with a meter for each run, and gathers what the meters saw.
func (s *errorSearch) parallelFor(n, grain int, body func(m *errorSampler, i int)) {
	seen := make([]distancePair, n/grain+1)
	parallel.For(n, grain, func(start, end int) {
		m := s.errorSampler
		for i := start; i < end; i++ {
			body(&m, i)
		}
		seen[start/grain] = m.maxSeen
	})
	for _, maxima := range seen {
		s.maxSeen.raise(maxima)
	}
}

func (s *errorSearch) source(vertex int) geom.Source {
	if vertex >= len(s.Sources) {
		return geom.Source{}
	}
	return s.Sources[vertex]
}

// doubleArea is NaN for a triangle that cannot be drawn.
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

func (s *errorSearch) measureTriangles() (mean float64, ceilings []distancePair) {
	splits := func(pieces int) (n int) {
		for s.Triangles()<<(2*n+2) <= pieces {
			n++
		}
		return n
	}
	always, inDoubt := splits(piecesAlways), splits(piecesInDoubt)
	ceilings = make([]distancePair, s.Triangles())
	means := make([]float64, s.Triangles())
	s.parallelFor(s.Triangles(), max(1, piecesPerTask>>(2*always)), func(m *errorSampler, i int) {
		if s.doubleArea(i) >= 0 {
			whole := s.measureTriangle(m, i)
			means[i] = s.integrate(m, &whole, always, inDoubt, &ceilings[i])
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
		return 0, ceilings
	}
	return sum / area, ceilings
}

// integrate returns a piece's mean distance, and raises ceiling to that of its finest parts.
func (s *errorSearch) integrate(m *errorSampler, p *subTriangle, always, inDoubt int, ceiling *distancePair) (mean float64) {
	if always <= 0 && (inDoubt <= 0 || p.uncertainty <= uncertaintyAllowed*p.mean+s.noise) {
		ceiling.raise(p.upperBound)
		return p.mean
	}
	parts := m.split(p)
	for i := range parts {
		mean += s.integrate(m, &parts[i], always-1, inDoubt-1, ceiling) / 4
	}
	return mean
}

// refineMax closes in on some triangles' greatest distance in one of the two units, by branch and bound.
func (s *errorSearch) refineMax(unit int, triangles []int) {
	const piecesPerCore = 8
	pieces := make([]subTriangle, len(triangles))
	s.parallelFor(len(pieces), piecesPerCore, func(m *errorSampler, i int) { pieces[i] = s.measureTriangle(m, triangles[i]) })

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

// promising picks up to width of n ceilings: the highest, among those above all that has been seen.
func (s *errorSearch) promising(n, width, unit int, ceilingOf func(int) distancePair) (chosen []int) {
	toBeat := s.maxSeen[unit] * (1 + searchTolerance)
	keepHighest := func() {
		slices.SortStableFunc(chosen, func(a, b int) int { return cmp.Compare(ceilingOf(b)[unit], ceilingOf(a)[unit]) })
		chosen = chosen[:width]
		toBeat = ceilingOf(chosen[width-1])[unit]
	}
	for i := range n {
		if ceiling := ceilingOf(i); ceiling[unit] > toBeat && ceiling[inUnits] > s.noise {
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
