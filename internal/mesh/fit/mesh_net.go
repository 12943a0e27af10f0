package fit

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// meshNet has a node for each distinct position of a mesh, and one for each distinct normal there. So vertices that
// were together stay together, and no crack can open.
type meshNet struct {
	controlNet
	mesh        *geom.Mesh
	technique   geom.Technique
	edges       []edge
	isBackwards []bool // by triangle

	pointOf, normalOf []int32 // by vertex, its nodes
	// edgeNormals has, for each edge of each triangle, the two pairs of normals whose curves are averaged there.
	// They are places among the triangle's own nodes, of which the first three are its points.
	edgeNormals [][3][2][2]uint8
}

func newMeshNet(mesh *geom.Mesh, technique geom.Technique, pattern *pattern) *meshNet {
	n := &meshNet{mesh: mesh, technique: technique, edges: edgesOf(mesh)}
	n.pattern = pattern
	n.controlPoints = n.cubicOf
	n.facing = n.facingOf
	n.numberNodes()

	n.primitives = make([]primitive, mesh.Triangles())
	n.edgeNormals = make([][3][2][2]uint8, mesh.Triangles())
	for t := range n.primitives {
		n.isBackwards = append(n.isBackwards, isWoundBackwards(mesh, t))
		corners := mesh.Indices[3*t:]
		n.primitives[t].nodes = append(make([]int32, 0, 6), n.pointOf[corners[0]], n.pointOf[corners[1]],
			n.pointOf[corners[2]])
		for e := range 3 {
			own := [2]uint8{n.placeOfNormal(t, corners[e]), n.placeOfNormal(t, corners[(e+1)%3])}
			n.edgeNormals[t][e] = [2][2]uint8{own, own}
		}
	}
	for i := range n.edges {
		n.join(&n.edges[i])
	}
	return n
}

func (n *meshNet) numberNodes() {
	ids := geom.PositionIDs(n.mesh.Positions)
	n.pointOf, n.normalOf = make([]int32, len(ids)), make([]int32, len(ids))
	add := func(value r3.Vec, kind nodeKind) int32 {
		n.nodes = append(n.nodes, value)
		n.kinds = append(n.kinds, kind)
		return int32(len(n.nodes) - 1)
	}
	normalsAt := make([][]int32, len(ids))
	for vertex, id := range ids {
		if int(id) == vertex {
			n.pointOf[vertex] = add(n.mesh.Positions[vertex], pointNode)
		}
		n.pointOf[vertex] = n.pointOf[id]

		normal := n.mesh.Normals[vertex]
		known := slices.IndexFunc(normalsAt[id], func(node int32) bool { return isSameNormal(n.nodes[node], normal) })
		if known < 0 {
			known = len(normalsAt[id])
			normalsAt[id] = append(normalsAt[id], add(normal, normalNode))
		}
		n.normalOf[vertex] = normalsAt[id][known]
	}
}

// placeOfNormal makes a vertex's normal one of a triangle's nodes, unless it is one already.
func (n *meshNet) placeOfNormal(triangle int, vertex uint32) uint8 {
	p := &n.primitives[triangle]
	if !slices.Contains(p.nodes, n.normalOf[vertex]) {
		p.nodes = append(p.nodes, n.normalOf[vertex])
	}
	return uint8(slices.Index(p.nodes, n.normalOf[vertex]))
}

// wouldCrack is true where each side makes its own curve. Only leaving such an edge alone keeps it as it was.
func (n *meshNet) wouldCrack(e *edge) bool {
	return e.isHard && (n.technique == geom.PN || n.technique == geom.Phong)
}

// join applies what an edge means for its triangles and their nodes.
func (n *meshNet) join(e *edge) {
	for i, side := range e.sides {
		t := int(side.Primitive)
		n.primitives[t].isBorder[side.Edge] = e.isBorder()
		for _, corner := range cornersOf(side) {
			vertex := n.mesh.Indices[corner]
			if n.wouldCrack(e) {
				n.kinds[n.pointOf[vertex]], n.kinds[n.normalOf[vertex]] = lockedNode, lockedNode
			} else if e.isSeam && n.kinds[n.pointOf[vertex]] == pointNode {
				n.kinds[n.pointOf[vertex]] = seamNode
			}
		}
		if n.technique != geom.PNAEN || !e.isHard {
			continue
		}

		// Where more than two triangles meet, each takes the first one's curve, as geom.Adjacency has it.
		other := e.sides[0]
		if len(e.sides) == 2 {
			other = e.sides[1-i]
		}
		theirs := cornersOf(other)
		if side.Reversed {
			slices.Reverse(theirs[:])
		}
		normals := &n.edgeNormals[t][side.Edge]
		normals[1] = [2]uint8{n.placeOfNormal(t, n.mesh.Indices[theirs[0]]),
			n.placeOfNormal(t, n.mesh.Indices[theirs[1]])}
		if len(e.sides) > 2 {
			normals[0] = normals[1]
		}
	}
}

// cubicOf is geom.Mesh.Curved for one triangle, without its middle point.
func (n *meshNet) cubicOf(triangle int, own, into []r3.Vec) {
	copy(into, own[:3])
	if n.technique == geom.Flat {
		return
	}
	for e, normals := range &n.edgeNormals[triangle] {
		a, b := own[e], own[(e+1)%3]
		along := r3.Sub(b, a)
		var atA, atB r3.Vec // how far the other end lies off each end's tangent plane
		for _, pair := range normals {
			atA = r3.Add(atA, r3.Scale(-r3.Dot(along, own[pair[0]])/2, own[pair[0]]))
			atB = r3.Add(atB, r3.Scale(r3.Dot(along, own[pair[1]])/2, own[pair[1]]))
		}
		if n.technique == geom.Phong {
			const shapeFactor = 0.75
			atA = r3.Scale(shapeFactor, r3.Add(atA, atB))
			atB = atA
		}
		into[3+2*e] = r3.Add(a, r3.Scale(1.0/3, r3.Add(atA, along)))
		into[4+2*e] = r3.Add(b, r3.Scale(1.0/3, r3.Sub(atB, along)))
	}
}

// facingOf is the normal that lights the middle of a facet.
func (n *meshNet) facingOf(triangle, facet int) r3.Vec {
	var normals [3]r3.Vec
	for k, vertex := range n.mesh.Indices[3*triangle:][:3] {
		normals[k] = n.nodes[n.normalOf[vertex]]
	}
	w := flatBasis(n.pattern.middleOf(facet))
	facing := geom.UnitOrZero(w.of(normals[:]))
	if n.isBackwards[triangle] {
		return r3.Scale(-1, facing)
	}
	return facing
}

// after returns the net of the mesh that has other nodes.
func (n *meshNet) after(nodes []r3.Vec) *meshNet {
	mesh := *n.mesh
	mesh.Positions, mesh.Normals = make([]r3.Vec, len(n.pointOf)), make([]r3.Vec, len(n.pointOf))
	for vertex := range mesh.Positions {
		mesh.Positions[vertex], mesh.Normals[vertex] = nodes[n.pointOf[vertex]], nodes[n.normalOf[vertex]]
	}
	if mesh.UVs != nil {
		mesh.UVs = n.uvsAt(mesh.Positions)
	}
	moved := *n
	moved.mesh = &mesh
	moved.nodes = nodes
	return &moved
}

// uvsAt gives each vertex the UV that its triangles have where it has slid to, so that the texture stays in place.
// Those on a seam or a border keep theirs, and so stay within their islands.
func (n *meshNet) uvsAt(positions []r3.Vec) []r2.Vec {
	mesh := n.mesh
	shifts, areas := make([]r2.Vec, len(n.nodes)), make([]float64, len(n.nodes))
	for t := range mesh.Triangles() {
		corners := mesh.Indices[3*t:][:3]
		origin := mesh.Positions[corners[0]]
		ab, ac := r3.Sub(mesh.Positions[corners[1]], origin), r3.Sub(mesh.Positions[corners[2]], origin)
		uvB, uvC := r2.Sub(mesh.UVs[corners[1]], mesh.UVs[corners[0]]), r2.Sub(mesh.UVs[corners[2]],
			mesh.UVs[corners[0]])
		normal := r3.Cross(ab, ac)
		upwards := geom.UnitOrZero(normal)
		for _, vertex := range corners {
			// These are the move's barycentric weights, times the triangle's double area.
			move := r3.Sub(positions[vertex], mesh.Positions[vertex])
			towardsB, towardsC := r3.Dot(r3.Cross(move, ac), upwards), r3.Dot(r3.Cross(ab, move), upwards)
			node := n.pointOf[vertex]
			shifts[node] = r2.Add(shifts[node], r2.Add(r2.Scale(towardsB, uvB), r2.Scale(towardsC, uvC)))
			areas[node] += length(normal)
		}
	}
	for _, e := range n.edges {
		for _, corner := range cornersOf(e.sides[0]) {
			if e.isSeam || e.isBorder() {
				areas[n.pointOf[mesh.Indices[corner]]] = 0
			}
		}
	}

	uvs := slices.Clone(mesh.UVs)
	for vertex, node := range n.pointOf {
		if areas[node] > 0 {
			uvs[vertex] = r2.Add(uvs[vertex], r2.Scale(1/areas[node], shifts[node]))
		}
	}
	return uvs
}
