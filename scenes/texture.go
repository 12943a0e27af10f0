package scenes

import (
	"tesslab/internal/files/imagefile"
	"tesslab/internal/mesh/material"
)

// Texture is a picture that covers the whole model, in place of its own materials.
type Texture struct {
	Path    string // "" for none
	library *material.Library
}

// LoadTexture reads a picture as the scene's texture. "" leaves none.
func (s *Scene) LoadTexture(path string) error {
	if path == "" {
		s.Texture = Texture{}
		return nil
	}
	picture, err := imagefile.Read(path)
	if err != nil {
		return err
	}
	library := &material.Library{Files: []string{path}}
	textured := material.Plain(material.White)
	textured.Texture = library.AddTexture(picture)
	library.Materials = []material.Material{textured}
	s.Texture = Texture{Path: path, library: library}
	return nil
}

// LookOf returns the appearance of the scene's model or of its reference, or nil if it has none. The scene's texture
// overrides the model's own. It is for tesslab's own use.
func (s *Scene) LookOf(model *Model) *material.Appearance {
	if s.Texture.library == nil {
		return model.appearance
	}
	library := s.Texture.library
	return &material.Appearance{Library: func() *material.Library { return library }}
}
