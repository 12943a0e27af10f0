package gpu

import (
	"github.com/go-gl/gl/v4.1-core/gl"

	"tesslab/geom"
)

// lineBuffers are the vertex array and the buffer of end points that overlay lines are drawn from.
type lineBuffers struct{ array, ends uint32 }

// hiddenOpacity is the opacity of lines behind the surface.
const hiddenOpacity = 0.22

func (c *Context) drawLines(overlays []Lines, f frame, view geom.View, mirrored bool) error {
	if len(overlays) == 0 {
		return nil
	}
	p, err := c.use(variant{input: lineInput})
	if err != nil {
		return err
	}
	setCamera(p, f.view(view), mirrored)
	c.lines.bind()

	gl.DepthMask(false)
	gl.Enable(gl.BLEND)
	gl.BlendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ZERO, gl.ONE)
	for _, lines := range overlays {
		drawOverlay(p, lines, f)
	}
	gl.Disable(gl.BLEND)
	gl.DepthMask(true)
	return nil
}

func drawOverlay(p *program, lines Lines, f frame) {
	ends := make([][3]float32, 0, 2*len(lines.Segments))
	for _, segment := range lines.Segments {
		ends = append(ends, narrow(f.in(segment[0])), narrow(f.in(segment[1])))
	}
	gl.BufferData(gl.ARRAY_BUFFER, sizeOf(ends), pointer(ends), gl.STREAM_DRAW)
	p.setFloat("width", lines.Width)

	const quadCorners = 4
	red, green, blue := channels(lines.Colour)
	paint := func(depthTest uint32, opacity float32) {
		gl.DepthFunc(depthTest)
		gl.Uniform4f(p.location("ink"), red, green, blue, opacity)
		gl.DrawArraysInstanced(gl.TRIANGLE_STRIP, 0, quadCorners, int32(len(lines.Segments)))
	}
	paint(gl.GEQUAL, hiddenOpacity)
	paint(gl.LESS, 1) // last, as surfaces are drawn with this test too
}

func (b *lineBuffers) bind() {
	if b.array == 0 {
		gl.GenVertexArrays(1, &b.array)
		gl.GenBuffers(1, &b.ends)
	}
	gl.BindVertexArray(b.array)
	gl.BindBuffer(gl.ARRAY_BUFFER, b.ends)

	// Both ends of a segment, once for each instance.
	setAttributes(2*3*bytesPerFloat, 3, 3)
	gl.VertexAttribDivisor(0, 1)
	gl.VertexAttribDivisor(1, 1)
}
