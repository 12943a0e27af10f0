// Package simplify takes triangles out of a mesh by collapsing edges, after Garland and Heckbert's
// "Surface Simplification Using Quadric Error Metrics".
//
// It works in passes. Each finds every point's cheapest collapse into a neighbour, and makes the cheapest of
// those that do not touch. Points stay in place until the end, when each moves along its normal to fit best.
package simplify

import (
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/faces"
)

// none is the index of no point.
const none = math.MaxUint32

// point is a distinct position of the mesh.
type point struct {
	kind    kind
	creased bool      // a hard edge ends here
	along   [2]uint32 // a border point's two neighbours along its feature edges
}

// kind says how a point may collapse, which depends on its feature edges: open borders, UV seams, hard edges and
// non-manifold edges.
type kind uint8

const (
	manifold kind = iota // is on no feature edge, and may collapse into any neighbour
	border               // is on two feature edges, and may collapse only along them
	locked               // is where feature edges end or branch, and may not collapse
)

// face is a triangle of the mesh that is being simplified.
type face struct {
	points [3]uint32
	wedges [3]uint32 // the mesh's first vertex with this position, UV, part and colour
	origin uint32    // its triangle in the input mesh
	region uint32    // shared by all faces that no hard edge separates
}

// corner identifies a corner of a face: the face's index times four, plus 0, 1 or 2.
type corner uint32

func (c corner) face() uint32 { return uint32(c >> 2) }
func (c corner) own() int     { return int(c & 3) }

// around has a face's corners twice over, to step through without dividing.
var around = [...]uint8{0, 1, 2, 0, 1, 2}

// others returns a face's points after and before a corner.
func (f *face) others(c corner) (next, previous uint32) {
	return f.points[around[c.own()+1]], f.points[around[c.own()+2]]
}

func (f *face) isRemoved() bool { return f.points[0] == none }

// simplifier holds a mesh while it is simplified. A point's index is that of the first vertex at its position.
type simplifier struct {
	mesh       *geom.Mesh
	attributes []faces.Attributes // of its vertices, or nil
	bounds     geom.Sphere
	ids        []uint32 // the point of each vertex
	positions  []r3.Vec // within the unit sphere
	points     []point
	quadrics   []quadric
	faces      []face
	cornersAt  vertexCorners
}

// Reduce returns a mesh of at most so many triangles, or as few as it can reach without losing a feature edge,
// flipping a face or making an edge non-manifold. A mesh that is small enough is returned as it is. It must have
// normals.
func Reduce(ctx context.Context, mesh *geom.Mesh, triangles int, progress func(done, total int)) (*geom.Mesh, error) {
	if mesh.Triangles() <= triangles {
		return mesh, nil
	}
	s := newSimplifier(mesh)
	pass := newPass(s)
	for len(s.faces) > triangles {
		progress(mesh.Triangles()-len(s.faces), mesh.Triangles()-triangles)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !pass.run(len(s.faces) - triangles) {
			break
		}
	}
	s.cornersAt.build(s.faces)
	return s.finishedMesh(), nil
}

// vertexCorners is the vertex-to-face adjacency: it lists the face corners at each point.
type vertexCorners struct {
	starts  []uint32 // where each point's run of corners starts, and then the total
	corners []corner
}

func (f *vertexCorners) of(p uint32) []corner { return f.corners[f.starts[p]:f.starts[p+1]] }

func (f *vertexCorners) build(faces []face) {
	clear(f.starts)
	for i := range faces {
		for _, p := range &faces[i].points {
			f.starts[p]++
		}
	}
	for p := 1; p < len(f.starts); p++ {
		f.starts[p] += f.starts[p-1]
	}
	// This is a counting sort: each start now points at the end of its run, and moves back as the run fills.
	for i := range faces {
		for k, p := range &faces[i].points {
			f.starts[p]--
			f.corners[f.starts[p]] = corner(i<<2 | k)
		}
	}
}

// areaNormal returns the face's normal, with a length of twice its area.
func (s *simplifier) areaNormal(f *face) r3.Vec {
	a := s.positions[f.points[0]]
	return r3.Cross(r3.Sub(s.positions[f.points[1]], a), r3.Sub(s.positions[f.points[2]], a))
}

// flipsFace reports whether moving a corner would turn its face far, or leave it no area.
func (s *simplifier) flipsFace(c corner, to r3.Vec) bool {
	const leastCosine, leastSine = 0.3, 1e-3
	f := &s.faces[c.face()]
	next, previous := f.others(c)
	b := s.positions[next]
	far := r3.Sub(s.positions[previous], b)
	near := r3.Sub(to, b)
	before, after := r3.Cross(far, r3.Sub(s.positions[f.points[c.own()]], b)), r3.Cross(far, near)
	agreement := r3.Dot(before, after)
	return agreement < 0 ||
		agreement*agreement < leastCosine*leastCosine*r3.Norm2(before)*r3.Norm2(after) ||
		r3.Norm2(after) <= leastSine*leastSine*r3.Norm2(far)*r3.Norm2(near)
}
