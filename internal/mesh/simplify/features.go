package simplify

import (
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/disjoint"
)

// findFeatureEdges finds the edges that must keep their shape, and from them gives each point its kind and each face
// its region.
func (s *simplifier) findFeatureEdges(edges [][]geom.Side) {
	regions := disjoint.New(len(s.faces))
	var hard [][]geom.Side
	for _, sides := range edges {
		switch {
		case len(sides) != 2 || !sides[1].Reversed:
			s.addFeatureEdge(sides[0])
		case s.isHard(sides) && !s.isSeam(sides):
			hard = append(hard, sides)
		case s.isHard(sides):
			s.crease(sides[0])
			s.addFeatureEdge(sides[0])
		default:
			regions.Join(sides[0].Primitive, sides[1].Primitive)
			if s.isSeam(sides) {
				s.addFeatureEdge(sides[0])
			}
		}
	}

	sizes := make([]uint32, len(s.faces))
	for i := range s.faces {
		s.faces[i].region = regions.Root(uint32(i))
		sizes[s.faces[i].region]++
	}
	// A scan has scattered hard edges, and a flat-shaded mesh has no others. As feature edges they would lock
	// every point, so they are left to the quadrics, which keep any real corner.
	const leastRegion = 8
	for _, sides := range hard {
		s.crease(sides[0])
		a, b := s.faces[sides[0].Primitive].region, s.faces[sides[1].Primitive].region
		if a != b && min(sizes[a], sizes[b]) >= leastRegion {
			s.addFeatureEdge(sides[0])
		}
	}
}

// ends returns the corners of the mesh's index buffer that a side runs between.
func ends(side geom.Side) (from, to int) {
	first := 3 * int(side.Primitive)
	return first + int(side.Edge), first + int(side.Edge+1)%3
}

// differ reports whether two sides that run opposite ways have unlike vertices at either end.
func (s *simplifier) differ(sides []geom.Side, unlike func(a, b uint32) bool) bool {
	from, to := ends(sides[0])
	otherTo, otherFrom := ends(sides[1])
	indices := s.mesh.Indices
	return indices[from] != indices[otherFrom] && unlike(indices[from], indices[otherFrom]) ||
		indices[to] != indices[otherTo] && unlike(indices[to], indices[otherTo])
}

func (s *simplifier) isHard(sides []geom.Side) bool {
	const sameNormal = 1e-6 // squared distance
	normals := s.mesh.Normals
	return s.differ(sides, func(a, b uint32) bool { return r3.Norm2(r3.Sub(normals[a], normals[b])) > sameNormal })
}

func (s *simplifier) isSeam(sides []geom.Side) bool {
	uvs := s.mesh.UVs
	return uvs != nil && s.differ(sides, func(a, b uint32) bool { return uvs[a] != uvs[b] })
}

func (s *simplifier) pointsOf(side geom.Side) (from, to uint32) {
	first, second := ends(side)
	return s.ids[s.mesh.Indices[first]], s.ids[s.mesh.Indices[second]]
}

func (s *simplifier) crease(side geom.Side) {
	from, to := s.pointsOf(side)
	s.points[from].creased = true
	s.points[to].creased = true
}

// addFeatureEdge links an edge's ends, and adds to their quadrics a plane through the edge and perpendicular to its
// face, so that the edge keeps its shape.
func (s *simplifier) addFeatureEdge(side geom.Side) {
	const wallWeight = 10
	from, to := s.pointsOf(side)
	edge := r3.Sub(s.positions[to], s.positions[from])
	across := geom.UnitOrZero(r3.Cross(edge, r3.Triangle(s.mesh.Corners(int(side.Primitive))).Normal()))
	constraint := planeQuadric(across, s.positions[from], wallWeight*r3.Norm2(edge))
	s.quadrics[from].add(&constraint)
	s.quadrics[to].add(&constraint)
	s.points[from].link(to)
	s.points[to].link(from)
}

// link records a feature edge to a neighbour. A point with exactly two is of kind border, and any other number locks
// it.
func (p *point) link(neighbour uint32) {
	switch {
	case p.kind == manifold:
		p.kind = locked
		p.along = [2]uint32{neighbour, none}
	case p.along[1] == none:
		p.kind = border
		p.along[1] = neighbour
	default:
		p.kind = locked
	}
}
