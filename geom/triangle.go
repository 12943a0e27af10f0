package geom

import (
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/internal/base/parallel"
)

// Technique is a way to curve a mesh's triangles.
type Technique int

// The techniques of "Tessellation on Any Budget".
const (
	Flat  Technique = iota
	Phong           // Boubekeur and Alexa, "Phong Tessellation", with their shape factor of 3/4
	PN              // Vlachos and others, "Curved PN Triangles"
	PNAEN           // PN with each edge averaged over the normals of both its sides
)

// CubicTriangle is a cubic Bézier triangle: three corners, then two points along each of the
// edges 01, 12 and 20, then the middle.
type CubicTriangle [10]r3.Vec

// The places in a CubicTriangle after the corners.
const (
	firstEdgePoint = 3
	middlePoint    = 9
)

// Edge returns the boundary curve from corner e to the next.
func (c *CubicTriangle) Edge(e int) Curve {
	return Curve{c[e], c[firstEdgePoint+2*e], c[firstEdgePoint+2*e+1], c[(e+1)%3]}
}

// Patch returns the same surface as a patch whose edge v = 1 is collapsed into the third corner.
func (c *CubicTriangle) Patch() Patch {
	base, right, left := c.Edge(0), c.Edge(1), c.Edge(2)
	middle, apex := c[middlePoint], c[2]
	return Patch{
		base[0], base[1], base[2], base[3],
		left[2], third(middle, left[2]), third(middle, right[1]), right[1],
		left[1], third(left[1], right[2]), third(right[2], left[1]), right[2],
		apex, apex, apex, apex,
	}
}

// OnPatch turns a place on a triangle into the same place on its CubicTriangle.Patch.
func (s Source) OnPatch() Source {
	if s.V >= 1 {
		return Source{Primitive: s.Primitive, U: 0.5, V: 1}
	}
	return Source{Primitive: s.Primitive, U: min(s.U/(1-s.V), 1), V: s.V}
}

// Curved returns the limit surface that a technique gives each triangle. The mesh needs normals.
func (m *Mesh) Curved(technique Technique) []CubicTriangle {
	triangles := make([]CubicTriangle, m.Triangles())
	m.eachCurved(technique, func(t int, curved CubicTriangle) { triangles[t] = curved })
	return triangles
}

// CurvedPatches is Curved, with each triangle as its Patch.
func (m *Mesh) CurvedPatches(technique Technique) []Patch {
	patches := make([]Patch, m.Triangles())
	m.eachCurved(technique, func(t int, curved CubicTriangle) { patches[t] = curved.Patch() })
	return patches
}

// eachCurved calls visit with each triangle's cubic, in parallel.
func (m *Mesh) eachCurved(technique Technique, visit func(triangle int, curved CubicTriangle)) {
	var adjacency *Adjacency
	if technique == PNAEN {
		adjacency = NewAdjacency(m)
	}
	parallel.For(m.Triangles(), verticesPerTask, func(start, end int) {
		for t := start; t < end; t++ {
			visit(t, m.curvedTriangle(technique, t, adjacency))
		}
	})
}

// curvedTriangle builds one triangle's control points. Given adjacency, it matches each edge to the neighbour's, as
// PN-AEN does.
func (m *Mesh) curvedTriangle(technique Technique, triangle int, adjacency *Adjacency) (c CubicTriangle) {
	for e := range 3 {
		from, to := m.Indices[3*triangle+e], m.Indices[3*triangle+(e+1)%3]
		near, far := m.edgePoint(technique, from, to), m.edgePoint(technique, to, from)
		if adjacency != nil {
			from, to = adjacency.neighbour(triangle, e)
			theirNear, theirFar := m.edgePoint(technique, from, to), m.edgePoint(technique, to, from)
			if adjacency.isNonManifold(triangle, e) {
				near, far = theirNear, theirFar
			} else {
				near, far = midpoint(near, theirNear), midpoint(far, theirFar)
			}
		}
		c[e] = m.Positions[m.Indices[3*triangle+e]]
		c[firstEdgePoint+2*e] = near
		c[firstEdgePoint+2*e+1] = far
	}

	// This middle point reproduces quadratics, so it is right for Flat and Phong too.
	var edges r3.Vec
	for _, point := range c[firstEdgePoint:middlePoint] {
		edges = r3.Add(edges, point)
	}
	corners := r3.Add(r3.Add(c[0], c[1]), c[2])
	c[middlePoint] = r3.Sub(r3.Scale(1.0/4, edges), r3.Scale(1.0/6, corners))
	return c
}

// edgePoint is the control point next to vertex near on the edge to vertex far.
func (m *Mesh) edgePoint(technique Technique, near, far uint32) r3.Vec {
	a, b := m.Positions[near], m.Positions[far]
	offPlane := func(d, normal r3.Vec) r3.Vec { return r3.Scale(r3.Dot(d, normal), normal) }
	var lift r3.Vec
	switch technique {
	case Phong:
		atNear := offPlane(r3.Sub(a, b), m.Normals[near])
		atFar := offPlane(r3.Sub(b, a), m.Normals[far])
		lift = r3.Scale(1.0/4, r3.Add(atNear, atFar))
	case PN, PNAEN:
		lift = r3.Scale(1.0/3, offPlane(r3.Sub(a, b), m.Normals[near]))
	}
	return r3.Add(third(a, b), lift)
}

func midpoint(a, b r3.Vec) r3.Vec { return r3.Scale(0.5, r3.Add(a, b)) }

// third is a third of the way from a to b.
func third(a, b r3.Vec) r3.Vec { return r3.Add(a, r3.Scale(1.0/3, r3.Sub(b, a))) }

// Surface returns the technique's limit surface as one patch for each triangle, shaded with the
// mesh's normals and UVs.
func (m *Mesh) Surface(technique Technique) *Surface {
	triangles := m.Curved(technique)
	surface := &Surface{Patches: make([]Patch, len(triangles)), Shading: make([]Shading, len(triangles))}
	surface.Parts = m.Parts
	for t := range triangles {
		surface.Patches[t] = triangles[t].Patch()
		for corner := range 4 {
			vertex := m.Indices[3*t+min(corner, 2)]
			surface.Shading[t].Normals[corner] = m.Normals[vertex]
			if m.UVs != nil {
				surface.Shading[t].UVs[corner] = m.UVs[vertex]
			}
			if m.Colours != nil {
				surface.Colours = append(surface.Colours, m.Colours[3*t+min(corner, 2)])
			}
		}
	}
	return surface
}
