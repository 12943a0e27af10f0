package distance

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
	"tesslab/internal/mesh/bvh"
)

const (
	areaSamples    = 1 << 15
	climbs         = 64 // from the highest samples, in each unit
	samplesPerTask = 2048
)

// reading is a distance in model units and in pixels.
type reading [2]float64

const inUnits, inPixels = 0, 1

// sample is a measured place on a triangle. u and v weigh its second and third corners.
type sample struct {
	triangle int
	u, v     float64
	reading  reading
}

// survey measures one way, from a mesh to the triangles of a tree.
type survey struct {
	from    *geom.Mesh
	to      *bvh.Tree
	view    *geom.View
	leaders [len(reading{})][]sample // the highest in each unit, one to a triangle
	highest reading
}

// walker takes readings on one goroutine. Each is near the last, which speeds up the search.
type walker struct {
	*survey
	hint    int
	samples []sample
}

func (w *walker) read(p r3.Vec) reading {
	hit := w.to.Closest(p, w.hint)
	w.hint = hit.Triangle
	switch {
	case hit.Triangle == bvh.NoHint: // p is not finite
		return reading{}
	case w.view.Focal == 0:
		return reading{inUnits: hit.Distance}
	}
	return reading{inUnits: hit.Distance, inPixels: hit.Distance * w.view.PixelsPerUnit(p)}
}

func (w *walker) sample(triangle int, u, v float64) sample {
	c := w.from.Corners(triangle)
	p := r3.Add(c[0], r3.Add(r3.Scale(u, r3.Sub(c[1], c[0])), r3.Scale(v, r3.Sub(c[2], c[0]))))
	return sample{triangle: triangle, u: u, v: v, reading: w.read(p)}
}

// note keeps a sample if it is high enough to be the start of a climb.
func (w *walker) note(s sample) {
	const worthClimbing = 0.5
	for unit, value := range s.reading {
		if value > worthClimbing*w.highest[unit] {
			w.samples = append(w.samples, s)
			return
		}
	}
}

// spread runs body for each index on all cores, and gathers the samples that it notes.
func (s *survey) spread(n, grain int, body func(w *walker, i int)) {
	noted := make([][]sample, n/grain+1)
	parallel.For(n, grain, func(start, end int) {
		w := walker{survey: s, hint: bvh.NoHint}
		for i := start; i < end; i++ {
			body(&w, i)
		}
		noted[start/grain] = slices.Concat(leading(w.samples, inUnits), leading(w.samples, inPixels))
	})
	all := slices.Concat(noted...)
	for unit := range s.leaders {
		s.leaders[unit] = leading(slices.Concat(s.leaders[unit], all), unit)
		if len(s.leaders[unit]) > 0 {
			s.highest[unit] = max(s.highest[unit], s.leaders[unit][0].reading[unit])
		}
	}
}

// leading returns the highest samples in a unit, highest first, no two on one triangle.
func leading(samples []sample, unit int) (leaders []sample) {
	for _, s := range samples {
		if len(leaders) == climbs && s.reading[unit] <= leaders[climbs-1].reading[unit] {
			continue
		}
		rival := slices.IndexFunc(leaders, func(other sample) bool { return other.triangle == s.triangle })
		if rival >= 0 && leaders[rival].reading[unit] >= s.reading[unit] {
			continue
		}
		if rival >= 0 {
			leaders = slices.Delete(leaders, rival, rival+1)
		}
		place, _ := slices.BinarySearchFunc(leaders, s, func(a, b sample) int {
			return cmp.Compare(b.reading[unit], a.reading[unit])
		})
		leaders = slices.Insert(leaders, place, s)
		leaders = leaders[:min(len(leaders), climbs)]
	}
	return leaders
}

// sampleByArea returns the mean distance over equal shares of the area, one sample in each.
func (s *survey) sampleByArea() (mean float64, measurable bool) {
	areasUpTo := make([]float64, s.from.Triangles())
	var total float64
	for t := range areasUpTo {
		if area := math.Sqrt(r3.Norm2(r3.Triangle(s.from.Corners(t)).Normal())); area < math.Inf(1) {
			total += area
		}
		areasUpTo[t] = total
	}
	if total == 0 {
		return 0, false
	}

	// Roberts's sequence spreads any run of samples evenly over a square, which is folded into the triangle.
	const plastic = 1.324717957244746
	distances := make([]float64, areaSamples)
	s.spread(areaSamples, samplesPerTask, func(w *walker, i int) {
		step := float64(i) + 0.5
		triangle, _ := slices.BinarySearch(areasUpTo, step/areaSamples*total)
		_, u := math.Modf(step / plastic)
		_, v := math.Modf(step / (plastic * plastic))
		if u+v > 1 {
			u, v = 1-u, 1-v
		}
		taken := w.sample(triangle, u, v)
		distances[i] = taken.reading[inUnits]
		w.note(taken)
	})
	for _, distance := range distances {
		mean += distance / areaSamples
	}
	return mean, true
}

// findPeaks reads every vertex, and the middle of every triangle that could rise above the highest so far.
// Then it climbs from the highest of all samples.
func (s *survey) findPeaks() {
	atVertices := make([][2]float32, len(s.from.Positions))
	s.spread(len(atVertices), samplesPerTask, func(w *walker, i int) {
		r := w.read(s.from.Positions[i])
		atVertices[i] = [2]float32{float32(r[inUnits]), float32(r[inPixels])}
	})

	corners := [3]sample{{}, {u: 1}, {v: 1}}
	s.spread(s.from.Triangles(), samplesPerTask, func(w *walker, t int) {
		var highest float64
		for k, corner := range corners {
			r := atVertices[s.from.Indices[3*t+k]]
			corner.triangle = t
			corner.reading = reading{float64(r[inUnits]), float64(r[inPixels])}
			w.note(corner)
			highest = max(highest, corner.reading[inUnits])
		}

		// No distance grows faster than the way walked.
		edge, length := longestEdge(s.from.Corners(t))
		if ceiling := highest + length/math.Sqrt(3); s.couldBeHighest(t, ceiling) {
			from, to := corners[edge], corners[(edge+1)%3]
			w.note(w.sample(t, (from.u+to.u)/2, (from.v+to.v)/2))
			w.note(w.sample(t, 1.0/3, 1.0/3))
		}
	})

	for unit, starts := range s.leaders {
		s.spread(len(starts), 1, func(w *walker, i int) { w.note(w.climb(starts[i], unit)) })
	}
}

func (s *survey) couldBeHighest(triangle int, distance float64) bool {
	depth := max(s.view.Depth(s.from.Corners(triangle)[0]), s.view.Near)
	return distance > s.highest[inUnits] || distance*s.view.Focal > s.highest[inPixels]*depth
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

// climb walks uphill within a triangle, in ever shorter steps.
func (w *walker) climb(best sample, unit int) sample {
	const firstStep, lastStep, mostRounds = 0.25, 1.0 / 1024, 40
	ways := [6][2]float64{{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}}
	step := firstStep
	for round := 0; round < mostRounds && step >= lastStep; round++ {
		start := best
		for _, way := range ways {
			u, v := max(start.u+step*way[0], 0), max(start.v+step*way[1], 0)
			excess := max(u+v, 1)
			if tried := w.sample(start.triangle, u/excess, v/excess); tried.reading[unit] > best.reading[unit] {
				best = tried
			}
		}
		if best == start {
			step /= 2
		}
	}
	return best
}
