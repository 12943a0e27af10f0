// Package repair finds and repairs the faults of real models: T-junctions, and faces that point the wrong way.
package repair

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Face summarises a triangle or a patch by its centre and its area vector, which is enough to tell how it faces.
type Face struct {
	Centre r3.Vec
	Area   r3.Vec // along the normal that its winding gives it
	// Contrary says that its shading normals point against its winding.
	Contrary bool
}

// FacesOf describes a mesh's triangles. It need not have normals.
func FacesOf(mesh *geom.Mesh) []Face {
	faces := make([]Face, mesh.Triangles())
	for t := range faces {
		triangle := r3.Triangle(mesh.Corners(t))
		faces[t] = Face{Centre: triangle.Centroid(), Area: r3.Scale(0.5, triangle.Normal())}
		if mesh.Normals == nil {
			continue
		}
		var agreement float64
		for _, vertex := range mesh.Indices[3*t:][:3] {
			agreement += r3.Dot(mesh.Normals[vertex], faces[t].Area)
		}
		faces[t].Contrary = agreement < 0
	}
	return faces
}

// Size is the face's area.
func (f *Face) Size() float64 { return math.Sqrt(r3.Norm2(f.Area)) }

// IsFlipped reports whether an edge has two sides, which are wound opposite ways.
func IsFlipped(seams geom.Seams, sides []geom.Side) bool {
	anticlockwise := func(s geom.Side) bool {
		// A patch's edges run the way that its parameters grow, which is anticlockwise for v = 0 and u = 1.
		ownWay := seams.Corners == 3 || s.Edge == 1 || s.Edge == 2
		return ownWay != s.Reversed
	}
	return len(sides) == 2 && anticlockwise(sides[0]) == anticlockwise(sides[1])
}

// shell is a connected component: faces that are joined by manifold edges.
type shell struct {
	faces []uint32
	signs []float64 // 1 for a face that is wound like the first, and else -1
}

func findShells(seams geom.Seams, faces int) (shells []shell) {
	type link struct {
		to   uint32
		sign int8 // 0 for no link
	}
	links := make([]link, seams.Corners*faces)
	for _, sides := range seams.Edges {
		if len(sides) != 2 {
			continue
		}
		sign := int8(1)
		if IsFlipped(seams, sides) {
			sign = -1
		}
		for i, side := range sides {
			links[seams.Corners*int(side.Primitive)+int(side.Edge)] = link{to: sides[1-i].Primitive, sign: sign}
		}
	}

	reached := make([]bool, faces)
	for first := range reached {
		if reached[first] {
			continue
		}
		reached[first] = true
		s := shell{faces: []uint32{uint32(first)}, signs: []float64{1}}
		for next := 0; next < len(s.faces); next++ {
			for _, l := range links[seams.Corners*int(s.faces[next]):][:seams.Corners] {
				if l.sign != 0 && !reached[l.to] {
					reached[l.to] = true
					s.faces = append(s.faces, l.to)
					s.signs = append(s.signs, s.signs[next]*float64(l.sign))
				}
			}
		}
		shells = append(shells, s)
	}
	return shells
}

// FlippedFaces marks the faces that point the wrong way. In an open shell, or if outwards is 0, that is against most
// of their shell. A closed shell's faces should point out if outwards is 1, and in if it is -1.
func FlippedFaces(seams geom.Seams, faces []Face, outwards float64) []bool {
	flipped := make([]bool, len(faces))
	for _, s := range findShells(seams, len(faces)) {
		facing := func(i int) float64 {
			if faces[s.faces[i]].Contrary {
				return -s.signs[i]
			}
			return s.signs[i]
		}
		wanted := outwards * s.enclosed(faces)
		if wanted == 0 {
			for i, face := range s.faces {
				wanted += facing(i) * faces[face].Size()
			}
		}
		for i, face := range s.faces {
			flipped[face] = facing(i) != math.Copysign(1, wanted)
		}
	}
	return flipped
}

// enclosed is a shell's signed volume, or 0 if it is too open or too thin to have an inside.
func (s *shell) enclosed(faces []Face) (volume float64) {
	const (
		widestOpening = 0.1  // of the area
		leastVolume   = 1e-4 // of the area to the power of 1.5
	)
	origin := faces[s.faces[0]].Centre
	var opening r3.Vec
	var area float64
	for i, index := range s.faces {
		face := &faces[index]
		opening = r3.Add(opening, r3.Scale(s.signs[i], face.Area))
		area += face.Size()
		volume += s.signs[i] * r3.Dot(r3.Sub(face.Centre, origin), face.Area) / 3
	}
	if r3.Norm(opening) > widestOpening*area || math.Abs(volume) < leastVolume*area*math.Sqrt(area) {
		return 0
	}
	return volume
}
