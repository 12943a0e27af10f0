package packing

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestValuesMoveByHalfAStepAtMost(t *testing.T) {
	random := shapes.Random(1)
	mesh := shapes.Grid(40)
	for i := range mesh.Positions {
		mesh.Positions[i] = shapes.Vector(random)
		mesh.Normals[i] = r3.Unit(shapes.Vector(random))
	}
	packed := Mesh(mesh)

	halfStep := r3.Norm(geom.Bounds(mesh.Positions).Size()) / (1<<16 - 1) / 2
	var moved, turned, slipped float64
	for i := range mesh.Positions {
		moved = max(moved, shapes.Distance(packed.Positions[i], mesh.Positions[i]))
		turned = max(turned, math.Acos(min(r3.Dot(packed.Normals[i], mesh.Normals[i]), 1))*180/math.Pi)
		slipped = max(slipped, math.Abs(packed.UVs[i].X-mesh.UVs[i].X)*(1<<16-1))
	}
	// Cigolle and others give 0.95° for the worst of a 16-bit octahedral normal.
	if moved > halfStep || moved < halfStep/2 || turned > 0.96 || turned < 0.5 || slipped > 0.501 || slipped == 0 {
		t.Errorf("a point moved %g half steps, a normal %g°, and a UV %g steps", moved/halfStep, turned, slipped)
	}
}

func TestPatchesStayClosedAndKeepTheirOwnNormals(t *testing.T) {
	ball := shapes.Ball()
	packed := Surface(&geom.Surface{Patches: ball, Shading: make([]geom.Shading, len(ball))})
	isClosed := len(geom.PatchSeams(packed.Patches).Edges) == len(geom.PatchSeams(ball).Edges)
	if !isClosed || slices.Equal(packed.Patches, ball) || packed.Shading[0] != (geom.Shading{}) {
		t.Errorf("closed: %t; shading: %v", isClosed, packed.Shading[0])
	}
}
