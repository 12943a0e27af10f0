package simplify

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

func newSimplifier(mesh *geom.Mesh) *simplifier {
	ids := geom.PositionIDs(mesh.Positions)
	mesh = withoutCollapsedFaces(mesh, ids)
	vertices := len(mesh.Positions)
	s := &simplifier{
		mesh:      mesh,
		bounds:    geom.BoundingSphere(mesh.Positions),
		ids:       ids,
		positions: make([]r3.Vec, vertices),
		points:    make([]point, vertices),
		quadrics:  make([]quadric, vertices),
		faces:     make([]face, 0, mesh.Triangles()),
		fans:      fans{starts: make([]uint32, vertices+1), corners: make([]corner, len(mesh.Indices))},
	}
	var seams geom.Seams
	var background sync.WaitGroup
	background.Go(func() { seams = geom.MeshSeams(mesh) })

	for i, p := range mesh.Positions {
		s.positions[i] = r3.Scale(1/s.bounds.Radius, r3.Sub(p, s.bounds.Centre))
	}
	s.addFaces()

	background.Wait()
	s.findLines(seams.Edges)
	return s
}

// withoutCollapsedFaces leaves out the triangles that repeat a position, as at a pole.
func withoutCollapsedFaces(mesh *geom.Mesh, ids []uint32) *geom.Mesh {
	isCollapsed := func(t int) bool {
		a, b, c := mesh.Indices[3*t], mesh.Indices[3*t+1], mesh.Indices[3*t+2]
		return ids[a] == ids[b] || ids[b] == ids[c] || ids[c] == ids[a]
	}
	kept := *mesh
	kept.Indices = make([]uint32, 0, len(mesh.Indices))
	for t := range mesh.Triangles() {
		if !isCollapsed(t) {
			kept.Indices = append(kept.Indices, mesh.Indices[3*t:][:3]...)
		}
	}
	return &kept
}

func (s *simplifier) addFaces() {
	wedges := wedgesOf(s.mesh, s.ids)
	for t := range s.mesh.Triangles() {
		var f face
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

func wedgesOf(mesh *geom.Mesh, ids []uint32) []uint32 {
	if mesh.UVs == nil {
		return ids
	}
	type place struct {
		point uint32
		uv    r2.Vec
	}
	firstAt := map[place]uint32{}
	wedges := make([]uint32, len(ids))
	for vertex, id := range ids {
		wedges[vertex] = id
		if key := (place{point: id, uv: mesh.UVs[vertex]}); key.uv != mesh.UVs[id] {
			if _, known := firstAt[key]; !known {
				firstAt[key] = uint32(vertex)
			}
			wedges[vertex] = firstAt[key]
		}
	}
	return wedges
}

func (s *simplifier) dropGoneFaces() {
	kept := 0
	for i := range s.faces {
		if !s.faces[i].gone() {
			s.faces[kept] = s.faces[i]
			kept++
		}
	}
	s.faces = s.faces[:kept]
}
