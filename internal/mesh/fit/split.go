package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/material"
)

// split halves an edge of each of the triangles that were farthest off, until the mesh has up to so many.
func (n *meshNet) split(m *matching, onto *target, mostTriangles int) *geom.Mesh {
	const snapWithin = 2  // times the triangle's distance; a point of the target beyond that is on another part
	const leastSize = 0.7 // likewise; a smaller triangle needs to move, and not to be split
	var worst []*pair
	for triangle := range m.pairs {
		if p := m.worstOf(triangle); p != nil && math.Sqrt(m.areas[triangle]) > leastSize*p.distance {
			worst = append(worst, p)
		}
	}
	slices.SortStableFunc(worst, func(a, b *pair) int { return cmp.Compare(b.distance, a.distance) })

	edgeAt := make([]*edge, len(n.mesh.Indices))
	for i := range n.edges {
		for _, side := range n.edges[i].sides {
			edgeAt[3*side.Primitive+uint32(side.Edge)] = &n.edges[i]
		}
	}

	mesh := &geom.Mesh{
		Positions: slices.Clone(n.mesh.Positions),
		Normals:   slices.Clone(n.mesh.Normals),
		UVs:       slices.Clone(n.mesh.UVs),
		Indices:   slices.Clone(n.mesh.Indices),
		Parts:     slices.Clone(n.mesh.Parts),
		Colours:   slices.Clone(n.mesh.Colours),
	}
	isSplit := make([]bool, n.mesh.Triangles())
	wasSplit := func(side geom.Side) bool { return isSplit[side.Primitive] }
	for _, p := range worst {
		e := n.edgeToSplit(p, edgeAt[3*p.primitive:][:3])
		if e == nil || slices.ContainsFunc(e.sides, wasSplit) || mesh.Triangles()+len(e.sides) > mostTriangles {
			continue
		}
		middle, tangent := n.middleOf(e.sides[0])
		if hit := onto.tree.Closest(middle, int(p.triangle)); hit.Distance < snapWithin*p.distance {
			middle = hit.Point
		}
		halve(mesh, e, middle, tangent)
		for _, side := range e.sides {
			isSplit[side.Primitive] = true
		}
	}
	return mesh
}

// edgeToSplit prefers a triangle's long edges, and those near a pair. It returns nil if none may be split.
func (n *meshNet) edgeToSplit(p *pair, edges []*edge) (chosen *edge) {
	const forLength = 2 // Nearness adds up to as much again.
	corners := n.mesh.Corners(int(p.primitive))
	w := flatBasis(n.pattern.domainAt(p.site))
	best := 0.0
	for k, e := range edges {
		next := (k + 1) % 3
		merit := length(r3.Sub(corners[k], corners[next])) * (forLength + 4*w[k]*w[next] + w[k] + w[next])
		if e != nil && !n.wouldCrack(e) && merit > best {
			chosen, best = e, merit
		}
	}
	return chosen
}

// middleOf returns the middle of a side's curve, and its unit tangent there.
func (n *meshNet) middleOf(side geom.Side) (middle, tangent r3.Vec) {
	var room, controls [mostControlPoints]r3.Vec
	triangle, e := int(side.Primitive), side.Edge
	n.cubicOf(triangle, n.ownValues(triangle, n.nodes, room[:]), controls[:n.pattern.controls])
	from, to := controls[e], controls[(e+1)%3]
	if n.technique == geom.Flat {
		return geom.Lerp(from, to, 0.5), r3.Vec{}
	}
	nearFrom, nearTo := controls[3+2*e], controls[4+2*e]
	const innerWeight = 0.75 // of a cubic's two inner points, at its middle
	middle = geom.Lerp(geom.Lerp(from, to, 0.5), geom.Lerp(nearFrom, nearTo, 0.5), innerWeight)
	return middle, geom.UnitOrZero(r3.Sub(r3.Add(to, nearTo), r3.Add(from, nearFrom)))
}

// halve cuts each triangle at an edge in two. Sides that shared the edge's vertices share the new one.
func halve(mesh *geom.Mesh, e *edge, middle, tangent r3.Vec) {
	added := map[[2]uint32]uint32{}
	for _, side := range e.sides {
		corners := cornersOf(side)
		ends := [2]uint32{mesh.Indices[corners[0]], mesh.Indices[corners[1]]}
		if _, known := added[ends]; !known {
			added[ends] = uint32(len(mesh.Positions))
			normal := geom.UnitOrZero(withoutPart(r3.Add(mesh.Normals[ends[0]], mesh.Normals[ends[1]]), tangent))
			mesh.Positions = append(mesh.Positions, middle)
			mesh.Normals = append(mesh.Normals, cmp.Or(normal, mesh.Normals[ends[0]]))
			if mesh.UVs != nil {
				mesh.UVs = append(mesh.UVs, r2.Scale(0.5, r2.Add(mesh.UVs[ends[0]], mesh.UVs[ends[1]])))
			}
		}

		// The triangle keeps one end of the edge, and a copy of it the other.
		first, copied := 3*int(side.Primitive), len(mesh.Indices)
		moved := [2]int{corners[0], copied + corners[1] - first}
		mesh.Indices = append(mesh.Indices, mesh.Indices[first:first+3]...)
		mesh.Indices[moved[0]], mesh.Indices[moved[1]] = added[ends], added[ends]
		if mesh.Parts != nil {
			mesh.Parts = append(mesh.Parts, mesh.Parts[side.Primitive])
		}
		if mesh.Colours != nil {
			between := material.Mix(mesh.Colours[corners[0]], mesh.Colours[corners[1]], 0.5)
			mesh.Colours = append(mesh.Colours, mesh.Colours[first:first+3]...)
			mesh.Colours[moved[0]], mesh.Colours[moved[1]] = between, between
		}
	}
}
