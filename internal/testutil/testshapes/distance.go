package testshapes

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// DistanceToMesh tries every triangle: its three edges, and its plane if the point lies over it.
func DistanceToMesh(mesh *geom.Mesh, p r3.Vec) float64 {
	nearest := math.Inf(1)
	for t := range mesh.Triangles() {
		c := mesh.Corners(t)
		normal := r3.Triangle(c).Normal()
		over := r3.Norm(normal) > 1e-9*r3.Norm2(r3.Sub(c[1], c[0]))
		for e := range 3 {
			edge, offset := r3.Sub(c[(e+1)%3], c[e]), r3.Sub(p, c[e])
			over = over && r3.Dot(normal, r3.Cross(edge, offset)) > 0
			if edge != (r3.Vec{}) {
				along := min(max(r3.Dot(offset, edge)/r3.Norm2(edge), 0), 1)
				nearest = min(nearest, Distance(offset, r3.Scale(along, edge)))
			}
		}
		if over {
			nearest = min(nearest, math.Abs(r3.Dot(r3.Sub(p, c[0]), r3.Unit(normal))))
		}
	}
	return nearest
}
