package subdivision

import (
	"image/color"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/faces"
	"tesslab/internal/mesh/material"
)

// withOwnCorners gives every corner of every polygon a vertex of its own, with the attributes that the mesh's
// triangles have there. A mesh with no parts or colours is returned as it is.
func withOwnCorners(mesh *geom.Mesh, polygons [][]uint32) (*geom.Mesh, [][]uint32, []faces.Attributes) {
	if mesh.Parts == nil && mesh.Colours == nil {
		return mesh, polygons, nil
	}
	// Each side of a polygon is a side of one of its triangles, and runs the same way.
	cornerOfEdge := map[[2]uint32]int{}
	for corner, from := range slices.Backward(mesh.Indices) {
		cornerOfEdge[[2]uint32{from, mesh.Indices[corner-corner%3+(corner+1)%3]}] = corner
	}

	unwelded := new(geom.Mesh)
	var renumbered [][]uint32
	var attributes []faces.Attributes
	for _, polygon := range polygons {
		var own []uint32
		for i, vertex := range polygon {
			own = append(own, uint32(len(unwelded.Positions)))
			unwelded.Positions = append(unwelded.Positions, mesh.Positions[vertex])
			if mesh.UVs != nil {
				unwelded.UVs = append(unwelded.UVs, mesh.UVs[vertex])
			}
			side := [2]uint32{vertex, polygon[(i+1)%len(polygon)]}
			attributes = append(attributes, faces.AttributesAt(mesh, cornerOfEdge[side]))
		}
		renumbered = append(renumbered, own)
	}
	return unwelded, renumbered, attributes
}

// takeAttributes copies the parts and colours, where the mesh has any, from the polygons' vertices to their
// half-edges.
func (n *halfEdgeMesh) takeAttributes(mesh *geom.Mesh, polygons [][]uint32, ofVertices []faces.Attributes) {
	for _, polygon := range polygons {
		for _, vertex := range polygon {
			if mesh.Parts != nil {
				n.parts = append(n.parts, ofVertices[polygon[0]].Part)
			}
			if mesh.Colours != nil {
				linear := material.LinearOf(ofVertices[vertex].Colour)
				n.colours = append(n.colours,
					r3.Vec{X: float64(linear[0]), Y: float64(linear[1]), Z: float64(linear[2])})
			}
		}
	}
}

// subdivideAttributes fills in the UVs, colours and parts of the next finer mesh.
func (n *halfEdgeMesh) subdivideAttributes(fine *halfEdgeMesh) {
	fine.uvs = subdivideLinearly(n, n.uvs, r2.Add, r2.Scale)
	fine.colours = subdivideLinearly(n, n.colours, r3.Add, r3.Scale)
	for _, part := range n.parts {
		fine.parts = append(fine.parts, part, part, part, part)
	}
}

// subdivideLinearly interpolates a value for each half-edge onto the next finer mesh. Nil gives nil.
func subdivideLinearly[Value r2.Vec | r3.Vec](
	n *halfEdgeMesh, values []Value, add func(a, b Value) Value, scale func(float64, Value) Value,
) (fine []Value) {
	between := func(a, b int32) Value { return scale(0.5, add(values[a], values[b])) }
	var centre Value
	for h := range int32(len(values)) {
		if _, first, end := n.face(h); h == first {
			centre = *new(Value)
			for _, value := range values[first:end] {
				centre = add(centre, scale(1/float64(end-first), value))
			}
		}
		fine = append(fine, values[h], between(h, n.next(h)), centre, between(n.previous(h), h))
	}
	return fine
}

// attributesOf returns the attributes of the faces that each quad is cut into. Each lists its corners in the quad.
func (n *halfEdgeMesh) attributesOf(corners ...[]int32) (parts []geom.Part, colours []color.RGBA) {
	for first := int32(0); first < n.halfEdges(); first += 4 {
		for _, sides := range corners {
			if n.parts != nil {
				parts = append(parts, n.parts[first])
			}
			for _, side := range sides {
				if n.colours != nil {
					linear := n.colours[first+side]
					colours = append(colours, material.FromLinear(linear.X, linear.Y, linear.Z))
				}
			}
		}
	}
	return parts, colours
}
