package fit

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// weights are those of a primitive's control points, at one place on it.
type weights [mostControlPoints]float64

// pattern is how a primitive's domain is cut into the facets that are drawn.
type pattern struct {
	controls int // how many control points a primitive has
	basis    func(at r2.Vec) weights
	// isSmooth says that the facets only serve to find places, and that the limit surface is what is fitted.
	isSmooth bool

	vertices []r2.Vec
	atVertex []weights
	facets   [][3]uint32
	rims     [4][]facetSide // along each edge of the domain
}

// facetSide is the side of a facet that starts at one of its corners.
type facetSide struct{ facet, corner int }

// site is a point of a facet, by the weights of the facet's second and third corners.
type site struct {
	facet int32
	u, v  float32
}

// Above these levels, a primitive is drawn so near its limit surface that the limit is fitted.
const (
	FinestTriangleLevel = 4
	FinestPatchLevel    = 8
)

// trianglePattern is GL's: concentric rings, each with two segments fewer a side than the last.
func trianglePattern(technique geom.Technique, level int) *pattern {
	p := &pattern{controls: len(geom.CubicTriangle{}) - 1, basis: cubicTriangleBasis}
	switch {
	case technique == geom.Flat:
		p.controls, p.basis, level = 3, flatBasis, 1
	case level == 0 || level > FinestTriangleLevel:
		p.isSmooth, level = true, FinestTriangleLevel
	}

	ring := func(segments int) (sides [3][]uint32) {
		inset := float64(level-segments) / float64(3*level)
		corners := [3]r2.Vec{{X: inset, Y: inset}, {X: 1 - 2*inset, Y: inset}, {X: inset, Y: 1 - 2*inset}}
		first := uint32(len(p.vertices))
		count := uint32(max(3*segments, 1))
		for i := range int(count) {
			side, along := i/max(segments, 1), float64(i%max(segments, 1))/float64(max(segments, 1))
			p.vertices = append(p.vertices,
				r2.Add(r2.Scale(1-along, corners[side]), r2.Scale(along, corners[(side+1)%3])))
		}
		for side := range sides {
			for i := range segments + 1 {
				sides[side] = append(sides[side], first+uint32(side*segments+i)%count)
			}
		}
		return sides
	}
	outer := ring(level)
	for segments := level - 2; segments >= 0; segments -= 2 {
		inner := ring(segments)
		for side := range inner {
			p.stitch(outer[side], inner[side])
		}
		outer = inner
	}
	if level%2 == 1 {
		p.facets = append(p.facets, [3]uint32{outer[0][0], outer[1][0], outer[2][0]})
	}
	p.finish(func(at r2.Vec) [4]bool { return [4]bool{at.Y == 0, at.X+at.Y > 1-1e-9, at.X == 0} })
	return p
}

// stitch fills the strip between one side of a ring and that of the next, with diagonals that mirror in its middle.
func (p *pattern) stitch(outer, inner []uint32) {
	last := len(inner) - 1
	p.facets = append(p.facets,
		[3]uint32{outer[0], outer[1], inner[0]}, [3]uint32{outer[last+1], outer[last+2], inner[last]})
	for i := range last {
		a, b, c, d := outer[i+1], outer[i+2], inner[i+1], inner[i]
		if 2*i < last {
			p.facets = append(p.facets, [3]uint32{a, b, c}, [3]uint32{a, c, d})
		} else {
			p.facets = append(p.facets, [3]uint32{a, b, d}, [3]uint32{b, c, d})
		}
	}
}

func patchPattern(level int) *pattern {
	p := &pattern{controls: mostControlPoints, basis: bicubicBasis}
	if level == 0 || level > FinestPatchLevel {
		p.isSmooth, level = true, FinestPatchLevel
	}
	grid, _, _ := (&geom.Surface{Patches: make([]geom.Patch, 1)}).Tessellate(geom.Direct, level) // any level will do
	p.vertices = grid.UVs
	for t := range grid.Triangles() {
		p.facets = append(p.facets, [3]uint32(grid.Indices[3*t:]))
	}
	p.finish(func(at r2.Vec) [4]bool { return [4]bool{at.X == 0, at.Y == 0, at.X == 1, at.Y == 1} })
	return p
}

// finish takes a function that says which edges of the domain a place is on.
func (p *pattern) finish(edgesAt func(r2.Vec) [4]bool) {
	for _, at := range p.vertices {
		p.atVertex = append(p.atVertex, p.basis(at))
	}
	for edge := range p.rims {
		for f, facet := range p.facets {
			for k := range facet {
				if edgesAt(p.vertices[facet[k]])[edge] && edgesAt(p.vertices[facet[(k+1)%3]])[edge] {
					p.rims[edge] = append(p.rims[edge], facetSide{facet: f, corner: k})
				}
			}
		}
	}
}

func siteOnSide(facet, corner int, along float64) site {
	var w [3]float64
	w[corner], w[(corner+1)%3] = 1-along, along
	return site{facet: int32(facet), u: float32(w[1]), v: float32(w[2])}
}

func (s site) cornerWeights() [3]float64 {
	return [3]float64{1 - float64(s.u) - float64(s.v), float64(s.u), float64(s.v)}
}

// domainAt is where a site lies in the primitive's domain.
func (p *pattern) domainAt(s site) (at r2.Vec) {
	for k, weight := range s.cornerWeights() {
		at = r2.Add(at, r2.Scale(weight, p.vertices[p.facets[s.facet][k]]))
	}
	return at
}

func (p *pattern) middleOf(facet int) r2.Vec {
	return p.domainAt(site{facet: int32(facet), u: 1.0 / 3, v: 1.0 / 3})
}

func (p *pattern) weightsAt(s site) (sum weights) {
	if p.isSmooth {
		return p.basis(p.domainAt(s))
	}
	w, facet := s.cornerWeights(), &p.facets[s.facet]
	a, b, c := &p.atVertex[facet[0]], &p.atVertex[facet[1]], &p.atVertex[facet[2]]
	for k := range sum[:p.controls] {
		sum[k] = w[0]*a[k] + w[1]*b[k] + w[2]*c[k]
	}
	return sum
}

func (w *weights) of(controls []r3.Vec) (sum r3.Vec) {
	for k, point := range controls {
		sum = r3.Add(sum, r3.Scale(w[k], point))
	}
	return sum
}

func flatBasis(at r2.Vec) weights { return weights{1 - at.X - at.Y, at.X, at.Y} }

// cubicTriangleBasis is in the order of geom.CubicTriangle. The middle point's weight goes to those that it is made of.
func cubicTriangleBasis(at r2.Vec) (basis weights) {
	w := [3]float64{1 - at.X - at.Y, at.X, at.Y}
	middle := 6 * w[0] * w[1] * w[2]
	for e, a := range w {
		b := w[(e+1)%3]
		basis[e] = a*a*a - middle/6
		basis[3+2*e] = 3*a*a*b + middle/4
		basis[4+2*e] = 3*a*b*b + middle/4
	}
	return basis
}

func bernstein(t float64) [4]float64 {
	s := 1 - t
	return [4]float64{s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t}
}

func bicubicBasis(at r2.Vec) (basis weights) {
	inU := bernstein(at.X)
	for j, inV := range bernstein(at.Y) {
		for i := range inU {
			basis[4*j+i] = inU[i] * inV
		}
	}
	return basis
}

// towards moves a site part of the way to another on the same facet.
func (s site) towards(other site, share float32) site {
	return site{facet: s.facet, u: s.u + share*(other.u-s.u), v: s.v + share*(other.v-s.v)}
}

// randomSite is often on a facet's sides or corners, where its largest distance tends to be.
func randomSite(random *rand.Rand, facet int) site {
	const atCorners, onSides = 0.12, 0.3
	switch kind := random.Float64(); {
	case kind < atCorners:
		return siteOnSide(facet, random.IntN(3), 0)
	case kind < atCorners+onSides:
		return siteOnSide(facet, random.IntN(3), random.Float64())
	}
	u, v := random.Float32(), random.Float32()
	if u+v > 1 {
		u, v = 1-u, 1-v
	}
	return site{facet: int32(facet), u: u, v: v}
}
