package gpu

import (
	"errors"
	"math"
	"slices"

	"github.com/go-gl/gl/v4.1-core/gl"
	"gonum.org/v1/gonum/spatial/r2"

	"tesslab/geom"
)

// Capture returns the very triangles that the tessellation stages make, in the model's coordinates.
func (c *Context) Capture(d Drawing) (*geom.Tessellation, error) {
	if d.Geometry.input == triangleInput {
		return nil, errors.New("finished triangles pass through no tessellator")
	}
	p, err := c.begin(&d, d.variant())
	if err != nil {
		return nil, err
	}

	c.feedback.recording = true
	defer func() { c.feedback.recording = false }()
	builder := tessellationBuilder{frame: d.Geometry.frame, seen: map[uint64]uint32{}}
	chunk := make([]capturedVertex, 3*captureTriangles)
	readBack := func(triangles int) {
		vertices := chunk[:3*min(triangles, captureTriangles)]
		gl.GetBufferSubData(gl.TRANSFORM_FEEDBACK_BUFFER, 0, sizeOf(vertices), pointer(vertices))
		builder.add(vertices)
	}
	if _, err := p.runUnseen(captureTriangles, readBack); err != nil {
		return nil, err
	}
	return builder.finish(), nil
}

// tessellationBuilder indexes captured triangles, joining the vertices that are equal in every field.
type tessellationBuilder struct {
	frame    frame
	vertices []capturedVertex
	indices  []uint32
	seen     map[uint64]uint32 // within the current primitive, by place in its domain
}

func (b *tessellationBuilder) add(captured []capturedVertex) {
	b.indices = slices.Grow(b.indices, len(captured))
	for i := range captured {
		v := &captured[i]
		if i == 0 || v.primitive != captured[i-1].primitive {
			clear(b.seen)
		}
		place := uint64(math.Float32bits(v.domain[0]))<<32 | uint64(math.Float32bits(v.domain[1]))
		index, found := b.seen[place]
		if !found || b.vertices[index] != *v {
			index = uint32(len(b.vertices))
			b.seen[place] = index
			b.vertices = append(b.vertices, *v)
		}
		b.indices = append(b.indices, index)
	}
}

func (b *tessellationBuilder) finish() *geom.Tessellation {
	t := &geom.Tessellation{Mesh: geom.Mesh{Indices: b.indices}}
	n := len(b.vertices)
	t.Positions = slices.Grow(t.Positions, n)
	t.Normals = slices.Grow(t.Normals, n)
	t.UVs = slices.Grow(t.UVs, n)
	t.Sources = slices.Grow(t.Sources, n)

	for _, v := range b.vertices {
		t.Positions = append(t.Positions, b.frame.out(widen(v.position)))
		t.Normals = append(t.Normals, widen(v.normal))
		t.UVs = append(t.UVs, r2.Vec{X: float64(v.uv[0]), Y: float64(v.uv[1])})
		t.Sources = append(t.Sources, geom.Source{Primitive: v.primitive, U: v.domain[0], V: v.domain[1]})
	}
	return t
}
