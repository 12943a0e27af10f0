package fit

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
	"tesslab/internal/mesh/bvh"
)

// pair is a site of the drawn surface, and the point of the target that it is matched with.
type pair struct {
	site
	primitive int32
	triangle  int32   // of the target
	away      r3.Vec  // the unit direction from the target's point to the site
	distance  float64 // along that
	area      float64 // that the pair stands for
	isForward bool    // it is the closest point to the site, and not the closest site to the point
}

// matching is one round's pairs.
type matching struct {
	*drawn
	pairs             [][]pair // by primitive
	areas             []float64
	meanPrimitiveArea float64
	meanArea          float64 // that a pair stands for
	mean, largest     float64
}

// The pairs in each direction: in all, and for each control point of each primitive. Until the late rounds, a third as
// many will do.
const (
	usualPairs                                = 18_000
	leastPairsPerControl, mostPairsPerControl = 3, 10
	roughRoundsSaving                         = 3
)

// match takes new random sites in every round, or the fit would learn to be near only at those. It also takes the
// sites of the last matching that were farthest off; last is nil in the first round.
func (t *target) match(net *controlNet, round int, isLate bool, last *matching) *matching {
	m := &matching{drawn: net.draw(), pairs: make([][]pair, len(net.primitives))}
	m.areas = m.drawn.areas()
	m.meanPrimitiveArea = floats.Sum(m.areas) / float64(len(m.areas))
	if t.winding == 0 {
		t.winding = t.findWinding(m.drawn)
	}
	saving := roughRoundsSaving
	if isLate {
		saving = 1
	}
	controls := net.pattern.controls
	sites := min(max(usualPairs/len(net.primitives), leastPairsPerControl*controls),
		mostPairsPerControl*controls) / saving

	var backward []pair
	parallel.For(2, 1, func(task, _ int) {
		if task == 0 {
			backward = t.matchBackward(m, round, max(len(t.points)/(sites*len(net.primitives)), 1))
		} else {
			t.matchForward(m, round, sites, last)
		}
	})
	if !isLate {
		backward = append(backward, t.matchBorders(m, round)...)
	}
	for _, p := range backward {
		m.pairs[p.primitive] = append(m.pairs[p.primitive], p)
	}
	m.summarise(t.size)
	return m
}

func (t *target) findWinding(d *drawn) float64 {
	var agreement float64
	for primitive := range d.net.primitives {
		hit := t.tree.Closest(d.pointAt(primitive, site{}), bvh.NoHint)
		agreement += r3.Dot(d.facetNormal(primitive, 0), t.normals[hit.Triangle])
	}
	return math.Copysign(1, agreement)
}

// worthWatching is the share of the largest distance above which a site or a point is matched again in the next round.
const worthWatching = 0.6

func (t *target) matchForward(m *matching, round, sites int, last *matching) {
	const mostExtra, sitesOnABorder, sitesNearAPeak = 4, 48, 4
	pattern, meanArea := m.net.pattern, m.meanPrimitiveArea
	parallel.For(len(m.pairs), primitivesPerTask, func(start, end int) {
		random := rand.New(rand.NewPCG(uint64(round), uint64(start)))
		hint := bvh.NoHint
		for primitive := start; primitive < end; primitive++ {
			pairs := make([]pair, 0, 3*sites)
			add := func(s site, area float64) {
				hit := t.tree.Closest(m.pointAt(primitive, s), hint)
				hint = hit.Triangle
				if p, isSound := t.pairUp(m, primitive, s, hit.Point, hit.Triangle); isSound {
					p.area = area
					p.isForward = true
					pairs = append(pairs, p)
				}
			}

			// On a large primitive, beside a border, and where one was before, a narrow peak could hide between the
			// sites.
			count := max(sites, min(int(float64(sites)*m.areas[primitive]/meanArea), mostExtra*sites))
			worst := last.worstOf(primitive)
			isWatched := last != nil && (worst == nil || worst.distance > worthWatching*last.largest)
			if m.net.primitives[primitive].isBorder != [4]bool{} || isWatched {
				count *= mostExtra
			}
			area := m.areas[primitive] / float64(count)
			for i := range count {
				add(randomSite(random, stratum(random, i, count, len(pattern.facets))), area)
			}
			for edge, isBorder := range m.net.primitives[primitive].isBorder {
				for i := 0; isBorder && i < sitesOnABorder; i++ {
					side := pattern.rims[edge][stratum(random, i, sitesOnABorder, len(pattern.rims[edge]))]
					add(siteOnSide(side.facet, side.corner, random.Float64()), area)
				}
			}
			if isWatched && worst != nil {
				add(worst.site, 0)
				for range sitesNearAPeak {
					add(worst.site.towards(randomSite(random, int(worst.facet)), random.Float32()/2), 0)
				}
			}
			m.pairs[primitive] = pairs
		}
	})
}

// stratum picks one of some items for the ith of so many samples, so that they are spread evenly.
func stratum(random *rand.Rand, i, samples, items int) int {
	return min(int((float64(i)+random.Float64())*float64(items)/float64(samples)), items-1)
}

// worstOf returns a primitive's farthest pair, or nil if it has none or is new.
func (m *matching) worstOf(primitive int) (worst *pair) {
	if m == nil || primitive >= len(m.pairs) {
		return nil
	}
	for i := range m.pairs[primitive] {
		if p := &m.pairs[primitive][i]; worst == nil || p.distance > worst.distance {
			worst = p
		}
	}
	return worst
}

// matchBackward takes every so many of the target's points, and climbs from those that were far off before.
func (t *target) matchBackward(m *matching, round, stride int) []pair {
	const pointsPerTask = 1024
	area := floats.Sum(m.areas) * float64(stride) / float64(len(t.points))
	var largest float32
	for i := range t.points {
		largest = max(largest, t.points[i].distance)
	}

	tree := bvh.NewTree(&m.Mesh)
	facets := len(m.net.pattern.facets)
	found := make([][]pair, len(t.points)/pointsPerTask+1)
	parallel.For(len(t.points), pointsPerTask, func(start, end int) {
		random := rand.New(rand.NewPCG(uint64(round), uint64(start)))
		hint := bvh.NoHint
		pairs := make([]pair, 0, pointsPerTask/stride)
		add := func(from place, area float64) (distance float32) {
			hit := tree.Closest(from.position, hint)
			hint = hit.Triangle
			s := site{facet: int32(hit.Triangle % facets), u: float32(hit.U), v: float32(hit.V)}
			p, isSound := t.pairUp(m, hit.Triangle/facets, s, from.position, int(from.triangle))
			if !isSound {
				return 0
			}
			p.area = area
			pairs = append(pairs, p)
			return float32(p.distance)
		}
		for i := start; i < end; i++ {
			point := &t.points[i]
			if point.distance > worthWatching*largest {
				point.distance = add(point.peak, area/float64(stride))
				tried := t.near(point.peak, float64(point.distance), random)
				if distance := add(tried, 0); distance > point.distance {
					point.peak, point.distance = tried, distance
				}
			} else if (i+round)%stride == 0 {
				point.peak, point.distance = point.place, add(point.place, area)
			}
		}
		found[start/pointsPerTask] = pairs
	})
	return slices.Concat(found...)
}

// pairUp reports a pair as unsound if its points are so far apart that one must lie on a part which the other
// surface lacks. Reaching for that would raise a spike.
func (t *target) pairUp(m *matching, primitive int, s site, point r3.Vec, triangle int) (p pair, isSound bool) {
	const reachInSizes, leastReach = 1.5, 0.02 // of the primitive; of the target
	offset := r3.Sub(m.pointAt(primitive, s), point)
	p = pair{site: s, primitive: int32(primitive), triangle: int32(triangle), distance: length(offset)}
	if p.distance > rounding*t.size {
		p.away = r3.Scale(1/p.distance, offset)
	} else {
		p.away = geom.UnitOrZero(m.facetNormal(primitive, s.facet))
		p.distance = 0
	}
	return p, p.distance < max(reachInSizes*math.Sqrt(m.areas[primitive]), leastReach*t.size)
}

// rounding is the share of a model's size below which a distance counts as none.
const rounding = 1e-7

func (m *matching) summarise(size float64) {
	var sum, area, count float64
	for _, pairs := range m.pairs {
		for i := range pairs {
			sum += pairs[i].area * pairs[i].distance
			area += pairs[i].area
			m.largest = max(m.largest, pairs[i].distance)
			count++
		}
	}
	m.mean = rounding * size
	if area > 0 {
		m.mean = max(sum/area, m.mean)
		m.meanArea = area / count
	}
}
