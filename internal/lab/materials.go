package lab

import (
	"tesslab/gpu"
	"tesslab/internal/mesh/material"
	"tesslab/scenes"
)

// paint gives a drawing the colours of the model that its input comes from, if that has any.
func (l *Lab) paint(scene *scenes.Scene, plan drawPlan, drawing *gpu.Drawing) (err error) {
	appearance := scene.LookOf(plan.model.original)
	if appearance == nil {
		return nil
	}
	library := appearance.Library()
	drawing.Textures, err = l.uploadTextures(library)
	if err != nil || plan.paintedFrom == library {
		return err
	}
	if err := plan.geometry.Paint(plan.model.primitiveMaterials(library, plan.glInput)); err != nil {
		return err
	}
	plan.paintedFrom = library
	return nil
}

func (l *Lab) uploadTextures(library *material.Library) (*gpu.Textures, error) {
	const mostKept = 2 // This allows for a model's textures and its reference's.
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

func appearanceWarnings(scene *scenes.Scene, m *model) []string {
	appearance := scene.LookOf(m.original)
	if appearance == nil {
		return []string{"the model has no colours or textures, so it is shown as clay; --texture FILE supplies one"}
	}
	library := appearance.Library()
	if library.Textures != nil && m.Mesh != nil && m.Mesh.UVs == nil {
		return append([]string{m.whyNoUVs() + ", so its texture is projected"}, library.Warnings...)
	}
	return library.Warnings
}

// patchMaterials returns each patch's material. They are cached, as the N64 needs them for every frame.
func (m *model) patchMaterials(library *material.Library) []material.PrimitiveMaterial {
	if m.paintedFrom != library {
		m.painted = library.OfSurface(m.surface())
		m.paintedFrom = library
	}
	return m.painted
}

// primitiveMaterials returns a material for each of an input's triangles or patches.
func (m *model) primitiveMaterials(library *material.Library, input *glInput) []material.PrimitiveMaterial {
	if input.unbaked != nil {
		return library.OfMesh(withUVs(input.unbaked, m.up))
	}
	return m.patchMaterials(library)
}
