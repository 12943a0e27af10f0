package gpu

import (
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// capturedVertex is the varyings of a capture, interleaved.
type capturedVertex struct {
	position, normal [3]float32
	uv, domain       [2]float32
	primitive        uint32
}

// varyings are what the variant captures under transform feedback.
func (v variant) varyings() []string {
	names := []string{"Point.position", "Point.normal", "Point.uv", "Point.domain", "Point.primitive"}
	if v.forReplay {
		names = append(names, "Point.level")
	}
	if v.forReplay && v.smooth {
		names = append(names, "Point.winding")
	}
	return names
}

const (
	captureTriangles = 1 << 16 // The most triangles that are read back at a time.
	captureBytes     = 3 * captureTriangles * int(unsafe.Sizeof(replayedVertex{}))
	leastRangeBytes  = 4 // The smallest buffer range that GL will bind.
)

// feedback is the transform feedback that counts and captures triangles.
type feedback struct {
	buffer, counter uint32
	recording       bool
	chunk           []capturedVertex // what the buffer is read into
}

// count has the driver count the triangles that draw makes. It does not wait for them.
func (f *feedback) count(draw func()) {
	if f.counter == 0 {
		gl.GenQueries(1, &f.counter)
	}
	gl.BeginQuery(gl.PRIMITIVES_GENERATED, f.counter)
	draw()
	gl.EndQuery(gl.PRIMITIVES_GENERATED)
}

// counted waits for the last count.
func (f *feedback) counted() int {
	var triangles uint32
	gl.GetQueryObjectuiv(f.counter, gl.QUERY_RESULT, &triangles)
	return int(triangles)
}

// bind readies the buffer for countWithFeedback. While recording, it has room for captureTriangles.
func (f *feedback) bind() {
	if f.buffer == 0 {
		gl.GenBuffers(1, &f.buffer)
		gl.BindBuffer(gl.TRANSFORM_FEEDBACK_BUFFER, f.buffer)
		gl.BufferData(gl.TRANSFORM_FEEDBACK_BUFFER, captureBytes, nil, gl.STREAM_READ)
	}
	capacity := leastRangeBytes
	if f.recording {
		capacity = captureBytes
	}
	gl.BindBufferRange(gl.TRANSFORM_FEEDBACK_BUFFER, 0, f.buffer, 0, capacity)
}

func (f *feedback) countWithFeedback(draw func()) {
	f.count(func() {
		gl.BeginTransformFeedback(gl.TRIANGLES)
		draw()
		gl.EndTransformFeedback()
	})
}
