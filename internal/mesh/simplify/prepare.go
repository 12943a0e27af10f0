package simplify

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/faces"
)

func newSimplifier(mesh *geom.Mesh) *simplifier {
	mesh, attributes := faces.SplitByAttributes(mesh)
	ids := geom.PositionIDs(mesh.Positions)
	mesh = withoutCollapsedFaces(mesh, ids)
	vertices := len(mesh.Positions)
	s := &simplifier{
		mesh:       mesh,
		attributes: attributes,
		bounds:     geom.BoundingSphere(mesh.Positions),
		ids:        ids,
		positions:  make([]r3.Vec, vertices),
		points:     make([]point, vertices),
		quadrics:   make([]quadric, vertices),
		faces:      make([]face, 0, mesh.Triangles()),
		cornersAt:  vertexCorners{starts: make([]uint32, vertices+1), corners: make([]corner, len(mesh.Indices))},
	}
	var seams geom.Seams
	var background sync.WaitGroup
	background.Go(func() { seams = geom.MeshSeams(mesh) })

	for i, p := range mesh.Positions {
		s.positions[i] = r3.Scale(1/s.bounds.Radius, r3.Sub(p, s.bounds.Centre))
	}
	s.addFaces()

	background.Wait()
	s.findFeatureEdges(seams.Edges)
	return s
}

// withoutCollapsedFaces leaves out the triangles that repeat a position, as at a pole.
func withoutCollapsedFaces(mesh *geom.Mesh, ids []uint32) *geom.Mesh {
	return faces.Filter(mesh, func(t int) bool {
		a, b, c := mesh.Indices[3*t], mesh.Indices[3*t+1], mesh.Indices[3*t+2]
		return ids[a] != ids[b] && ids[b] != ids[c] && ids[c] != ids[a]
	})
}

func (s *simplifier) addFaces() {
	wedges := s.findWedges()
	for t := range s.mesh.Triangles() {
		f := face{origin: uint32(t)}
		for k, vertex := range s.mesh.Indices[3*t:][:3] {
			f.points[k] = s.ids[vertex]
			f.wedges[k] = wedges[vertex]
		}
		normal := s.areaNormal(&f)
		plane := planeQuadric(geom.UnitOrZero(normal), s.positions[f.points[0]], math.Sqrt(r3.Norm2(normal)))
		for _, p := range f.points {
			s.quadrics[p].add(&plane)
		}
		s.faces = append(s.faces, f)
	}
}

// wedge is a point with one set of attributes: UV, part and colour. Normals are left out, as they are recomputed.
type wedge struct {
	point uint32
	uv    r2.Vec
	faces.Attributes
}

func (s *simplifier) wedgeOf(vertex uint32) wedge {
	w := wedge{point: s.ids[vertex]}
	if s.mesh.UVs != nil {
		w.uv = s.mesh.UVs[vertex]
	}
	if s.attributes != nil {
		w.Attributes = s.attributes[vertex]
	}
	return w
}

// findWedges returns for each vertex the first that has the same wedge.
func (s *simplifier) findWedges() []uint32 {
	firstWith := map[wedge]uint32{}
	wedges := slices.Clone(s.ids)
	for vertex, id := range s.ids {
		if uint32(vertex) == id {
			continue
		}
		if own := s.wedgeOf(uint32(vertex)); own != s.wedgeOf(id) {
			if _, known := firstWith[own]; !known {
				firstWith[own] = uint32(vertex)
			}
			wedges[vertex] = firstWith[own]
		}
	}
	return wedges
}

func (s *simplifier) dropRemovedFaces() {
	kept := 0
	for i := range s.faces {
		if !s.faces[i].isRemoved() {
			s.faces[kept] = s.faces[i]
			kept++
		}
	}
	s.faces = s.faces[:kept]
}
