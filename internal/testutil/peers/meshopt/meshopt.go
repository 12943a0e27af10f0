//go:build peers

// Package meshopt calls the system's meshoptimizer, only to test and benchmark against it.
package meshopt

// #cgo LDFLAGS: -lmeshoptimizer
// #include <meshoptimizer.h>
import "C"

const positionStride = 3 * C.sizeof_float

// TessellationIndices is meshopt_generateTessellationIndexBuffer.
func TessellationIndices(indices []uint32, positions [][3]float32) []uint32 {
	const patchIndices = 12 // for each triangle
	patches := make([]uint32, len(indices)/3*patchIndices)
	C.meshopt_generateTessellationIndexBuffer(
		(*C.uint)(&patches[0]),
		(*C.uint)(&indices[0]), C.size_t(len(indices)),
		(*C.float)(&positions[0][0]), C.size_t(len(positions)), positionStride)
	return patches
}

// Simplify is meshopt_simplify, with no limit on the error.
func Simplify(indices []uint32, positions [][3]float32, triangles int) []uint32 {
	const anyError = 1
	kept := make([]uint32, len(indices))
	count := C.meshopt_simplify(
		(*C.uint)(&kept[0]),
		(*C.uint)(&indices[0]), C.size_t(len(indices)),
		(*C.float)(&positions[0][0]), C.size_t(len(positions)), positionStride,
		C.size_t(3*triangles), anyError, 0, nil)
	return kept[:count]
}
