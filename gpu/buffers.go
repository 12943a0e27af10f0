package gpu

import (
	"unsafe"

	"github.com/go-gl/gl/v4.1-core/gl"
)

const (
	bytesPerFloat = 4
	bytesPerIndex = 4
	bytesPerPixel = 4
)

func pointer[Element any](data []Element) unsafe.Pointer {
	return unsafe.Pointer(unsafe.SliceData(data))
}

func sizeOf[Element any](data []Element) int {
	var element Element
	return len(data) * int(unsafe.Sizeof(element))
}

// newBuffer leaves the buffer bound to target.
func newBuffer[Element any](target uint32, data []Element) uint32 {
	var buffer uint32
	gl.GenBuffers(1, &buffer)
	gl.BindBuffer(target, buffer)
	gl.BufferData(target, sizeOf(data), pointer(data), gl.STATIC_DRAW)
	return buffer
}

// setAttributes describes the start of each of the bound buffer's elements as float vectors of the given lengths.
func setAttributes(stride int32, lengths ...int32) {
	var offset int32
	for location, length := range lengths {
		gl.EnableVertexAttribArray(uint32(location))
		gl.VertexAttribPointerWithOffset(uint32(location), length, gl.FLOAT, false, stride, uintptr(offset))
		offset += bytesPerFloat * length
	}
}
