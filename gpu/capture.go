package gpu

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/go-gl/gl/v4.1-core/gl"
	"gonum.org/v1/gonum/spatial/r2"

	"tesslab/geom"
	"tesslab/internal/base/memory"
)

// Capture returns the very triangles that the tessellation stages make, in the model's coordinates.
func (c *Context) Capture(d Drawing) (*geom.Tessellation, error) { return c.capture(d, true) }

// CaptureShape is Capture without normals and UVs, in under half the memory.
func (c *Context) CaptureShape(d Drawing) (*geom.Tessellation, error) { return c.capture(d, false) }

func (c *Context) capture(d Drawing, shaded bool) (*geom.Tessellation, error) {
	if d.Geometry.input == triangleInput {
		return nil, errors.New("finished triangles pass through no tessellator")
	}
	v := d.variant()
	v.feedback = true
	p, err := c.begin(&d, v)
	if err != nil {
		return nil, err
	}

	c.feedback.recording = true
	defer func() { c.feedback.recording = false }()
	builder := tessellationBuilder{Tessellation: new(geom.Tessellation), geometry: d.Geometry, shaded: shaded}
	var indexing sync.WaitGroup // One chunk is indexed while the driver makes the next.
	readBack := func(triangles int) error {
		indexing.Wait()
		count := 3 * min(triangles, captureTriangles)
		if err := builder.reserve(count); err != nil {
			return err
		}
		c.feedback.chunk = slices.Grow(c.feedback.chunk[:0], count)[:count]
		gl.GetBufferSubData(gl.TRANSFORM_FEEDBACK_BUFFER, 0, sizeOf(c.feedback.chunk), pointer(c.feedback.chunk))
		indexing.Go(func() { builder.add(c.feedback.chunk) })
		return nil
	}
	defer indexing.Wait()
	if _, err := p.runWithoutPicture(captureTriangles, readBack); err != nil {
		return nil, err
	}
	return builder.Tessellation, nil
}

// hashBits sizes the hash table, with room to spare for one primitive's vertices at level 64.
const hashBits = 14

// tessellationBuilder indexes captured triangles, joining the vertices that are equal in every field.
type tessellationBuilder struct {
	*geom.Tessellation
	geometry *Geometry
	shaded   bool

	current []capturedVertex // the distinct vertices of the latest primitive
	// slots is a hash table from domain coordinates to a vertex's index + 1. Entries of earlier primitives count as
	// empty.
	slots [1 << hashBits]uint32
}

func (b *tessellationBuilder) add(captured []capturedVertex) {
	for i := range captured {
		b.Indices = append(b.Indices, b.indexOf(&captured[i]))
	}
}

// reserve grows the slices to the final size that the primitives so far predict, to avoid copying them many times.
func (b *tessellationBuilder) reserve(indices int) error {
	if len(b.Indices) == 0 || len(b.Indices)+indices <= cap(b.Indices) {
		return nil
	}
	const spare = 1.02
	done := float64(b.Sources[len(b.Sources)-1].Primitive + 1)
	times := min(spare*float64(b.geometry.primitives)/done, 3*MaxTriangles/float64(len(b.Indices)))
	times = max(times, 1+float64(indices)/float64(len(b.Indices)))

	const withMeasuring = 1.5
	bytes := sizeOf(b.Indices) + sizeOf(b.Positions) + sizeOf(b.Sources) + sizeOf(b.Normals) + sizeOf(b.UVs)
	work := fmt.Sprintf("capturing some %.0f triangles", times*float64(b.Triangles()))
	if err := memory.Check(work, int(withMeasuring*times*float64(bytes))); err != nil {
		return err
	}

	b.Indices = withRoom(b.Indices, times)
	b.Positions = withRoom(b.Positions, times)
	b.Sources = withRoom(b.Sources, times)
	b.Normals = withRoom(b.Normals, times)
	b.UVs = withRoom(b.UVs, times)
	return nil
}

// withRoom returns a slice that can grow to so many times its length. slices.Grow would write to all the new memory
// at once, and the driver and the garbage collector would both wait for that.
func withRoom[Element uint32 | r2.Vec | r3.Vec | geom.Source](s []Element, times float64) []Element {
	room := int(math.Ceil(times * float64(len(s))))
	if room <= cap(s) {
		return s
	}
	return append(make([]Element, 0, room), s...)
}

func (b *tessellationBuilder) indexOf(v *capturedVertex) uint32 {
	const goldenRatio = 0x9e3779b97f4a7c15
	if len(b.current) > 0 && (b.current[0].primitive != v.primitive || len(b.current) > len(b.slots)/2) {
		b.current = b.current[:0]
	}
	first := uint32(len(b.Positions) - len(b.current))
	place := uint64(math.Float32bits(v.domain[0]))<<32 | uint64(math.Float32bits(v.domain[1]))
	slot := (place ^ place>>29) * goldenRatio >> (64 - hashBits)
	for ; b.slots[slot] > first; slot = (slot + 1) % uint64(len(b.slots)) {
		if index := b.slots[slot] - 1; b.current[index-first] == *v {
			return index
		}
	}

	b.current = append(b.current, *v)
	b.Positions = append(b.Positions, b.geometry.frame.out(widen(v.position)))
	b.Sources = append(b.Sources, geom.Source{Primitive: v.primitive, U: v.domain[0], V: v.domain[1]})
	if b.shaded {
		b.Normals = append(b.Normals, widen(v.normal))
		b.UVs = append(b.UVs, r2.Vec{X: float64(v.uv[0]), Y: float64(v.uv[1])})
	}
	b.slots[slot] = uint32(len(b.Positions))
	return b.slots[slot] - 1
}
