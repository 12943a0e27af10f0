// Package farthest lets tests hold points against patches.
package farthest

import (
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/compare"
	"tesslab/geom"
)

// From returns the greatest distance of any of the points from the patches.
func From(patches []geom.Patch, points ...r3.Vec) float64 {
	dots := &geom.Tessellation{Mesh: geom.Mesh{Positions: points}}
	for i := range uint32(len(points)) {
		dots.Indices = append(dots.Indices, i, i, i)
	}
	return compare.NewSurface(patches).Error(dots, nil, geom.View{}).Max
}
