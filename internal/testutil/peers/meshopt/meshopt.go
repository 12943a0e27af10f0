//go:build peers

// Package meshopt calls the system's meshoptimizer, only to benchmark against it.
package meshopt

// #cgo LDFLAGS: -lmeshoptimizer
// #include <meshoptimizer.h>
import "C"

// TessellationIndices is meshopt_generateTessellationIndexBuffer.
func TessellationIndices(indices []uint32, positions [][3]float32) []uint32 {
	patches := make([]uint32, 4*len(indices))
	C.meshopt_generateTessellationIndexBuffer((*C.uint)(&patches[0]), (*C.uint)(&indices[0]), C.size_t(len(indices)),
		(*C.float)(&positions[0][0]), C.size_t(len(positions)), 12)
	return patches
}
