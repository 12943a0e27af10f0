package gpu

import (
	"math"

	"github.com/go-gl/gl/v4.1-core/gl"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Map is an uploaded displacement map.
type Map struct {
	context *Context
	kind    displacing

	// Of a height map:
	heights uint32
	texels  int

	// Of a bake:
	offsets, normals uint32
	longestOffset    float64
}

// UploadHeights uploads a height map as 32-bit floats, with mips.
func (c *Context) UploadHeights(heights *geom.HeightMap) (*Map, error) {
	width, height := heights.Width, heights.Height
	if err := c.checkMap("height map", width, height, len(heights.Values)); err != nil {
		return nil, err
	}

	bottomUp := upsideDown(heights.Values, width, height)
	m := &Map{context: c, kind: byHeights, heights: newTexture(gl.LINEAR_MIPMAP_LINEAR), texels: len(bottomUp)}
	gl.TexImage2D(gl.TEXTURE_2D, 0, gl.R32F, int32(width), int32(height), 0, gl.RED, gl.FLOAT, pointer(bottomUp))
	gl.GenerateMipmap(gl.TEXTURE_2D)
	return c.uploaded(m)
}

// UploadLitHeights uploads a square height map with the normals to light each of its texels by, in the same order.
func (c *Context) UploadLitHeights(heights *geom.HeightMap, normals [][3]float32) (*Map, error) {
	size := heights.Width
	if err := c.checkMap("map of normals", size, size, len(normals)); err != nil {
		return nil, err
	}
	m, err := c.UploadHeights(heights)
	if err != nil {
		return nil, err
	}
	m.normals = newVectorTexture(size, upsideDown(normals, size, size))
	return c.uploaded(m)
}

func upsideDown[Texel uint8 | float32 | [3]float32](texels []Texel, width, height int) []Texel {
	flipped := make([]Texel, 0, width*height)
	for y := height - 1; y >= 0; y-- {
		flipped = append(flipped, texels[y*width:][:width]...)
	}
	return flipped
}

// UploadBake uploads a square map of vector offsets, in model units, and of the normals that go
// with them. Rows start at the bottom. It displaces meshes whose bounds are these.
func (c *Context) UploadBake(size int, offsets, normals [][3]float32, bounds geom.Sphere) (*Map, error) {
	if err := c.checkMap("map of offsets", size, size, len(offsets)); err != nil {
		return nil, err
	}
	if err := c.checkMap("map of normals", size, size, len(normals)); err != nil {
		return nil, err
	}

	m := &Map{context: c, kind: byBake}
	unit := frameAround(bounds).unit
	inFrame := make([][3]float32, len(offsets))
	for i, offset := range offsets {
		inFrame[i] = narrow(r3.Scale(1/unit, widen(offset)))
		m.longestOffset = max(m.longestOffset, math.Sqrt(r3.Norm2(widen(offset))))
	}

	m.offsets = newVectorTexture(size, inFrame)
	m.normals = newVectorTexture(size, normals)
	return c.uploaded(m)
}

// newTexture leaves the texture bound.
func newTexture(filter int32) (texture uint32) {
	gl.GenTextures(1, &texture)
	bindTexture(0, gl.TEXTURE_2D, texture)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter)
	return texture
}

func newVectorTexture(size int, vectors [][3]float32) uint32 {
	texture := newTexture(gl.LINEAR)
	gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGB32F, int32(size), int32(size), 0, gl.RGB, gl.FLOAT, pointer(vectors))
	return texture
}

func (c *Context) uploaded(m *Map) (*Map, error) {
	if err := c.failed("uploading the displacement map"); err != nil {
		m.Delete()
		return nil, err
	}
	return m, nil
}

// Delete frees the map's GL objects.
func (m *Map) Delete() {
	if m.context.enter() != nil {
		return
	}
	gl.DeleteTextures(1, &m.heights)
	gl.DeleteTextures(1, &m.offsets)
	gl.DeleteTextures(1, &m.normals)
}
