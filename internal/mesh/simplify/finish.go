package simplify

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// finishedMesh fits the points, and makes a vertex for each of their distinct UVs and normals.
func (s *simplifier) finishedMesh() *geom.Mesh {
	moved := s.fitPoints()
	normals := make([]r3.Vec, len(s.faces))
	for i := range s.faces {
		normals[i] = s.areaNormal(&s.faces[i])
	}

	mesh := &geom.Mesh{Indices: make([]uint32, 3*len(s.faces))}
	var wedges []uint32 // of the vertices
	for p := range uint32(len(s.points)) {
		position := s.mesh.Positions[p]
		if moved[p] {
			position = r3.Add(s.bounds.Centre, r3.Scale(s.bounds.Radius, s.positions[p]))
		}
		first := len(wedges)
		for _, at := range s.cornersAt.of(p) {
			wedge, normal := s.faces[at.face()].wedges[at.own()], s.cornerNormal(p, at.face(), normals)
			vertex := first
			uv := s.wedgeOf(wedge).uv
			for vertex < len(wedges) && (s.wedgeOf(wedges[vertex]).uv != uv || mesh.Normals[vertex] != normal) {
				vertex++
			}
			if vertex == len(wedges) {
				wedges = append(wedges, wedge)
				mesh.Positions = append(mesh.Positions, position)
				mesh.Normals = append(mesh.Normals, normal)
			}
			mesh.Indices[3*int(at.face())+at.own()] = uint32(vertex)
		}
	}

	if s.mesh.UVs != nil {
		for _, wedge := range wedges {
			mesh.UVs = append(mesh.UVs, s.mesh.UVs[wedge])
		}
	}
	s.carryAttributes(mesh)
	return mesh
}

func (s *simplifier) carryAttributes(mesh *geom.Mesh) {
	for _, f := range s.faces {
		if s.mesh.Parts != nil {
			mesh.Parts = append(mesh.Parts, s.mesh.Parts[f.origin])
		}
		if s.mesh.Colours != nil {
			for _, wedge := range f.wedges {
				mesh.Colours = append(mesh.Colours, s.attributes[wedge].Colour)
			}
		}
	}
}

// fitPoints moves each manifold point along its normal to where its quadric is least. Moving only along the normal
// keeps its UV valid.
func (s *simplifier) fitPoints() (moved []bool) {
	moved = make([]bool, len(s.points))
	for p := range uint32(len(s.points)) {
		fan := s.cornersAt.of(p)
		if len(fan) == 0 || s.points[p].kind != manifold {
			continue
		}
		var normal r3.Vec
		for _, at := range fan {
			normal = r3.Add(normal, s.areaNormal(&s.faces[at.face()]))
		}
		fitted := s.quadrics[p].lowestAlong(s.positions[p], geom.UnitOrZero(normal))

		const rounding = 1e-24 // a smaller squared move is not worth losing the exact position for
		flipsFace := func(at corner) bool { return s.flipsFace(at, fitted) }
		if r3.Norm2(r3.Sub(fitted, s.positions[p])) > rounding && !slices.ContainsFunc(fan, flipsFace) {
			s.positions[p] = fitted
			moved[p] = true
		}
	}
	return moved
}

// cornerNormal returns the area-weighted mean normal of the faces around point p that are smooth with face own.
func (s *simplifier) cornerNormal(p, own uint32, normals []r3.Vec) (sum r3.Vec) {
	const cosCrease = 0.5
	for _, at := range s.cornersAt.of(p) {
		other := at.face()
		smooth := !s.points[p].creased || s.faces[other].region == s.faces[own].region &&
			r3.Dot(geom.UnitOrZero(normals[own]), geom.UnitOrZero(normals[other])) >= cosCrease
		if smooth {
			sum = r3.Add(sum, normals[other])
		}
	}
	return cmp.Or(geom.UnitOrZero(sum), geom.UnitOrZero(normals[own]), r3.Vec{Z: 1})
}
