package n64

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
)

const (
	gridIndices = 6 * Level * Level // three for each of a patch's triangles
	patchGrain  = 64                // how many patches a core takes at a time
)

const (
	saturationWarning = "at scale %v, %d of %d patches saturate 16 bits in %s (the first is patch %d) " +
		"and are drawn as they came out; scale=auto avoids that"
	clampWarning = "texture coordinates were clamped where a patch's UVs span more than the 64 repeats " +
		"that s10.5 holds (the first is patch %d)"
)

// Result is what a microcode made of a surface.
type Result struct {
	// Tessellation is Vertices in the model's own coordinates, with the triangles that decoding
	// their F3DEX2 list yields: 81 vertices a patch, row by row, and 128 triangles.
	Tessellation geom.Tessellation
	Vertices     []Vtx
	Placement    Placement

	Patches, Tasks       int
	Cycles, Instructions uint64 // totals for all tasks on one RSP, with DMA, by the emulator's model
	CycleRange           CycleRange
	Saturated            int // how many patches a forced scale made too large
	FirstSaturated       int // the first of them, if there are any
	Warnings             []string

	Drawn   bool // the cycles include drawing, as the result is Draw's
	Sent    int  // how many triangles Draw sent to the RDP
	drawing *drawing
}

// Tessellate runs the microcode on a surface. For scale, see Place. What a forced scale saturates
// is kept as it comes out.
func (m *Microcode) Tessellate(surface *geom.Surface, scale float64) (*Result, error) {
	if m.Draws() {
		return nil, fmt.Errorf("%s needs a camera, which Draw takes", m.Name)
	}
	at, saturated, err := m.placeChecked(surface, scale)
	if err != nil {
		return nil, err
	}
	r := &Result{Placement: at, Patches: len(surface.Patches)}

	// Clearing this much memory takes as long as the emulation, so the two overlap.
	var allocating sync.WaitGroup
	allocating.Go(r.allocateTessellation)
	r.Vertices = make([]Vtx, r.Patches*gridVertices)
	err = m.run(surface.Patches, r)
	if err == nil {
		err = m.findRange(surface.Patches, r)
	}
	allocating.Wait()
	if err != nil {
		return nil, err
	}

	r.noteSaturated(m, saturated)
	if err := r.draw(surface); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Result) noteSaturated(m *Microcode, patches []int) {
	r.Saturated = len(patches)
	if r.Saturated > 0 {
		r.FirstSaturated = patches[0]
		warning := fmt.Sprintf(saturationWarning, r.Placement.Scale, r.Saturated, r.Patches, m.Name, r.FirstSaturated)
		r.Warnings = append(r.Warnings, warning)
	}
}

func (r *Result) allocateTessellation() {
	t := &r.Tessellation
	count := r.Patches * gridVertices
	t.Positions = make([]r3.Vec, count)
	t.Normals = make([]r3.Vec, count)
	t.UVs = make([]r2.Vec, count)
	t.Sources = make([]geom.Source, count)
	t.Indices = make([]uint32, r.Patches*gridIndices)
}

// draw completes the vertices, then fills the tessellation from them and from their display list.
func (r *Result) draw(surface *geom.Surface) error {
	clamped := make([]bool, r.Patches)
	errs := make([]error, r.Patches/patchGrain+1)
	parallel.For(r.Patches, patchGrain, func(start, end int) {
		for p := start; p < end; p++ {
			clamped[p] = r.drawVertices(surface, p)
		}
		errs[start/patchGrain] = r.drawTriangles(start, end)
	})

	if p := slices.Index(clamped, true); p >= 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf(clampWarning, p))
	}
	return errors.Join(errs...)
}

// gridOf returns a patch's part of a list that has an element for each vertex.
func gridOf[Element any](all []Element, patch int) *[gridVertices]Element {
	return (*[gridVertices]Element)(all[patch*gridVertices:])
}

// drawVertices reports whether the patch's texture coordinates had to be clamped.
func (r *Result) drawVertices(surface *geom.Surface, patch int) bool {
	vertices := gridOf(r.Vertices, patch)
	setNormals(surface, patch, vertices)
	moved, clamped := setTexture(surface, patch, vertices)

	positions := gridOf(r.Tessellation.Positions, patch)
	normals := gridOf(r.Tessellation.Normals, patch)
	uvs := gridOf(r.Tessellation.UVs, patch)
	sources := gridOf(r.Tessellation.Sources, patch)
	for k := range uint(gridVertices) {
		v := &vertices[k]
		positions[k] = r.Placement.Point(v.Position)
		normals[k] = unpackNormal(v.Normal)
		uvs[k] = uvAt(v.Texture, moved)
		sources[k] = geom.Source{Primitive: uint32(patch), U: float32(k%side) / Level, V: float32(k/side) / Level}
	}
	return clamped
}

// drawTriangles decodes the list of a run of patches into their place among the indices.
func (r *Result) drawTriangles(start, end int) error {
	spec := GBI{}.gbiSpec()
	list := spec.encode(end-start, 0)
	place := r.Tessellation.Indices[start*gridIndices:]
	_, err := spec.decode(place[:0], list, uint32(start*gridVertices))
	return err
}
