package subdivision

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// border is the twin of a half-edge that has none.
const border = -1

// halfEdgeMesh is a manifold mesh of half-edges, numbered face by face. Each starts at a corner of its face.
type halfEdgeMesh struct {
	points []r3.Vec

	// By half-edge:
	origins []int32
	twins   []int32
	uvs     []r2.Vec // or nil, as are the next two
	colours []r3.Vec // in linear light
	parts   []geom.Part

	// These are nil once all faces are quads.
	faces  []int32 // by half-edge
	starts []int32 // each face's first half-edge, and then the total
}

func (n *halfEdgeMesh) halfEdges() int32 { return int32(len(n.origins)) }

// face returns a half-edge's face, and the run of half-edges that it has.
func (n *halfEdgeMesh) face(h int32) (face, first, end int32) {
	if n.faces == nil {
		return h / 4, h &^ 3, h&^3 + 4
	}
	face = n.faces[h]
	return face, n.starts[face], n.starts[face+1]
}

func (n *halfEdgeMesh) next(h int32) int32 {
	if _, first, end := n.face(h); h+1 == end {
		return first
	}
	return h + 1
}

func (n *halfEdgeMesh) previous(h int32) int32 {
	if _, first, end := n.face(h); h == first {
		return end - 1
	}
	return h - 1
}

func (n *halfEdgeMesh) at(h int32) r3.Vec { return n.points[n.origins[h]] }

// numberPoints makes a point of each fan of faces, so that fans which only touch come apart.
func (n *halfEdgeMesh) numberPoints(positionOf func(h int32) r3.Vec) {
	const unnumbered = -1
	n.origins = slices.Repeat([]int32{unnumbered}, len(n.twins))
	for start := range n.halfEdges() {
		if n.origins[start] != unnumbered {
			continue
		}
		point := int32(len(n.points))
		n.points = append(n.points, positionOf(start))
		for h := start; h != border && n.origins[h] == unnumbered; h = n.twins[n.previous(h)] {
			n.origins[h] = point
		}
		for h := start; n.twins[h] != border && n.origins[n.next(n.twins[h])] == unnumbered; {
			h = n.next(n.twins[h])
			n.origins[h] = point
		}
	}
}

// oneRing summarises the faces and edges around a point.
type oneRing struct {
	faces     float64 // how many meet at the point
	onBorder  bool
	borderSum r3.Vec // the sum of its two neighbours along the border
}

func (n *halfEdgeMesh) oneRings() []oneRing {
	rings := make([]oneRing, len(n.points))
	for h := range n.halfEdges() {
		from, to := &rings[n.origins[h]], &rings[n.origins[n.next(h)]]
		from.faces++
		if n.twins[h] == border {
			from.onBorder = true
			from.borderSum = r3.Add(from.borderSum, n.at(n.next(h)))
			to.borderSum = r3.Add(to.borderSum, n.at(h))
		}
	}
	return rings
}

func (r *oneRing) isRegular() bool { return r.faces == 4 && !r.onBorder || r.faces == 2 && r.onBorder }

// subdivided is one step of Catmull and Clark's "Recursively Generated B-Spline Surfaces on Arbitrary
// Topological Meshes". Half-edge h becomes quad h, whose corners are h's origin, the middle of h, the face's
// centre, and the middle of the half-edge before.
func (n *halfEdgeMesh) subdivided() *halfEdgeMesh {
	lastFace, _, _ := n.face(n.halfEdges() - 1)
	firstCentre := int32(len(n.points))
	fine := &halfEdgeMesh{
		points:  make([]r3.Vec, firstCentre+lastFace+1, firstCentre+lastFace+1+n.halfEdges()),
		origins: make([]int32, 4*n.halfEdges()),
		twins:   make([]int32, 4*n.halfEdges()),
	}
	centres := fine.points[firstCentre:]
	for h := range n.halfEdges() {
		face, first, end := n.face(h)
		centres[face] = r3.Add(centres[face], r3.Scale(1/float64(end-first), n.at(h)))
	}
	centreOf := func(h int32) r3.Vec {
		face, _, _ := n.face(h)
		return centres[face]
	}

	middles := make([]int32, n.halfEdges())
	pulls := make([]r3.Vec, len(n.points))
	for h, twin := range n.twins {
		h := int32(h)
		pulls[n.origins[h]] = r3.Add(pulls[n.origins[h]], r3.Add(n.at(n.next(h)), centreOf(h)))
		if twin != border && twin < h {
			middles[h] = middles[twin]
			continue
		}
		middle := geom.Lerp(n.at(h), n.at(n.next(h)), 0.5)
		if twin != border {
			middle = geom.Lerp(middle, geom.Lerp(centreOf(h), centreOf(twin), 0.5), 0.5)
		}
		middles[h] = int32(len(fine.points))
		fine.points = append(fine.points, middle)
	}

	for p, ring := range n.oneRings() {
		if ring.onBorder {
			fine.points[p] = r3.Add(r3.Scale(6.0/8, n.points[p]), r3.Scale(1.0/8, ring.borderSum))
		} else {
			k := ring.faces
			fine.points[p] = r3.Add(r3.Scale((k-2)/k, n.points[p]), r3.Scale(1/(k*k), pulls[p]))
		}
	}

	for h := range n.halfEdges() {
		face, _, _ := n.face(h)
		before := n.previous(h)
		copy(fine.origins[4*h:], []int32{n.origins[h], middles[h], firstCentre + face, middles[before]})
		copy(fine.twins[4*h:], []int32{border, 4*n.next(h) + 2, 4*before + 1, border})
		if twin := n.twins[h]; twin != border {
			fine.twins[4*h] = 4*n.next(twin) + 3
		}
		if twin := n.twins[before]; twin != border {
			fine.twins[4*h+3] = 4 * twin
		}
	}
	n.subdivideAttributes(fine)
	return fine
}

// around returns the quads that touch the chosen ones, which is all that their surface depends on, and the
// chosen ones' numbers there.
func (n *halfEdgeMesh) around(chosen []int32) (part *halfEdgeMesh, renumbered []int32) {
	wanted := make([]bool, len(n.points))
	for _, quad := range chosen {
		for _, point := range n.origins[4*quad:][:4] {
			wanted[point] = true
		}
	}
	numbers := slices.Repeat([]int32{border}, len(n.origins)) // of the half-edges that are kept
	var kept []int32
	for first := int32(0); first < n.halfEdges(); first += 4 {
		if slices.ContainsFunc(n.origins[first:][:4], func(point int32) bool { return wanted[point] }) {
			for h := first; h < first+4; h++ {
				numbers[h] = int32(len(kept))
				kept = append(kept, h)
			}
		}
	}

	part = &halfEdgeMesh{twins: slices.Repeat([]int32{border}, len(kept))}
	for h, old := range kept {
		if twin := n.twins[old]; twin != border {
			part.twins[h] = numbers[twin]
		}
	}
	part.numberPoints(func(h int32) r3.Vec { return n.at(kept[h]) })
	for _, quad := range chosen {
		renumbered = append(renumbered, numbers[4*quad]/4)
	}
	return part, renumbered
}
