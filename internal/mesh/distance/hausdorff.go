package distance

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/compare"
	"tesslab/geom"
	"tesslab/internal/base/parallel"
	"tesslab/internal/mesh/bvh"
	"tesslab/internal/mesh/sampling"
)

const (
	areaSamples     = 1 << 15
	hillClimbStarts = 64 // how many of the highest samples are refined, in each unit
	samplesPerTask  = 2048
)

// distancePair is a distance measured twice: in model units and in pixels.
type distancePair [sampling.Units]float64

const inUnits, inPixels = sampling.InUnits, sampling.InPixels

// sample is a measured place on a triangle.
type sample struct {
	sampling.Point
	distance distancePair
}

// hausdorffSearch measures the one-sided Hausdorff distance, and the mean distance, from one mesh to another's BVH.
type hausdorffSearch struct {
	from       *geom.Mesh
	to         *bvh.Tree
	view       *geom.View
	topSamples [len(distancePair{})][]sample // the highest in each unit, at most one for each triangle
	sampling.Maxima
}

func (s *hausdorffSearch) asError() compare.SurfaceError {
	return compare.SurfaceError{Max: s.Highest[inUnits], MaxPx: s.Highest[inPixels], At: s.Worst()}
}

// sampler measures distances on one goroutine. It passes each hit's triangle to the next query as a hint.
type sampler struct {
	*hausdorffSearch
	hint    int
	samples []sample
}

func (w *sampler) measure(p r3.Vec) distancePair {
	hit := w.to.Closest(p, w.hint)
	w.hint = hit.Triangle
	switch {
	case hit.Triangle == bvh.NoHint: // p is not finite
		return distancePair{}
	case w.view.Focal == 0:
		return distancePair{inUnits: hit.Distance}
	}
	return distancePair{inUnits: hit.Distance, inPixels: hit.Distance * w.view.PixelsPerUnit(p)}
}

func (w *sampler) sample(triangle int, u, v float64) sample {
	point := sampling.Point{Triangle: triangle, U: u, V: v}
	return sample{Point: point, distance: w.measure(point.On(w.from))}
}

// keepIfHigh keeps a sample that is high enough to start hill climbing from.
func (w *sampler) keepIfHigh(s sample) {
	const worthClimbing = 0.5
	for unit, value := range s.distance {
		if value > worthClimbing*w.Highest[unit] {
			w.samples = append(w.samples, s)
			return
		}
	}
}

// parallelFor runs body for each index on all cores, and merges the samples kept into topSamples.
func (s *hausdorffSearch) parallelFor(n, grain int, body func(w *sampler, i int)) {
	noted := make([][]sample, n/grain+1)
	parallel.For(n, grain, func(start, end int) {
		w := sampler{hausdorffSearch: s, hint: bvh.NoHint}
		for i := start; i < end; i++ {
			body(&w, i)
		}
		noted[start/grain] = slices.Concat(highestSamples(w.samples, inUnits), highestSamples(w.samples, inPixels))
	})
	all := slices.Concat(noted...)
	for unit := range s.topSamples {
		s.topSamples[unit] = highestSamples(slices.Concat(s.topSamples[unit], all), unit)
		if top := s.topSamples[unit]; len(top) > 0 {
			s.Raise(unit, top[0].distance[unit], top[0].On(s.from))
		}
	}
}

// highestSamples returns the highest samples in a unit, highest first, no two on one triangle.
func highestSamples(samples []sample, unit int) (top []sample) {
	for _, s := range samples {
		if len(top) == hillClimbStarts && s.distance[unit] <= top[hillClimbStarts-1].distance[unit] {
			continue
		}
		rival := slices.IndexFunc(top, func(other sample) bool { return other.Triangle == s.Triangle })
		if rival >= 0 && top[rival].distance[unit] >= s.distance[unit] {
			continue
		}
		if rival >= 0 {
			top = slices.Delete(top, rival, rival+1)
		}
		place, _ := slices.BinarySearchFunc(top, s, func(a, b sample) int {
			return cmp.Compare(b.distance[unit], a.distance[unit])
		})
		top = slices.Insert(top, place, s)
		top = top[:min(len(top), hillClimbStarts)]
	}
	return top
}

// sampleByArea returns the mean distance, and the distances in pixels of the points that are in view.
func (s *hausdorffSearch) sampleByArea() (mean float64, inView sampling.Distribution, measurable bool) {
	points := sampling.ByArea(s.from, areaSamples)
	units, pixels := make([]float64, len(points)), make([]float64, len(points))
	s.parallelFor(len(points), samplesPerTask, func(w *sampler, i int) {
		taken := w.sample(points[i].Triangle, points[i].U, points[i].V)
		units[i], pixels[i] = taken.distance[inUnits], taken.distance[inPixels]
		if s.view.Focal == 0 || s.view.PixelsPerUnit(taken.On(s.from)) == 0 {
			pixels[i] = math.NaN()
		}
		w.keepIfHigh(taken)
	})
	for _, distance := range units {
		mean += distance / areaSamples
	}
	return mean, sampling.NewDistribution(pixels), points != nil
}

// findMaxima measures every vertex, and the middle of every triangle that could exceed the maximum so far. Then it
// hill-climbs from the highest samples.
func (s *hausdorffSearch) findMaxima() {
	atVertices := make([][2]float32, len(s.from.Positions))
	s.parallelFor(len(atVertices), samplesPerTask, func(w *sampler, i int) {
		r := w.measure(s.from.Positions[i])
		atVertices[i] = [2]float32{float32(r[inUnits]), float32(r[inPixels])}
	})

	corners := [3]sampling.Point{{}, {U: 1}, {V: 1}}
	s.parallelFor(s.from.Triangles(), samplesPerTask, func(w *sampler, t int) {
		var highest float64
		for k, corner := range corners {
			r := atVertices[s.from.Indices[3*t+k]]
			corner.Triangle = t
			w.keepIfHigh(sample{Point: corner, distance: distancePair{float64(r[inUnits]), float64(r[inPixels])}})
			highest = max(highest, float64(r[inUnits]))
		}

		// A distance changes no faster than the point moves, which bounds it over the triangle.
		edge, length := longestEdge(s.from.Corners(t))
		if ceiling := highest + length/math.Sqrt(3); s.couldBeHighest(t, ceiling) {
			from, to := corners[edge], corners[(edge+1)%3]
			w.keepIfHigh(w.sample(t, (from.U+to.U)/2, (from.V+to.V)/2))
			w.keepIfHigh(w.sample(t, 1.0/3, 1.0/3))
		}
	})

	for unit, starts := range s.topSamples {
		s.parallelFor(len(starts), 1, func(w *sampler, i int) { w.keepIfHigh(w.hillClimb(starts[i], unit)) })
	}
}

func (s *hausdorffSearch) couldBeHighest(triangle int, distance float64) bool {
	depth := max(s.view.Depth(s.from.Corners(triangle)[0]), s.view.Near)
	return distance > s.Highest[inUnits] || distance*s.view.Focal > s.Highest[inPixels]*depth
}

func longestEdge(c [3]r3.Vec) (edge int, length float64) {
	var longest float64
	for e := range 3 {
		if squared := r3.Norm2(r3.Sub(c[e], c[(e+1)%3])); squared > longest {
			longest = squared
			edge = e
		}
	}
	return edge, math.Sqrt(longest)
}

// hillClimb walks uphill within a triangle, in ever shorter steps.
func (w *sampler) hillClimb(best sample, unit int) sample {
	const firstStep, lastStep, mostRounds = 0.25, 1.0 / 1024, 40
	directions := [6][2]float64{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}}
	step := firstStep
	for round := 0; round < mostRounds && step >= lastStep; round++ {
		start := best
		for _, direction := range directions {
			u, v := max(start.U+step*direction[0], 0), max(start.V+step*direction[1], 0)
			excess := max(u+v, 1)
			if tried := w.sample(start.Triangle, u/excess, v/excess); tried.distance[unit] > best.distance[unit] {
				best = tried
			}
		}
		if best == start {
			step /= 2
		}
	}
	return best
}
