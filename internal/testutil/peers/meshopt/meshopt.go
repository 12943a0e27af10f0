//go:build peers

// Package meshopt calls the system's meshoptimizer, only to benchmark against it.
package meshopt

// #cgo LDFLAGS: -lmeshoptimizer
// #include <meshoptimizer.h>
import "C"

// TessellationIndices is meshopt_generateTessellationIndexBuffer.
func TessellationIndices(indices []uint32, positions [][3]float32) []uint32 {
	const patchIndices = 12 // for each triangle
	const positionStride = 3 * C.sizeof_float
	patches := make([]uint32, len(indices)/3*patchIndices)
	C.meshopt_generateTessellationIndexBuffer(
		(*C.uint)(&patches[0]),
		(*C.uint)(&indices[0]), C.size_t(len(indices)),
		(*C.float)(&positions[0][0]), C.size_t(len(positions)), positionStride)
	return patches
}
