package gpu

import (
	"image"

	"github.com/go-gl/gl/v4.1-core/gl"

	"tesslab/internal/canvas"
)

// composer paints a canvas's list.
type composer struct {
	shapes   table
	texels   []texel
	glyphs   glyphAtlas
	pictures map[*image.RGBA]uint32 // The textures of the last list's pictures, which must not have changed.
}

// shapeProgram selects one of the three shader programs that paint canvas shapes. Large fills and pictures have
// simpler programs, so that they do not pay for anti-aliasing and glyphs.
type shapeProgram int

const (
	generalProgram shapeProgram = iota
	fillProgram
	pictureProgram
)

func shapeProgramFor(shape *canvas.Shape) shapeProgram {
	const large = 1 << 14 // pixels
	switch {
	case shape.Kind == canvas.PictureShape:
		return pictureProgram
	case shape.Kind == canvas.RoundedShape && shape.Radius == 0 && shape.Covered.Dx()*shape.Covered.Dy() > large:
		return fillProgram
	}
	return generalProgram
}

// Compose paints a list, as Window.Show does, and reads it back. It is for tesslab's own use.
func (c *Context) Compose(list *canvas.List) (*image.RGBA, error) {
	if err := c.checkMap("picture", list.Size.X, list.Size.Y, list.Size.X*list.Size.Y); err != nil {
		return nil, err
	}
	l := c.newLayer(list.Size)
	defer l.Release(c)
	if err := c.compose(list, false); err != nil {
		return nil, err
	}
	return c.ReadLayer(l)
}

// compose paints into the framebuffer that is bound.
func (c *Context) compose(list *canvas.List, mirrored bool) error {
	gl.Viewport(0, 0, int32(list.Size.X), int32(list.Size.Y))
	red, green, blue := channels(canvas.Background)
	gl.ClearColor(red, green, blue, 1)
	gl.Clear(gl.COLOR_BUFFER_BIT)
	gl.Disable(gl.DEPTH_TEST)
	gl.BlendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ZERO, gl.ONE)
	defer gl.Disable(gl.BLEND)

	m := &c.composer
	m.load(list.Shapes)
	c.bindNoVertices()
	for first, end := 0, 0; first < len(list.Shapes); first = end {
		b := shapeProgramFor(&list.Shapes[first])
		end = first + 1
		for b != pictureProgram && end < len(list.Shapes) && shapeProgramFor(&list.Shapes[end]) == b {
			end++
		}

		p, err := c.use(variant{input: shapesInput, shapeProgram: b})
		if err != nil {
			return err
		}
		p.setBool("mirrored", mirrored)
		gl.Uniform2f(p.location("viewport"), float32(list.Size.X), float32(list.Size.Y))
		gl.Disable(gl.BLEND)
		switch b {
		case generalProgram:
			gl.Enable(gl.BLEND)
		case pictureProgram:
			bindTexture(pictureUnit, gl.TEXTURE_2D, m.textureOf(list.Shapes[first].Picture))
		}
		const verticesPerShape = 6
		gl.DrawArrays(gl.TRIANGLES, int32(verticesPerShape*first), int32(verticesPerShape*(end-first)))
	}
	return c.failed("composing a frame")
}

func (m *composer) textureOf(picture canvas.Picture) uint32 {
	if layer, is := picture.(*Layer); is {
		return layer.texture
	}
	return m.pictures[picture.(*image.RGBA)]
}

// load makes the table "shapes" of layout.glsl, and uploads the glyphs and pictures that are new.
func (m *composer) load(shapes []canvas.Shape) {
	m.loadPictures(shapes)
	m.glyphs.load(shapes)

	corners := func(r image.Rectangle) texel {
		return texel{float32(r.Min.X), float32(r.Min.Y), float32(r.Max.X), float32(r.Max.Y)}
	}
	m.texels = m.texels[:0]
	for i := range shapes {
		shape := &shapes[i]
		red, green, blue := channels(shape.Colour)
		inAtlas := m.glyphs.places[shape.Mask]
		form := texel{float32(shape.Kind), float32(shape.Radius), float32(inAtlas.X), float32(inAtlas.Y)}
		m.texels = append(m.texels, corners(shape.Covered), corners(shape.Area), texel{red, green, blue, 1}, form)
	}

	if !m.shapes.made() {
		gl.GenBuffers(1, &m.shapes.buffer)
		gl.GenTextures(1, &m.shapes.texture)
	}
	gl.BindBuffer(gl.TEXTURE_BUFFER, m.shapes.buffer)
	gl.BufferData(gl.TEXTURE_BUFFER, sizeOf(m.texels), pointer(m.texels), gl.STREAM_DRAW)
	m.shapes.bind(shapesUnit)
	gl.TexBuffer(gl.TEXTURE_BUFFER, gl.RGBA32F, m.shapes.buffer)
}

func (m *composer) loadPictures(shapes []canvas.Shape) {
	last := m.pictures
	m.pictures = map[*image.RGBA]uint32{}
	for i := range shapes {
		picture, is := shapes[i].Picture.(*image.RGBA)
		if !is || m.pictures[picture] != 0 {
			continue
		}
		m.pictures[picture] = last[picture]
		if last[picture] == 0 {
			m.pictures[picture] = newPixelTexture(picture.Rect.Size())
			uploadPixels(picture)
		}
		delete(last, picture)
	}
	for _, texture := range last {
		gl.DeleteTextures(1, &texture)
	}
}

// glyphAtlas packs masks in rows.
type glyphAtlas struct {
	texture uint32
	places  map[*image.Alpha]image.Point
	next    image.Point
	bottom  int // The bottom of the row that is being filled.
}

// atlasSide holds the glyphs of a frame at 8K many times over.
const atlasSide = 2048

// load uploads any new glyphs and leaves the atlas bound. A full atlas starts again with this frame's glyphs.
func (a *glyphAtlas) load(shapes []canvas.Shape) {
	if a.texture == 0 {
		a.texture = newTexture(gl.NEAREST)
		gl.TexImage2D(gl.TEXTURE_2D, 0, gl.R8, atlasSide, atlasSide, 0, gl.RED, gl.UNSIGNED_BYTE, nil)
	}
	bindTexture(glyphsUnit, gl.TEXTURE_2D, a.texture)
	gl.PixelStorei(gl.UNPACK_ALIGNMENT, 1)
	if a.places == nil || !a.add(shapes) {
		*a = glyphAtlas{texture: a.texture, places: map[*image.Alpha]image.Point{}}
		a.add(shapes)
	}
}

func (a *glyphAtlas) add(shapes []canvas.Shape) (fitted bool) {
	for i := range shapes {
		mask := shapes[i].Mask
		if _, known := a.places[mask]; known || mask == nil {
			continue
		}
		size := mask.Rect.Size()
		if a.next.X+size.X > atlasSide {
			a.next = image.Pt(0, a.bottom)
		}
		if a.next.Y+size.Y > atlasSide || size.X > atlasSide {
			return false
		}
		gl.TexSubImage2D(gl.TEXTURE_2D, 0, int32(a.next.X), int32(a.next.Y), int32(size.X), int32(size.Y),
			gl.RED, gl.UNSIGNED_BYTE, pointer(mask.Pix))
		a.places[mask] = a.next
		a.next.X += size.X
		a.bottom = max(a.bottom, a.next.Y+size.Y)
	}
	return true
}
