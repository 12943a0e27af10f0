package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Faces are the quads and triangles that are to become patches. Each lists its corners, anticlockwise, as places in
// its mesh's Indices.
type Faces [][]int

// link is a way to join two triangles into a quad.
type link struct {
	sides   [2]geom.Side
	quality float64 // from 1 for a flat rectangle down to 0
}

func (l *link) other(triangle int) int {
	return int(l.sides[0].Primitive+l.sides[1].Primitive) - triangle
}

// corners goes round the quad.
func (l *link) corners() []int {
	at := func(side geom.Side, steps uint8) int { return 3*int(side.Primitive) + int(side.Edge+steps)%3 }
	return []int{at(l.sides[0], 1), at(l.sides[0], 2), at(l.sides[0], 0), at(l.sides[1], 2)}
}

// quadQuality is the sine of a quad's worst corner, times the cosine of the fold between its halves. Each corner is
// seen along its vertex's normal, as a patch can only be smooth there if it is convex in that plane.
func quadQuality(mesh *geom.Mesh, l *link) float64 {
	var halves [2]r3.Vec
	for i, side := range l.sides {
		halves[i] = geom.UnitOrZero(r3.Triangle(mesh.Corners(int(side.Primitive))).Normal())
	}
	corners := l.corners()
	vertex := func(k int) uint32 { return mesh.Indices[corners[k%4]] }
	worst := math.Inf(1)
	for k := range corners {
		normal := alongside(mesh.Normals[vertex(k)], r3.Add(halves[0], halves[1]))
		towards := func(other int) r3.Vec {
			side := r3.Sub(mesh.Positions[vertex(other)], mesh.Positions[vertex(k)])
			return geom.UnitOrZero(withoutPart(side, normal))
		}
		worst = min(worst, r3.Dot(r3.Cross(towards(k+1), towards(k+3)), normal))
	}
	return worst * max(r3.Dot(halves[0], halves[1]), 0)
}

// PairTriangles joins as many of a mesh's triangles as it can into convex quads, and none across a hard edge or a
// seam. If the triangles were cut from polygons, which may be nil, then it keeps those polygons' edges.
func PairTriangles(mesh *geom.Mesh, polygons [][]uint32) (faces Faces) {
	links := linksOf(mesh, polygons)
	p := pairing{links: make([][]*link, mesh.Triangles()), chosen: make([]*link, mesh.Triangles())}
	for _, l := range links {
		a, b := l.sides[0].Primitive, l.sides[1].Primitive
		p.links[a], p.links[b] = append(p.links[a], l), append(p.links[b], l)
		if p.chosen[a] == nil && p.chosen[b] == nil {
			p.chosen[a], p.chosen[b] = l, l
		}
	}
	const longestPath = 6 // in quads that are broken up, each of which may be worse afterwards
	for depth := 1; depth <= longestPath; depth++ {
		for triangle := range p.chosen {
			if p.chosen[triangle] == nil {
				p.augment([]int{triangle}, depth)
			}
		}
	}

	for triangle, l := range p.chosen {
		face := []int{3 * triangle, 3*triangle + 1, 3*triangle + 2}
		if l != nil && l.other(triangle) < triangle {
			continue
		} else if l != nil {
			face = l.corners()
		}
		// A patch is lit by the way that it is wound.
		if isWoundBackwards(mesh, triangle) {
			slices.Reverse(face)
		}
		faces = append(faces, face)
	}
	return faces
}

// linksOf returns the allowed ones, the best first.
func linksOf(mesh *geom.Mesh, polygons [][]uint32) (links []*link) {
	const leastQuality = 0.2
	isPolygonSide, isInQuad := map[[2]uint32]bool{}, map[[2]uint32]bool{}
	for _, polygon := range polygons {
		for k, vertex := range polygon {
			isPolygonSide[[2]uint32{vertex, polygon[(k+1)%len(polygon)]}] = len(polygon) > 3
			isInQuad[[2]uint32{vertex, polygon[(k+2)%len(polygon)]}] = len(polygon) == 4
		}
	}
	for _, e := range edgesOf(mesh) {
		if len(e.sides) != 2 || !e.sides[1].Reversed || e.isHard || e.isSeam {
			continue
		}
		corners := cornersOf(e.sides[0])
		from, to := mesh.Indices[corners[0]], mesh.Indices[corners[1]]
		l := &link{sides: [2]geom.Side(e.sides)}
		l.quality = quadQuality(mesh, l)
		switch {
		case isPolygonSide[[2]uint32{from, to}] || isPolygonSide[[2]uint32{to, from}]:
		case l.quality > leastQuality || isInQuad[[2]uint32{from, to}]:
			links = append(links, l)
		}
	}
	slices.SortStableFunc(links, func(a, b *link) int { return cmp.Compare(b.quality, a.quality) })
	return links
}

// pairing is a matching in the graph of a mesh's triangles.
type pairing struct {
	links  [][]*link // by triangle
	chosen []*link   // by triangle, or nil
}

// augment seeks a partner for the last triangle of a path, taking it from another who then seeks one in turn.
func (p *pairing) augment(path []int, depth int) (found bool) {
	triangle := path[len(path)-1]
	for _, l := range p.links[triangle] {
		other := l.other(triangle)
		if slices.Contains(path, other) {
			continue
		}
		theirs := p.chosen[other]
		if theirs == nil || depth > 0 && p.augment(append(path, other, theirs.other(other)), depth-1) {
			p.chosen[triangle], p.chosen[other] = l, l
			return true
		}
	}
	return false
}
