package gpu

import (
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// capturedVertex is capturedVaryings, interleaved.
type capturedVertex struct {
	position, normal [3]float32
	uv, domain       [2]float32
	primitive        uint32
}

var capturedVaryings = []string{
	"Point.position\x00",
	"Point.normal\x00",
	"Point.uv\x00",
	"Point.domain\x00",
	"Point.primitive\x00",
}

const (
	captureTriangles = 1 << 16 // read back at a time
	captureBytes     = 3 * captureTriangles * int(unsafe.Sizeof(capturedVertex{}))
	leastRangeBytes  = 4 // that GL will bind
)

// feedback is the transform feedback that counts and captures triangles.
type feedback struct {
	buffer, counter uint32
	recording       bool
	chunk           []capturedVertex // what the buffer is read into
}

// query returns how many triangles the driver says that draw makes.
func (f *feedback) query(draw func()) int {
	if f.counter == 0 {
		gl.GenQueries(1, &f.counter)
	}
	gl.BeginQuery(gl.PRIMITIVES_GENERATED, f.counter)
	draw()
	gl.EndQuery(gl.PRIMITIVES_GENERATED)

	var triangles uint32
	gl.GetQueryObjectuiv(f.counter, gl.QUERY_RESULT, &triangles)
	return int(triangles)
}

// count is query with feedback on. While recording, it keeps up to captureTriangles.
func (f *feedback) count(draw func()) int {
	if f.buffer == 0 {
		gl.GenBuffers(1, &f.buffer)
		gl.BindBuffer(gl.TRANSFORM_FEEDBACK_BUFFER, f.buffer)
		gl.BufferData(gl.TRANSFORM_FEEDBACK_BUFFER, captureBytes, nil, gl.STREAM_READ)
	}
	room := leastRangeBytes
	if f.recording {
		room = captureBytes
	}
	gl.BindBufferRange(gl.TRANSFORM_FEEDBACK_BUFFER, 0, f.buffer, 0, room)
	return f.query(func() {
		gl.BeginTransformFeedback(gl.TRIANGLES)
		draw()
		gl.EndTransformFeedback()
	})
}
