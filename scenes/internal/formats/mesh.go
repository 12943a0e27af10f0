package formats

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// absent is the index of something that is missing.
const absent = -1

// corner is a face's corner, as indices into a meshBuilder's positions, UVs and normals.
type corner struct{ position, uv, normal int32 }

// Smoothing groups that a file does not name.
const (
	byCrease = iota
	faceted
)

// meshBuilder collects triangles as a reader finds them, with separate indices for positions, UVs and normals.
type meshBuilder struct {
	positions, normals []r3.Vec
	uvs                []r2.Vec
	corners            []corner
	groups             []int32 // each triangle's smoothing group
	group              int32   // the smoothing group of the triangles to come
	groupNames         map[string]int32
	earTests           int
	polygons           []keptPolygon // of more than three corners
	flipped            []bool        // by triangle: it is wound against its neighbours; may be nil

	runs    []partRun
	objects []string     // the objects' names
	colours []color.RGBA // by position; those past its end are white
}

func (m *meshBuilder) setGroup(name string) {
	if m.groupNames == nil {
		m.groupNames = map[string]int32{"": byCrease, "off": faceted, "0": faceted}
	}
	if _, known := m.groupNames[name]; !known {
		m.groupNames[name] = int32(len(m.groupNames))
	}
	m.group = m.groupNames[name]
}

var errTooManyTriangles = fmt.Errorf("it passes the limit of %d million triangles", MaxTriangles/1_000_000)

// addPosition returns a corner at the new position, with no UV or normal yet.
func (m *meshBuilder) addPosition(p r3.Vec) corner {
	m.positions = append(m.positions, p)
	return bareCorner(len(m.positions) - 1)
}

func bareCorner(position int) corner {
	return corner{position: int32(position), uv: absent, normal: absent}
}

func (m *meshBuilder) addNormal(normal r3.Vec) (index int32) {
	m.normals = append(m.normals, normal)
	return int32(len(m.normals) - 1)
}

func (m *meshBuilder) addUV(uv r2.Vec) (index int32) {
	m.uvs = append(m.uvs, uv)
	return int32(len(m.uvs) - 1)
}

func (m *meshBuilder) addTriangle(a, b, c corner) {
	m.corners = append(m.corners, a, b, c)
	m.groups = append(m.groups, m.group)
}

// dropIfNoArea takes back the triangles from first on, unless one of them has an area.
func (m *meshBuilder) dropIfNoArea(first int) {
	for c := 3 * first; c < len(m.corners); c += 3 {
		if _, weight := m.weightedNormal(int32(c)); weight > 0 {
			return
		}
	}
	m.corners = m.corners[:3*first]
	m.groups = m.groups[:first]
}

func (m *meshBuilder) triangles() int { return len(m.groups) }

// positionAfter returns the position of the corner that is some steps further round c's triangle.
func (m *meshBuilder) positionAfter(c, steps int) r3.Vec {
	return m.positions[m.corners[c-c%3+(c+steps)%3].position]
}

func (m *meshBuilder) reserve(vertices, triangles int) {
	m.positions = make([]r3.Vec, 0, vertices)
	m.corners = make([]corner, 0, 3*triangles)
	m.groups = make([]int32, 0, triangles)
}

func (m *meshBuilder) zeroBadUVs() (bad int) {
	for i, uv := range m.uvs {
		if !isUVInRange(uv) {
			m.uvs[i] = r2.Vec{}
			bad++
		}
	}
	return bad
}

// dropBadNormals makes normals unit, and takes from corners those that have no direction.
func (m *meshBuilder) dropBadNormals() (corners int) {
	if len(m.normals) == 0 {
		return 0
	}
	for i, normal := range m.normals {
		m.normals[i] = geom.UnitOrZero(normal)
	}
	for i, c := range m.corners {
		if c.normal != absent && m.normals[c.normal] == (r3.Vec{}) {
			m.corners[i].normal = absent
			corners++
		}
	}
	return corners
}

// maxDuplicateSearch keeps welding linear. A position with thousands of distinct corners may keep a few duplicate
// vertices.
const maxDuplicateSearch = 33

// indexedMesh makes one vertex of each distinct position, normal and UV that a corner uses.
func (m *meshBuilder) indexedMesh() *geom.Mesh {
	textured := slices.ContainsFunc(m.corners, func(c corner) bool { return c.uv != absent })
	capacity := len(m.positions) + len(m.positions)/16 // some positions will be split
	mesh := &geom.Mesh{
		Indices:   make([]uint32, len(m.corners)),
		Positions: make([]r3.Vec, 0, capacity),
		Normals:   make([]r3.Vec, 0, capacity),
	}
	vertices := newPositionLists(len(m.positions), capacity)
	find := func(c corner, uv r2.Vec) int32 {
		vertex := vertices.latest[c.position]
		for tries := 0; vertex != absent && tries < maxDuplicateSearch; tries++ {
			if mesh.Normals[vertex] == m.normals[c.normal] && (!textured || mesh.UVs[vertex] == uv) {
				return vertex
			}
			vertex = vertices.earlier[vertex]
		}
		return absent
	}

	for i, c := range m.corners {
		var uv r2.Vec
		if c.uv != absent {
			uv = m.uvs[c.uv]
		}
		vertex := find(c, uv)
		if vertex == absent {
			vertex = vertices.add(c.position)
			mesh.Positions = append(mesh.Positions, m.positions[c.position])
			mesh.Normals = append(mesh.Normals, m.normals[c.normal])
			if textured {
				mesh.UVs = append(mesh.UVs, uv)
			}
		}
		mesh.Indices[i] = uint32(vertex)
	}
	return mesh
}
