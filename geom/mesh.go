package geom

import (
	"image/color"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// Mesh is indexed triangles. Normals and UVs are nil or have one entry per position.
// A hard edge or UV seam shows as several vertices at exactly one position.
// UV (0, 0) is the bottom left of an image, as in OBJ.
type Mesh struct {
	Positions []r3.Vec
	Normals   []r3.Vec
	UVs       []r2.Vec
	Indices   []uint32 // three per triangle, anticlockwise seen from the side that it faces

	// These belong to triangles and their corners, so a border between them splits no vertex.
	Parts   []Part       // nil, or one per triangle
	Colours []color.RGBA // nil, or one in sRGB for each of Indices
}

// Part says what a face belongs to, by its number among the model's materials and among its objects.
type Part struct{ Material, Object int32 }

// Part returns a triangle's material and object. In a mesh with no Parts, every triangle has the zero Part.
func (m *Mesh) Part(triangle int) Part {
	if m.Parts == nil {
		return Part{}
	}
	return m.Parts[triangle]
}

// Triangles returns how many triangles there are.
func (m *Mesh) Triangles() int { return len(m.Indices) / 3 }

// Corners returns the positions of a triangle.
func (m *Mesh) Corners(triangle int) [3]r3.Vec {
	i := m.Indices[3*triangle:]
	return [3]r3.Vec{m.Positions[i[0]], m.Positions[i[1]], m.Positions[i[2]]}
}

// Source says where on the input a tessellated vertex was made. On a patch, U and V are its
// parameters. On a triangle they are the weights of its second and third corners.
type Source struct {
	Primitive uint32
	U, V      float32
}

// Tessellation is the triangles that a method made, with where each vertex came from. No vertex is shared between
// primitives.
type Tessellation struct {
	Mesh
	Sources []Source // one per position
}
