//go:build peers

// Package opensubdiv calls the system's OpenSubdiv, only to test against it.
package opensubdiv

// #cgo LDFLAGS: -losdCPU
// int limitPoints(double *cage, int vertices, int *sizes, int faces, int *corners, int steps, double *out);
import "C"

import (
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// LimitPoints subdivides a cage so many times, and returns every vertex's place on the limit surface.
func LimitPoints(mesh *geom.Mesh, polygons [][]uint32, steps int) []r3.Vec {
	ids := geom.PositionIDs(mesh.Positions)
	numbers := map[uint32]C.int{}
	var cage []r3.Vec
	var sizes, corners []C.int
	for _, polygon := range polygons {
		sizes = append(sizes, C.int(len(polygon)))
		for _, vertex := range polygon {
			if _, known := numbers[ids[vertex]]; !known {
				numbers[ids[vertex]] = C.int(len(cage))
				cage = append(cage, mesh.Positions[vertex])
			}
			corners = append(corners, numbers[ids[vertex]])
		}
	}

	limit := make([]r3.Vec, len(corners)<<(2*steps)) // a point for every corner is room to spare
	count := C.limitPoints((*C.double)(&cage[0].X), C.int(len(cage)), &sizes[0], C.int(len(sizes)), &corners[0],
		C.int(steps), (*C.double)(&limit[0].X))
	return limit[:count]
}
