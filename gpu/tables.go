package gpu

import (
	"fmt"

	"github.com/go-gl/gl/v4.1-core/gl"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// table is per-primitive data that shaders look up: a buffer texture.
type table struct{ buffer, texture uint32 }

func newTable[Texel texel | uint8](c *Context, format uint32, texels []Texel) (table, error) {
	if len(texels) > c.maxBufferTexels {
		return table{}, fmt.Errorf("the model needs a table of %d entries, and %s allows %d",
			len(texels), c.driver.Renderer, c.maxBufferTexels)
	}
	t := table{buffer: newBuffer(gl.TEXTURE_BUFFER, texels)}
	gl.GenTextures(1, &t.texture)
	t.bind(0)
	gl.TexBuffer(gl.TEXTURE_BUFFER, format, t.buffer)
	return t, nil
}

func (t table) made() bool { return t.texture != 0 }

func (t table) bind(unit uint32) { bindTexture(unit, gl.TEXTURE_BUFFER, t.texture) }

func (t table) delete() {
	gl.DeleteTextures(1, &t.texture)
	gl.DeleteBuffers(1, &t.buffer)
}

// bindTables binds the per-primitive data that a variant reads, making it the first time.
func (c *Context) bindTables(g *Geometry, v variant) error {
	if v.rule == ByError && !g.densities[v.technique].made() {
		var texels []texel
		texels, g.inStrips = g.densityTexels(v.technique)
		densities, err := newTable(c, gl.RGBA32F, texels)
		if err != nil {
			return err
		}
		g.densities[v.technique] = densities
	}
	if v.dominant && g.input == patchInput && !g.borders[v.smooth].made() {
		borders, err := newTable(c, gl.RGBA32F, newBorderTable(g.surface, g.seams(), v.smooth))
		if err != nil {
			return err
		}
		g.borders[v.smooth] = borders
	}

	g.densities[v.technique].bind(densitiesUnit)
	g.borders[v.smooth].bind(bordersUnit)
	g.edgeFlags.bind(edgeFlagsUnit)
	return nil
}

type texel [4]float32

func vectorTexel(v r3.Vec) texel { return texel{float32(v.X), float32(v.Y), float32(v.Z)} }

func uvsTexel(first, second r2.Vec) texel {
	return texel{float32(first.X), float32(first.Y), float32(second.X), float32(second.Y)}
}
