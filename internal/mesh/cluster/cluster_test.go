package cluster

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestAClusteredMeshIsSmallAndKeepsTheShape(t *testing.T) {
	fine := shapes.Globe(120, shapes.Round(1))
	coarse := Vertices(fine, geom.Sphere{Radius: 1}, 72)
	var area float64
	for i := range coarse.Triangles() {
		area += r3.Norm(r3.Triangle(coarse.Corners(i)).Normal()) / 2
	}
	if coarse.Triangles() > fine.Triangles()/3 || math.Abs(area/(4*math.Pi)-1) > 0.05 {
		t.Errorf("%d of %d triangles have an area of %g", coarse.Triangles(), fine.Triangles(), area)
	}
}
