package formats

import (
	"fmt"
	"image/color"
	"slices"
	"sync"

	"tesslab/internal/files/imagefile"
	"tesslab/internal/mesh/material"
)

// materialRun says that the triangles from one on have a material.
type materialRun struct {
	firstTriangle int
	material      int32
}

// useMaterial holds for the triangles to come. Until it is called, they have material 0.
func (m *meshBuilder) useMaterial(number int32) {
	m.runs = append(m.runs, materialRun{firstTriangle: m.triangles(), material: number})
}

func (m *meshBuilder) material() int32 {
	if m.runs == nil {
		return 0
	}
	return m.runs[len(m.runs)-1].material
}

var white = material.FromSRGB(1, 1, 1)

// colourLast colours the latest position.
func (m *meshBuilder) colourLast(colour color.RGBA) {
	for len(m.colours) < len(m.positions)-1 {
		m.colours = append(m.colours, white)
	}
	m.colours = append(m.colours, colour)
}

// look is nil if the file says nothing of colour. It comes before positions are joined, as theirs may differ.
func (r *reader) look() *material.Appearance {
	m := &r.mesh
	if r.fillLibrary == nil && m.colours == nil {
		return nil
	}
	look := new(material.Appearance)
	if m.runs != nil {
		look.OfTriangles = make([]int32, m.triangles())
		end := m.triangles()
		for _, run := range slices.Backward(m.runs) {
			for t := run.firstTriangle; t < end; t++ {
				look.OfTriangles[t] = run.material
			}
			end = min(end, run.firstTriangle)
		}
	}
	if m.colours != nil {
		look.CornerColours = slices.Repeat([]color.RGBA{white}, len(m.corners))
		for i, c := range m.corners {
			if int(c.position) < len(m.colours) {
				look.CornerColours[i] = m.colours[c.position]
			}
		}
	}

	fill, beside := r.fillLibrary, r.folder
	beside.files = nil
	look.Library = sync.OnceValue(func() *material.Library {
		l := librarian{folder: beside, textures: map[string]int{}}
		l.Materials = []material.Material{material.Plain(material.White)}
		if fill != nil {
			fill(&l)
		}
		l.Files = l.folder.files
		return &l.Library
	})
	return look
}

// librarian fills a library, whose material 0 is for faces that have none. What goes wrong is only a warning.
type librarian struct {
	material.Library
	folder
	textures map[string]int // by name
}

func (l *librarian) warn(what string, err error) {
	l.Warnings = append(l.Warnings, fmt.Sprintf("%s: %s is left out: %v", l.model, what, err))
}

// texture returns the number of the picture that read gives, or material.NoTexture.
func (l *librarian) texture(name string, read func() ([]byte, error)) int {
	if number, known := l.textures[name]; known {
		return number
	}
	number, err := l.decode(name, read)
	if err != nil {
		l.warn("a texture", err)
		number = material.NoTexture
	}
	l.textures[name] = number
	return number
}

func (l *librarian) decode(name string, read func() ([]byte, error)) (int, error) {
	if !l.HasRoom() {
		return 0, fmt.Errorf("%s: there is room for %d, or fewer large ones", name, material.MostTextures)
	}
	data, err := read()
	if err != nil {
		return 0, err
	}
	picture, err := imagefile.Decode(name, data)
	if err != nil {
		return 0, err
	}
	return l.AddTexture(picture), nil
}

func (l *librarian) textureFile(name string) int {
	return l.texture(name, func() ([]byte, error) { return l.readMoved(name) })
}
