package formats

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"tesslab/internal/mesh/material"
)

// gltfAppearance is the part of a glTF 2 file that holds materials and textures.
type gltfAppearance struct {
	Materials []gltfMaterial
	Textures  []gltfTexture
	Samplers  []struct{ WrapS, WrapT float64 }
	Images    []struct {
		URI        string
		BufferView *int
	}
}

// gltfMaterial is an entry of glTF's materials, of which only the base colour is read.
type gltfMaterial struct {
	PbrMetallicRoughness struct {
		BaseColorFactor  []float32
		BaseColorTexture *gltfTextureUse
	}
	Extensions struct {
		Older *struct {
			DiffuseFactor  []float32
			DiffuseTexture *gltfTextureUse
		} `json:"KHR_materials_pbrSpecularGlossiness"`
	}
}

// gltfTextureUse is glTF's textureInfo: a material's reference to a texture, with its UV set and transform.
type gltfTextureUse struct {
	Index, TexCoord int
	Extensions      struct {
		Transform struct {
			Offset   [2]float64
			Rotation float64
			Scale    *[2]float64
		} `json:"KHR_texture_transform"`
	}
}

// gltfTexture is an entry of glTF's textures: an image and a sampler.
type gltfTexture struct {
	Source, Sampler *int
	Extensions      map[string]struct{ Source *int }
}

var gltfWraps = map[float64]material.Wrap{33071: material.Clamp, 33648: material.Mirror}

// gltfMaterialReader turns glTF materials into the library's. It keeps copies of embedded images, so that the file's
// large buffers can be freed.
type gltfMaterialReader struct {
	gltfAppearance
	embedded map[int]embeddedImage
}

// embeddedImage is the bytes of an image in a glTF buffer, or the error from reading them.
type embeddedImage struct {
	data []byte
	err  error
}

// readAppearance parses the materials separately from the geometry, so that a bad material does not fail the model.
func (g *gltfReader) readAppearance(text []byte) {
	if len(g.Materials) == 0 {
		return
	}
	materials := &gltfMaterialReader{embedded: map[int]embeddedImage{}}
	parseErr := json.Unmarshal(text, &materials.gltfAppearance)
	copies := map[int]embeddedImage{}
	bytesLeft := g.size
	for i, image := range materials.Images {
		if image.BufferView == nil {
			continue
		}
		if _, known := copies[*image.BufferView]; !known {
			data, err := g.bufferView(*image.BufferView)
			if len(data) <= bytesLeft { // else the views overlap, and copies would multiply the file
				data = bytes.Clone(data)
				bytesLeft -= len(data)
			}
			copies[*image.BufferView] = embeddedImage{data: data, err: err}
		}
		materials.embedded[i] = copies[*image.BufferView]
	}

	count := len(g.Materials)
	g.fillLibrary = func(l *libraryBuilder) {
		if parseErr != nil {
			l.warn("a part of the materials", parseErr)
		}
		materials.Materials = append(materials.Materials, make([]gltfMaterial, count)...)[:count]
		for i := range materials.Materials {
			l.Materials = append(l.Materials, materials.material(l, i))
		}
	}
}

func (p *gltfMaterialReader) material(l *libraryBuilder, index int) material.Material {
	own := &p.Materials[index]
	factor, use := own.PbrMetallicRoughness.BaseColorFactor, own.PbrMetallicRoughness.BaseColorTexture
	if older := own.Extensions.Older; older != nil && factor == nil && use == nil {
		factor, use = older.DiffuseFactor, older.DiffuseTexture
	}
	m := material.Plain(material.White)
	copy(m.Colour[:], factor)
	if use == nil {
		return m
	}
	if err := p.applyTexture(l, use, &m); err != nil {
		l.warn(fmt.Sprintf("the texture of materials[%d]", index), err)
	}
	return m
}

func (p *gltfMaterialReader) applyTexture(l *libraryBuilder, use *gltfTextureUse, m *material.Material) error {
	if use.TexCoord != 0 {
		return fmt.Errorf("it is for TEXCOORD_%d, and only the first UVs are read", use.TexCoord)
	}
	if err := checkIndex(use.Index, p.Textures, "textures"); err != nil {
		return err
	}
	texture := p.Textures[use.Index]
	source := texture.Source
	for _, extension := range []string{"EXT_texture_webp", "KHR_texture_basisu", "MSFT_texture_dds"} {
		source = cmp.Or(source, texture.Extensions[extension].Source)
	}
	if source == nil {
		return errors.New("it has no source")
	}
	if err := checkIndex(*source, p.Images, "images"); err != nil {
		return err
	}

	m.Texture = p.image(l, *source)
	if sampler := texture.Sampler; sampler != nil && checkIndex(*sampler, p.Samplers, "samplers") == nil {
		m.Wraps = [2]material.Wrap{gltfWraps[p.Samplers[*sampler].WrapS], gltfWraps[p.Samplers[*sampler].WrapT]}
	}

	// The transform is in glTF's terms, where v runs down.
	transform := use.Extensions.Transform
	scale := cmp.Or(transform.Scale, &[2]float64{1, 1})
	sin, cos := math.Sincos(transform.Rotation)
	m.AlongU = r2.Scale(scale[0], r2.Vec{X: cos, Y: sin})
	m.AlongV = r2.Scale(scale[1], r2.Vec{X: -sin, Y: cos})
	m.Origin = r2.Sub(r2.Vec{X: transform.Offset[0], Y: 1 - transform.Offset[1]}, m.AlongV)
	return nil
}

func (p *gltfMaterialReader) image(l *libraryBuilder, index int) int {
	name, uri := fmt.Sprintf("images[%d]", index), p.Images[index].URI
	if embedded, is := p.embedded[index]; is {
		return l.texture(name, func() ([]byte, error) { return embedded.data, embedded.err })
	}
	if isDataURI(uri) {
		return l.texture(name, func() ([]byte, error) { return decodeDataURI(uri) })
	}
	return l.textureFile(uri)
}

// colours returns COLOR_0, with three or four numbers to a vertex, or nil.
func (g *gltfReader) colours(p gltfPrimitive, count int) (values []float64, width int) {
	const name = "COLOR_0"
	width = vec3
	index, has := p.Attributes[name]
	if has && checkIndex(index, g.Accessors, "accessors") == nil {
		accessor := &g.Accessors[index]
		accessor.Normalized = accessor.Normalized || gltfTypes[accessor.ComponentType] != float32Type
		if accessor.Type == widthNames[vec4] {
			width = vec4
		}
	}
	return g.optionalAttribute(p, name, width, count), width
}
