package gpu

import (
	"fmt"
	"image"

	"github.com/go-gl/gl/v4.1-core/gl"

	"tesslab/internal/mesh/material"
)

// Textures are the pictures that ShowMaterial samples.
type Textures struct {
	context *Context
	array   uint32
}

// mostTextureTexels bounds the array, in which every picture has the size of the largest.
const mostTextureTexels = 1 << 26

// UploadTextures uploads sRGB pictures, with mips.
func (c *Context) UploadTextures(pictures []*image.RGBA) (*Textures, error) {
	if err := c.enter(); err != nil {
		return nil, err
	}
	size := image.Pt(1, 1)
	for _, picture := range pictures {
		size = image.Pt(max(size.X, picture.Rect.Dx()), max(size.Y, picture.Rect.Dy()))
	}
	for size.X*size.Y*len(pictures) > mostTextureTexels || max(size.X, size.Y) > c.driver.MaxImageSize {
		size = size.Add(image.Pt(1, 1)).Div(2)
	}

	t := &Textures{context: c}
	gl.GenTextures(1, &t.array)
	bindTexture(texturesUnit, gl.TEXTURE_2D_ARRAY, t.array)
	width, height, layers := int32(size.X), int32(size.Y), int32(max(len(pictures), 1))
	gl.TexImage3D(gl.TEXTURE_2D_ARRAY, 0, gl.RGBA8, width, height, layers, 0, gl.RGBA, gl.UNSIGNED_BYTE, nil)
	for layer, picture := range pictures {
		gl.TexSubImage3D(gl.TEXTURE_2D_ARRAY, 0, 0, 0, int32(layer), width, height, 1,
			gl.RGBA, gl.UNSIGNED_BYTE, pointer(material.Resized(picture, size).Pix))
	}
	gl.TexParameteri(gl.TEXTURE_2D_ARRAY, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR)
	gl.GenerateMipmap(gl.TEXTURE_2D_ARRAY)
	if err := c.failed("uploading the textures"); err != nil {
		t.Delete()
		return nil, err
	}
	return t, nil
}

// Delete frees the GL objects.
func (t *Textures) Delete() {
	if t.context.enter() == nil {
		gl.DeleteTextures(1, &t.array)
	}
}

// Paint gives each primitive that the geometry was made from a material, for ShowMaterial.
// It is for tesslab's own use.
func (g *Geometry) Paint(materials []material.PrimitiveMaterial) error {
	if err := g.context.enter(); err != nil {
		return err
	}
	if len(materials) < g.sources {
		return fmt.Errorf("there are %d primitives, but %d materials", g.sources, len(materials))
	}
	texels := make([]texel, materialRecordTexels*len(materials))
	for i := range materials {
		painted, record := &materials[i], texels[materialRecordTexels*i:]
		alphas := [4]float32{float32(painted.Texture), float32(painted.Wraps[0]), float32(painted.Wraps[1])}
		for corner, colour := range painted.Colours {
			record[corner] = texel{colour[0], colour[1], colour[2], alphas[corner]}
		}
		record[materialUVs] = uvsTexel(painted.UVs[0], painted.UVs[1])
		record[materialUVs+1] = uvsTexel(painted.UVs[2], painted.UVs[3])
	}

	uploaded, err := newTable(g.context, gl.RGBA32F, texels)
	if err != nil {
		return err
	}
	g.materials.delete()
	g.materials = uploaded
	return nil
}

func (d *Drawing) isPainted() bool { return d.Textures != nil && d.Geometry.materials.made() }

func (d *Drawing) bindPaint() {
	d.Geometry.materials.bind(materialsUnit)
	bindTexture(texturesUnit, gl.TEXTURE_2D_ARRAY, d.Textures.array)
}
