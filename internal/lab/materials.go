package lab

import (
	"sync"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/base/parallel"
	"tesslab/internal/mesh/bvh"
	"tesslab/internal/mesh/material"
	"tesslab/scenes"
)

// paint gives a drawing the colours of the model that its input comes from, if that has any.
func (l *Lab) paint(scene *scenes.Scene, plan drawPlan, drawing *gpu.Drawing) (err error) {
	look := scene.LookOf(plan.model.original)
	if look == nil {
		return nil
	}
	library := look.Library()
	drawing.Textures, err = l.uploadTextures(library)
	if err != nil || plan.paintedFrom == library {
		return err
	}
	if err := plan.geometry.Paint(plan.model.coats(look, plan.glInput)); err != nil {
		return err
	}
	plan.paintedFrom = library
	return nil
}

func (l *Lab) uploadTextures(library *material.Library) (*gpu.Textures, error) {
	const mostKept = 2 // a model's and its reference's
	if kept := l.textures[library]; kept != nil {
		return kept, nil
	}
	if l.textures == nil || len(l.textures) >= mostKept {
		l.forgetTextures()
	}
	textures, err := l.gl.UploadTextures(library.Textures)
	if err == nil {
		l.textures[library] = textures
	}
	return textures, err
}

func (l *Lab) forgetTextures() {
	for _, textures := range l.textures {
		textures.Delete()
	}
	l.textures = map[*material.Library]*gpu.Textures{}
}

func lookWarnings(scene *scenes.Scene, m *model) []string {
	look := scene.LookOf(m.original)
	if look == nil {
		return []string{"the model has no colours or textures, so it is shown as clay; --texture FILE supplies one"}
	}
	library := look.Library()
	if library.Textures != nil && m.Mesh != nil && m.Mesh.UVs == nil {
		return append([]string{m.whyNoUVs() + ", so its texture is projected"}, library.Warnings...)
	}
	return library.Warnings
}

// outline is a primitive's corners, in the order of geom.Shading.
type outline struct {
	positions [4]r3.Vec
	uvs       [4]r2.Vec
	middle    r3.Vec
}

func triangleOutline(mesh *geom.Mesh, triangle int) (o outline) {
	for corner := range o.positions {
		vertex := mesh.Indices[3*triangle+min(corner, 2)]
		o.positions[corner] = mesh.Positions[vertex]
		o.uvs[corner] = mesh.UVs[vertex]
	}
	o.middle = r3.Triangle(mesh.Corners(triangle)).Centroid()
	return o
}

func patchOutline(surface *geom.Surface, patch int) (o outline) {
	for corner := range o.positions {
		u, v := float64(corner%2), float64(corner/2)
		o.positions[corner] = surface.Patches[patch].Point(u, v)
		_, o.uvs[corner] = surface.Shade(patch, u, v)
	}
	o.middle = surface.Patches[patch].Point(0.5, 0.5)
	return o
}

// patchCoats is for the console, which needs them for every frame.
func (m *model) patchCoats(look *material.Appearance) []material.PrimitiveMaterial {
	if m.coatedFrom != look.Library() {
		m.coated = m.coats(look, new(glInput))
		m.coatedFrom = look.Library()
	}
	return m.coated
}

// coats paints the primitives that an input's sources number.
func (m *model) coats(look *material.Appearance, input *glInput) []material.PrimitiveMaterial {
	mesh := input.unbaked
	if mesh != nil {
		mesh = withUVs(mesh, m.up)
	} else if m.Mesh != nil && m.cage == nil {
		mesh = m.mesh() // each of whose triangles is a patch
	}
	count, outlineOf := m.patchCount(), func(p int) outline { return patchOutline(m.surface(), p) }
	if mesh != nil {
		count, outlineOf = mesh.Triangles(), func(t int) outline { return triangleOutline(mesh, t) }
	}

	original := m.original.Mesh
	p := painter{look: look, materials: look.Library().Materials}
	p.isOriginal = mesh != nil && original != nil && &mesh.Indices[0] == &original.Indices[0]
	p.tree = sync.OnceValue(func() *bvh.Tree { return bvh.NewTree(original) })

	const primitivesPerTask = 1024
	coats := make([]material.PrimitiveMaterial, count)
	parallel.For(count, primitivesPerTask, func(start, end int) {
		for i := start; i < end; i++ {
			coats[i] = p.coat(i, outlineOf(i))
		}
	})
	return coats
}

// painter takes a primitive's colours from the file's own triangle, or else from the nearest ones.
type painter struct {
	look       *material.Appearance
	materials  []material.Material
	isOriginal bool
	tree       func() *bvh.Tree
}

func (p *painter) coat(primitive int, o outline) (coat material.PrimitiveMaterial) {
	own := &p.materials[0]
	if p.look.OfTriangles != nil {
		triangle := primitive
		if !p.isOriginal {
			triangle = p.tree().Closest(o.middle, bvh.NoHint).Triangle
		}
		own = &p.materials[p.look.OfTriangles[triangle]]
	}

	coat.Sampler = own.Sampler
	for corner := range coat.Colours {
		coat.UVs[corner] = own.Place(o.uvs[corner])
		for channel, value := range p.cornerColour(primitive, corner, &o) {
			coat.Colours[corner][channel] = value * own.Colour[channel]
		}
	}
	return coat
}

func (p *painter) cornerColour(primitive, corner int, o *outline) (colour material.Linear) {
	switch {
	case p.look.CornerColours == nil:
		return material.White
	case p.isOriginal:
		return material.LinearOf(p.look.CornerColours[3*primitive+min(corner, 2)])
	}
	const inset = 0.02 // so that the corner keeps to its own side of a border between colours
	hit := p.tree().Closest(geom.Lerp(o.positions[corner], o.middle, inset), bvh.NoHint)
	for k, weight := range [3]float64{1 - hit.U - hit.V, hit.U, hit.V} {
		for channel, value := range material.LinearOf(p.look.CornerColours[3*hit.Triangle+k]) {
			colour[channel] += float32(weight) * value
		}
	}
	return colour
}
