package lab

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// projection is a way to flatten a model along one of its axes.
type projection struct {
	axis    string
	flatten func(r3.Vec) r2.Vec
}

var projections = [3]projection{
	{axis: "X", flatten: func(p r3.Vec) r2.Vec { return r2.Vec{X: p.Z, Y: p.Y} }},
	{axis: "Y", flatten: func(p r3.Vec) r2.Vec { return r2.Vec{X: p.X, Y: p.Z} }},
	{axis: "Z", flatten: func(p r3.Vec) r2.Vec { return r2.Vec{X: p.X, Y: p.Y} }},
}

func thinnestProjection(box r3.Box) projection {
	size := box.Size()
	sizes := []float64{size.X, size.Y, size.Z}
	return projections[slices.Index(sizes, slices.Min(sizes))]
}

// withUVs gives a mesh that has none a planar projection along its thinnest axis, which has no
// seams and is right for terrain.
func withUVs(mesh *geom.Mesh) *geom.Mesh {
	if mesh.UVs != nil {
		return mesh
	}
	box := geom.Bounds(mesh.Positions)
	flatten := thinnestProjection(box).flatten
	size := flatten(box.Size())

	mapped := *mesh
	mapped.UVs = make([]r2.Vec, len(mesh.Positions))
	for i, p := range mesh.Positions {
		mapped.UVs[i] = r2.Scale(1/max(size.X, size.Y), flatten(r3.Sub(p, box.Min)))
	}
	return &mapped
}
