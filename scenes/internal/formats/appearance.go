package formats

import (
	"fmt"
	"image/color"
	"slices"
	"sync"

	"tesslab/geom"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/mesh/material"
)

// partRun is a run of triangles with the same material and object. It lasts until the next run starts.
type partRun struct {
	firstTriangle int
	geom.Part
}

// usePart sets the part of the triangles to come. Until it is called, they have material 0 and object 0.
func (m *meshBuilder) usePart(part geom.Part) {
	if part != m.part() {
		m.runs = append(m.runs, partRun{firstTriangle: m.triangles(), Part: part})
	}
}

func (m *meshBuilder) part() geom.Part {
	if m.runs == nil {
		return geom.Part{}
	}
	return m.runs[len(m.runs)-1].Part
}

func (m *meshBuilder) useMaterial(number int32) {
	m.usePart(geom.Part{Material: number, Object: m.part().Object})
}

// beginObject starts another object, whether or not an earlier one has its name.
func (m *meshBuilder) beginObject(name string) {
	if m.objects == nil && m.triangles() > 0 {
		m.objects = []string{""} // the faces that came before any name
	}
	m.usePart(geom.Part{Material: m.part().Material, Object: int32(len(m.objects))})
	m.objects = append(m.objects, name)
}

// parts has one for each triangle, or is nil if all have the zero part.
func (m *meshBuilder) parts() []geom.Part {
	if m.runs == nil {
		return nil
	}
	parts := make([]geom.Part, m.triangles())
	end := m.triangles()
	for _, run := range slices.Backward(m.runs) {
		for t := run.firstTriangle; t < end; t++ {
			parts[t] = run.Part
		}
		end = min(end, run.firstTriangle)
	}
	return parts
}

var white = material.FromSRGB(1, 1, 1)

// colourLast colours the latest position.
func (m *meshBuilder) colourLast(colour color.RGBA) {
	for len(m.colours) < len(m.positions)-1 {
		m.colours = append(m.colours, white)
	}
	m.colours = append(m.colours, colour)
}

// cornerColours returns each corner's colour, or nil. It must be called before equal positions are joined, as their
// colours may differ.
func (m *meshBuilder) cornerColours() []color.RGBA {
	if m.colours == nil {
		return nil
	}
	colours := slices.Repeat([]color.RGBA{white}, len(m.corners))
	for i, c := range m.corners {
		if int(c.position) < len(m.colours) {
			colours[i] = m.colours[c.position]
		}
	}
	return colours
}

// appearance is nil if the file says nothing of colour.
func (r *reader) appearance() *material.Appearance {
	if r.fillLibrary == nil && r.mesh.colours == nil {
		return nil
	}
	fill, beside := r.fillLibrary, r.folder
	beside.files = nil
	library := sync.OnceValue(func() *material.Library {
		l := libraryBuilder{folder: beside, textures: map[string]int{}}
		l.Materials = []material.Material{material.Plain(material.White)}
		if fill != nil {
			fill(&l)
		}
		l.Files = l.folder.files
		return &l.Library
	})
	return &material.Appearance{Library: library}
}

// libraryBuilder loads a model's materials and textures into a library, and turns failures into warnings. Material 0
// is for faces that have none.
type libraryBuilder struct {
	material.Library
	folder
	textures map[string]int // by name
}

func (l *libraryBuilder) warn(what string, err error) {
	l.Warnings = append(l.Warnings, fmt.Sprintf("%s: %s is left out: %v", l.model, what, err))
}

// texture returns the number of the picture that read gives, or material.NoTexture.
func (l *libraryBuilder) texture(name string, read func() ([]byte, error)) int {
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

func (l *libraryBuilder) decode(name string, read func() ([]byte, error)) (int, error) {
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

func (l *libraryBuilder) textureFile(name string) int {
	return l.texture(name, func() ([]byte, error) { return l.readMoved(name) })
}
