package gpu

import (
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// replayedVertex is the attributes of replay.vert.glsl, as transform feedback writes them.
type replayedVertex struct {
	capturedVertex
	level   float32
	winding float32 // only under smooth seams
}

// drawByReplay draws a job's wireframe with no geometry shader. It captures the tessellator's triangles, a chunk at
// a time, and draws them again unindexed, so that each vertex knows which corner it is. They never leave the GPU.
func (c *Context) drawByReplay(job *drawJob) error {
	capturing := job.drawing.variant()
	capturing.feedback = true
	capturing.forReplay = true
	p, err := c.begin(job.drawing, capturing)
	if err != nil {
		return err
	}
	replay, err := c.use(job.variant.replayed())
	if err != nil {
		return err
	}
	job.setUniforms(replay)
	replay.setBool("domainIsTriangle", p.geometry.input == meshInput)
	if job.variant.show == ShowMaterial {
		job.drawing.bindPaint()
	}
	c.bindReplayArray(capturing.smooth)

	startCapturing := func() {
		gl.UseProgram(p.id)
		gl.BindVertexArray(p.geometry.array)
		gl.Enable(gl.RASTERIZER_DISCARD)
	}
	drawChunk := func(triangles int) error {
		gl.UseProgram(replay.id)
		gl.BindVertexArray(c.replayArray)
		gl.Disable(gl.RASTERIZER_DISCARD)
		p.time(func() { gl.DrawArrays(gl.TRIANGLES, 0, int32(3*triangles)) })
		startCapturing()
		return nil
	}

	c.feedback.recording = true
	defer func() { c.feedback.recording = false }()
	defer gl.Disable(gl.RASTERIZER_DISCARD)
	startCapturing()
	return job.run(p, captureTriangles, drawChunk)
}

// replayed is the variant that draws v's triangles once they are captured.
func (v variant) replayed() variant {
	return variant{
		input:     replayInput,
		smooth:    v.smooth,
		normalMap: v.normalMap,
		show:      v.show,
		console:   v.console,
		outline:   true,
	}
}

func (c *Context) bindReplayArray(withWinding bool) {
	if c.replayArray == 0 {
		gl.GenVertexArrays(1, &c.replayArray)
	}
	gl.BindVertexArray(c.replayArray)
	c.feedback.bind()
	gl.BindBuffer(gl.ARRAY_BUFFER, c.feedback.buffer)

	var v replayedVertex
	const primitiveLocation, afterPrimitiveLocation = 4, 5
	stride := int32(unsafe.Offsetof(v.winding))
	if withWinding {
		stride = int32(unsafe.Sizeof(v))
	}
	floatsAfterPrimitive := (stride - int32(unsafe.Offsetof(v.level))) / bytesPerFloat
	setAttributes(stride, 3, 3, 2, 2) // the fields of capturedVertex
	gl.EnableVertexAttribArray(primitiveLocation)
	gl.VertexAttribIPointerWithOffset(primitiveLocation, 1, gl.UNSIGNED_INT, stride, unsafe.Offsetof(v.primitive))
	gl.EnableVertexAttribArray(afterPrimitiveLocation)
	gl.VertexAttribPointerWithOffset(
		afterPrimitiveLocation, floatsAfterPrimitive, gl.FLOAT, false, stride, unsafe.Offsetof(v.level))
}
