package formats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/disjoint"
	"tesslab/internal/mesh/repair"
)

// Crease angles in degrees, for a mesh without normals when none is given.
const (
	usualCrease    = 60
	machinedCrease = 30.5 // CAD programs cut a round face into steps of up to 30°
)

// maxAnalysedTriangles is the most triangles whose edges are looked at before normals are made.
// Rounded edges hardly change a finer mesh, and it should load fast.
const maxAnalysedTriangles = 300_000

// analyseEdges finds the faces that are wound against their neighbours, and reports whether the mesh looks like a
// CAD part that the usual crease angle would round.
func (m *meshBuilder) analyseEdges(isSTL bool) (machined bool) {
	lacksNormal := func(c corner) bool { return c.normal == absent }
	if m.triangles() > maxAnalysedTriangles || !slices.ContainsFunc(m.corners, lacksNormal) {
		return false
	}
	mesh := &geom.Mesh{Positions: m.positions, Indices: make([]uint32, len(m.corners))}
	for i, c := range m.corners {
		mesh.Indices[i] = uint32(c.position)
	}
	seams, faces := geom.MeshSeams(mesh), repair.FacesOf(mesh)
	if repair.MayHaveDoubles(seams) {
		m.flipped = flippedWithDoubles(mesh, m.faces(mesh.Indices), faces)
	} else {
		m.flipped = repair.FlippedFaces(seams, faces, 0)
	}

	// Much of such a part is flat faces that meet a far narrower one, a chamfer, at a middling angle.
	// In an STL, which is the format of CAD, any middling angle will do.
	const leastShare = 0.25
	leastRatio := 2.5
	if isSTL {
		leastRatio = 0.9
	}
	return m.shareWithChamfers(seams, faces, leastRatio) >= leastShare
}

// flippedWithDoubles is repair.FlippedFaces for a mesh with duplicate faces. It judges the originals, and marks each
// duplicate so that it faces as its original does.
func flippedWithDoubles(mesh *geom.Mesh, polygons [][]uint32, faces []repair.Face) []bool {
	originals := repair.OriginalTriangles(mesh, polygons)
	single := &geom.Mesh{Positions: mesh.Positions}
	placeOf := make([]int, len(originals)) // of an original in single
	for t, original := range originals {
		if original == t {
			placeOf[t] = single.Triangles()
			single.Indices = append(single.Indices, mesh.Indices[3*t:][:3]...)
		}
	}
	flipped := repair.FlippedFaces(geom.MeshSeams(single), repair.FacesOf(single), 0)
	turned := make([]bool, len(originals))
	for t, original := range originals {
		isReversed := r3.Dot(faces[t].Area, faces[original].Area) < 0
		turned[t] = flipped[placeOf[original]] != isReversed
	}
	return turned
}

func (m *meshBuilder) shareWithChamfers(seams geom.Seams, faces []repair.Face, leastRatio float64) float64 {
	const cosFlat = 1 - 1e-8
	cosUsual, cosMachined := math.Cos(usualCrease*math.Pi/180), math.Cos(machinedCrease*math.Pi/180)
	planes := disjoint.New(len(faces))
	var middling [][2]uint32
	for _, sides := range seams.Edges {
		if len(sides) != 2 {
			continue
		}
		a, b := sides[0].Primitive, sides[1].Primitive
		cosine := r3.Dot(geom.UnitOrZero(faces[a].Area), geom.UnitOrZero(faces[b].Area))
		if m.flipped[a] != m.flipped[b] {
			cosine = -cosine
		}
		if cosine > cosFlat {
			planes.Join(a, b)
		} else if cosine < cosMachined && cosine > cosUsual-creaseRounding && m.groups[a] == byCrease {
			middling = append(middling, [2]uint32{a, b}, [2]uint32{b, a})
		}
	}

	areas := make([]float64, len(faces))
	isCutUp := make([]bool, len(faces)) // only a plane of several triangles suggests a CAD face
	var total float64
	for t := range faces {
		plane := planes.Root(uint32(t))
		areas[plane] += faces[t].Size()
		isCutUp[plane] = plane != uint32(t)
		total += faces[t].Size()
	}
	var chamfered float64
	for _, pair := range middling {
		plane, other := planes.Root(pair[0]), planes.Root(pair[1])
		if isCutUp[plane] && areas[plane] >= leastRatio*areas[other] {
			chamfered += areas[plane]
			isCutUp[plane] = false // so that it counts once
		}
	}
	return chamfered / total
}
