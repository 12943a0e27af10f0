// Package subdivision takes polygons for a Catmull-Clark cage, and gives its limit surface.
//
// A border is a B-spline of its own points, also at corners, as in Blender and under OpenSubdiv's
// VTX_BOUNDARY_EDGE_ONLY. An edge that three faces share is a border to each. UVs are blended linearly.
package subdivision

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/repair"
)

// maxCorners keeps a cage's patches, one to a corner, within what the patch methods take.
const maxCorners = 1_200_000

// Cage is the control mesh of a Catmull-Clark surface. It is safe for concurrent use.
type Cage struct {
	mesh     *geom.Mesh
	polygons *halfEdgeMesh
	quads    func() *halfEdgeMesh // the coarsest mesh that is all quads
	size     float64              // the box's diagonal
}

// NewCage takes each face's corners as vertices of the mesh, or nil for the mesh's own triangles.
// Vertices at one position are one point, and faces with the same corners one face.
func NewCage(mesh *geom.Mesh, polygons [][]uint32) (*Cage, error) {
	if polygons == nil {
		polygons = slices.Collect(slices.Chunk(mesh.Indices, 3))
	}
	unwelded, polygons, attributes := withOwnCorners(mesh, polygons)
	ids := geom.PositionIDs(unwelded.Positions)
	faces := distinctCorners(polygons, ids)
	corners := 0
	for _, face := range faces {
		corners += len(face)
	}
	switch {
	case corners == 0:
		return nil, errors.New("no face has three distinct corners, so there is no cage")
	case corners > maxCorners:
		return nil, fmt.Errorf("its faces have %d corners, and a subdivision cage may have %d", corners, maxCorners)
	}

	faces = repair.WithoutDoubles(faces, ids)
	windAlike(faces, ids)
	c := &Cage{
		mesh:     mesh,
		polygons: newHalfEdgeMesh(unwelded, faces, ids),
		size:     r3.Norm(geom.Bounds(mesh.Positions).Size()),
	}
	c.polygons.takeAttributes(mesh, faces, attributes)
	c.quads = sync.OnceValue(func() *halfEdgeMesh {
		if slices.ContainsFunc(faces, func(face []uint32) bool { return len(face) != 4 }) {
			return c.polygons.subdivided()
		}
		return c.polygons
	})
	return c, nil
}

// distinctCorners copies the faces without repeated corners, and drops any face that is left with fewer than three.
func distinctCorners(polygons [][]uint32, ids []uint32) (faces [][]uint32) {
	for _, polygon := range polygons {
		var face []uint32
		for i, vertex := range polygon {
			if ids[vertex] != ids[polygon[(i+1)%len(polygon)]] {
				face = append(face, vertex)
			}
		}
		if len(face) >= 3 {
			faces = append(faces, face)
		}
	}
	return faces
}

// edgeUse is a face's side of an edge.
type edgeUse struct {
	face, corner int
	rising       bool // it runs from the lower point to the higher
}

// pairedUses calls visit for each edge that exactly two faces share, in the faces' order.
func pairedUses(faces [][]uint32, ids []uint32, visit func(first, second edgeUse)) {
	numbers := map[[2]uint32]int{}
	var edges [][]edgeUse
	for f, face := range faces {
		for corner, vertex := range face {
			from, to := ids[vertex], ids[face[(corner+1)%len(face)]]
			key := [2]uint32{min(from, to), max(from, to)}
			if _, known := numbers[key]; !known {
				numbers[key] = len(edges)
				edges = append(edges, nil)
			}
			edges[numbers[key]] = append(edges[numbers[key]], edgeUse{face: f, corner: corner, rising: from < to})
		}
	}
	for _, uses := range edges {
		if len(uses) == 2 {
			visit(uses[0], uses[1])
		}
	}
}

// windAlike reverses faces so that each is wound like the first of its connected component.
func windAlike(faces [][]uint32, ids []uint32) {
	type neighbour struct {
		face    int
		opposed bool
	}
	neighbours := make([][]neighbour, len(faces))
	pairedUses(faces, ids, func(a, b edgeUse) {
		opposed := a.rising == b.rising
		neighbours[a.face] = append(neighbours[a.face], neighbour{face: b.face, opposed: opposed})
		neighbours[b.face] = append(neighbours[b.face], neighbour{face: a.face, opposed: opposed})
	})

	reached, reversed := make([]bool, len(faces)), make([]bool, len(faces))
	for first := range faces {
		if reached[first] {
			continue
		}
		reached[first] = true
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			for _, n := range neighbours[queue[0]] {
				if !reached[n.face] {
					reached[n.face] = true
					reversed[n.face] = reversed[queue[0]] != n.opposed
					queue = append(queue, n.face)
				}
			}
		}
	}
	for f, face := range faces {
		if reversed[f] {
			slices.Reverse(face)
		}
	}
}

func newHalfEdgeMesh(mesh *geom.Mesh, faces [][]uint32, ids []uint32) *halfEdgeMesh {
	n := &halfEdgeMesh{starts: []int32{0}}
	var positions []r3.Vec // by half-edge
	for f, face := range faces {
		for _, vertex := range face {
			n.faces = append(n.faces, int32(f))
			positions = append(positions, mesh.Positions[vertex])
			if mesh.UVs != nil {
				n.uvs = append(n.uvs, mesh.UVs[vertex])
			}
		}
		n.starts = append(n.starts, int32(len(positions)))
	}

	n.twins = slices.Repeat([]int32{border}, len(positions))
	pairedUses(faces, ids, func(a, b edgeUse) {
		if a.rising != b.rising { // on a Möbius band some cannot agree
			first, second := n.starts[a.face]+int32(a.corner), n.starts[b.face]+int32(b.corner)
			n.twins[first] = second
			n.twins[second] = first
		}
	})
	n.numberPoints(func(h int32) r3.Vec { return positions[h] })
	return n
}
