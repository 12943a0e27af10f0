package fit

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// patchNet has a node for each control point. Neighbouring patches share those on their edge, so no crack can open.
// A triangle is a patch whose edge v = 1 is collapsed.
type patchNet struct {
	controlNet
	mesh  *geom.Mesh
	faces Faces

	controls [][mostControlPoints]int32 // by patch, its nodes row by row
	places   [][mostControlPoints]uint8 // the same, as places among its own distinct nodes
	// cornerNormals are the mesh's, anticlockwise round each patch.
	cornerNormals [][4]r3.Vec
	joins         [][2]patchSide // the edges across which the surface is smooth
}

// patchSide is an edge of a patch: its four control points, and the four beside them inside the patch.
type patchSide struct{ edge, inner [4]int32 }

// patchSides go anticlockwise. Each has the control points of a patchSide, and its number in geom.Patch.Edge.
var patchSides = [4]struct {
	edge, inner [4]int
	number      int
}{
	{edge: [4]int{0, 1, 2, 3}, inner: [4]int{4, 5, 6, 7}, number: 1},
	{edge: [4]int{3, 7, 11, 15}, inner: [4]int{2, 6, 10, 14}, number: 2},
	{edge: [4]int{15, 14, 13, 12}, inner: [4]int{11, 10, 9, 8}, number: 3},
	{edge: [4]int{12, 8, 4, 0}, inner: [4]int{13, 9, 5, 1}, number: 0},
}

const collapsedSide = 2

// quadCorners gives a triangle its last corner twice.
func quadCorners(face []int) [4]int { return [4]int{face[0], face[1], face[2], face[len(face)-1]} }

// newPatchNet starts from the edges of the mesh's PN-AEN surface, and fills each patch in as Coons does.
func newPatchNet(mesh *geom.Mesh, faces Faces, pattern *pattern) *patchNet {
	n := &patchNet{mesh: mesh, faces: faces}
	n.pattern = pattern
	n.controlPoints = func(patch int, own, into []r3.Vec) {
		for k, place := range &n.places[patch] {
			into[k] = own[place]
		}
	}
	n.facing = n.facingOf

	b := patchNetBuilder{patchNet: n, ids: geom.PositionIDs(mesh.Positions), edges: map[[2]uint32]*patchEdge{}}
	b.cornerNodes = map[uint32]int32{}
	edges, curved := edgesOf(mesh), mesh.Curved(geom.PNAEN)
	for i, e := range edges {
		corners := cornersOf(e.sides[0])
		curve := curved[e.sides[0].Primitive].Edge(int(e.sides[0].Edge))
		b.edges[[2]uint32{b.idAt(corners[0]), b.idAt(corners[1])}] = &patchEdge{edge: &edges[i], curve: curve}
	}
	for _, face := range faces {
		b.addPatch(quadCorners(face))
	}
	return n
}

type patchNetBuilder struct {
	*patchNet
	ids         []uint32 // of the vertices' positions
	cornerNodes map[uint32]int32
	edges       map[[2]uint32]*patchEdge // by the ids of their ends
}

// patchEdge is an edge of the mesh. It gets nodes once a patch has it for a side.
type patchEdge struct {
	*edge
	curve geom.Curve
	nodes []int32
	first *patchSide // that has it
}

func (b *patchNetBuilder) idAt(corner int) uint32 { return b.ids[b.mesh.Indices[corner]] }

func (b *patchNetBuilder) addNode(p r3.Vec) int32 {
	b.nodes = append(b.nodes, p)
	b.kinds = append(b.kinds, pointNode)
	return int32(len(b.nodes) - 1)
}

func (b *patchNetBuilder) cornerNode(id uint32) int32 {
	if _, known := b.cornerNodes[id]; !known {
		b.cornerNodes[id] = b.addNode(b.mesh.Positions[id])
	}
	return b.cornerNodes[id]
}

// side returns the nodes between two corners, and their edge, which is nil if the corners coincide.
func (b *patchNetBuilder) side(from, to uint32) (nodes [4]int32, e *patchEdge) {
	if from == to {
		corner := b.cornerNode(from)
		return [4]int32{corner, corner, corner, corner}, nil
	}
	e = b.edges[[2]uint32{from, to}]
	if e == nil {
		nodes, e = b.side(to, from)
		slices.Reverse(nodes[:])
		return nodes, e
	}
	if e.nodes == nil {
		e.nodes = []int32{b.cornerNode(from), b.addNode(e.curve[1]), b.addNode(e.curve[2]), b.cornerNode(to)}
	}
	return [4]int32(e.nodes), e
}

func (b *patchNetBuilder) addPatch(corners [4]int) {
	var controls [mostControlPoints]int32
	var edges [4]*patchEdge
	var p primitive
	for s, side := range patchSides {
		var nodes [4]int32
		nodes, edges[s] = b.side(b.idAt(corners[s]), b.idAt(corners[(s+1)%4]))
		for k, control := range side.edge {
			controls[control] = nodes[k]
		}
		p.isBorder[side.number] = edges[s] != nil && edges[s].isBorder()
	}

	at := func(i, j int) r3.Vec { return b.nodes[controls[4*j+i]] }
	for _, inner := range [4][2]int{{1, 1}, {2, 1}, {1, 2}, {2, 2}} {
		i, j := inner[0], inner[1]
		u, v := float64(i)/3, float64(j)/3
		ruled := r3.Add(geom.Lerp(at(0, j), at(3, j), u), geom.Lerp(at(i, 0), at(i, 3), v))
		bilinear := geom.Lerp(geom.Lerp(at(0, 0), at(3, 0), u), geom.Lerp(at(0, 3), at(3, 3), u), v)
		controls[4*j+i] = b.addNode(r3.Sub(ruled, bilinear))
	}

	var places [mostControlPoints]uint8
	for k, node := range controls {
		if !slices.Contains(p.nodes, node) {
			p.nodes = append(p.nodes, node)
		}
		places[k] = uint8(slices.Index(p.nodes, node))
	}
	b.primitives = append(b.primitives, p)
	b.controls = append(b.controls, controls)
	b.places = append(b.places, places)

	var normals [4]r3.Vec
	for k, corner := range corners {
		normals[k] = b.mesh.Normals[b.mesh.Indices[corner]]
	}
	b.cornerNormals = append(b.cornerNormals, normals)

	for s, e := range edges {
		if e != nil && !e.isHard {
			b.join(e, sideOf(&controls, s))
		}
	}
}

func sideOf(controls *[mostControlPoints]int32, s int) (side patchSide) {
	for k := range side.edge {
		side.edge[k], side.inner[k] = controls[patchSides[s].edge[k]], controls[patchSides[s].inner[k]]
	}
	return side
}

// join notes a smooth edge when its second side comes.
func (b *patchNetBuilder) join(e *patchEdge, side patchSide) {
	if e.first == nil {
		e.first = &side
		return
	}
	if side.edge != e.first.edge {
		slices.Reverse(side.edge[:])
		slices.Reverse(side.inner[:])
	}
	b.joins = append(b.joins, [2]patchSide{*e.first, side})
}

// facingOf blends the mesh's normals at a patch's corners. The facets at a pole are thin by nature, and are left free.
func (n *patchNet) facingOf(patch, facet int) r3.Vec {
	const nearThePole = 0.7
	at := n.pattern.middleOf(facet)
	if len(n.faces[patch]) == 3 && at.Y > nearThePole {
		return r3.Vec{}
	}
	normals := &n.cornerNormals[patch]
	bottom, top := geom.Lerp(normals[0], normals[1], at.X), geom.Lerp(normals[3], normals[2], at.X)
	return geom.UnitOrZero(geom.Lerp(bottom, top, at.Y))
}

// surface has no normals in its Shading, so that each patch is lit by its own.
func (n *patchNet) surface(nodes []r3.Vec) *geom.Surface {
	s := &geom.Surface{Patches: make([]geom.Patch, len(n.faces))}
	for p, face := range n.faces {
		for k, node := range &n.controls[p] {
			s.Patches[p][k] = nodes[node]
		}
		var shading geom.Shading
		corners := quadCorners(face)
		for k, corner := range [4]int{corners[0], corners[1], corners[3], corners[2]} { // Shading goes row by row
			if n.mesh.UVs != nil {
				shading.UVs[k] = n.mesh.UVs[n.mesh.Indices[corner]]
			}
			if n.mesh.Colours != nil {
				s.Colours = append(s.Colours, n.mesh.Colours[corner])
			}
		}
		if n.mesh.UVs != nil {
			s.Shading = append(s.Shading, shading)
		}
		if n.mesh.Parts != nil {
			s.Parts = append(s.Parts, n.mesh.Parts[face[0]/3])
		}
	}
	return s
}
