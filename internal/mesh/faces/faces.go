// Package faces edits a mesh's list of triangles, and keeps their parts and colours with them.
package faces

import (
	"image/color"
	"slices"

	"tesslab/geom"
)

// Filter returns a mesh with the same vertices, and only the triangles to keep.
func Filter(mesh *geom.Mesh, keep func(triangle int) bool) *geom.Mesh {
	kept := &geom.Mesh{Positions: mesh.Positions, Normals: mesh.Normals, UVs: mesh.UVs}
	kept.Indices = make([]uint32, 0, len(mesh.Indices))
	for t := range mesh.Triangles() {
		if !keep(t) {
			continue
		}
		kept.Indices = append(kept.Indices, mesh.Indices[3*t:][:3]...)
		if mesh.Parts != nil {
			kept.Parts = append(kept.Parts, mesh.Parts[t])
		}
		if mesh.Colours != nil {
			kept.Colours = append(kept.Colours, mesh.Colours[3*t:][:3]...)
		}
	}
	return kept
}

// Rewind returns a mesh in which the marked triangles are wound the other way.
func Rewind(mesh *geom.Mesh, marked []bool) *geom.Mesh {
	rewound := *mesh
	rewound.Indices = slices.Clone(mesh.Indices)
	rewound.Colours = slices.Clone(mesh.Colours)
	for t, isMarked := range marked {
		if !isMarked {
			continue
		}
		slices.Reverse(rewound.Indices[3*t:][:3])
		if mesh.Colours != nil {
			slices.Reverse(rewound.Colours[3*t:][:3])
		}
	}
	return &rewound
}

// Attributes is the part and colour at one corner of a triangle.
type Attributes struct {
	geom.Part
	Colour color.RGBA
}

// AttributesAt returns the attributes of a corner, which is an index into the mesh's Indices.
func AttributesAt(mesh *geom.Mesh, corner int) Attributes {
	at := Attributes{Part: mesh.Part(corner / 3)}
	if mesh.Colours != nil {
		at.Colour = mesh.Colours[corner]
	}
	return at
}

// SplitByAttributes copies each vertex whose corners differ in part or colour, so that every vertex has one of each.
// The copies come last. A mesh that has neither is returned as it is, with nil attributes.
func SplitByAttributes(mesh *geom.Mesh) (split *geom.Mesh, ofVertices []Attributes) {
	if mesh.Parts == nil && mesh.Colours == nil {
		return mesh, nil
	}
	type variant struct {
		vertex uint32
		Attributes
	}
	split = new(*mesh)
	split.Positions = slices.Clip(mesh.Positions)
	split.Normals = slices.Clip(mesh.Normals)
	split.UVs = slices.Clip(mesh.UVs)
	split.Indices = slices.Clone(mesh.Indices)
	ofVertices = make([]Attributes, len(mesh.Positions))
	isUsed := make([]bool, len(mesh.Positions))
	copies := map[variant]uint32{}
	for corner, vertex := range mesh.Indices {
		own := variant{vertex: vertex, Attributes: AttributesAt(mesh, corner)}
		if !isUsed[vertex] || ofVertices[vertex] == own.Attributes {
			isUsed[vertex] = true
			ofVertices[vertex] = own.Attributes
			continue
		}
		if _, known := copies[own]; !known {
			copies[own] = uint32(len(split.Positions))
			split.Positions = append(split.Positions, mesh.Positions[vertex])
			split.Normals = append(split.Normals, mesh.Normals[vertex])
			if mesh.UVs != nil {
				split.UVs = append(split.UVs, mesh.UVs[vertex])
			}
			ofVertices = append(ofVertices, own.Attributes)
		}
		split.Indices[corner] = copies[own]
	}
	return split, ofVertices
}
