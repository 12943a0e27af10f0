package fit

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestTrianglesArePairedButNotAcrossHardEdges(t *testing.T) {
	const quads = 6 * 3 * 3
	if got := len(PairTriangles(shapes.Globe(3, shapes.Round(1)), nil)); got != quads {
		t.Errorf("a globe of %d quads has %d faces", quads, got)
	}
	hard := shapes.Octahedron(shapes.Random(1), 0.2)
	if got := len(PairTriangles(hard, nil)); got != hard.Triangles() {
		t.Errorf("%d hard-edged triangles make %d faces", hard.Triangles(), got)
	}
}

func TestPatchesAreNearClosedSmoothAndFaceOut(t *testing.T) {
	longtest.Skip(t)
	base := shapes.Globe(2, shapes.Round(1))
	slices.Reverse(base.Indices[:3]) // This one can then have no partner, so there are two triangular patches.
	r := request(base, ball())
	r.Level = 0
	patches := must.Get(Patches(t.Context(), r, PairTriangles(base, nil))).Patches

	const steps, allowed = 8, 0.005
	leastCosine := math.Cos(2 * math.Pi / 180)
	seams := geom.PatchSeams(patches)
	if seams.Collapsed == nil {
		t.Error("no patch is a triangle")
	}
	for _, sides := range seams.Edges {
		if len(sides) != 2 {
			t.Fatalf("an edge has the sides %v", sides)
		}
		for step := range steps + 1 {
			var normals [2]r3.Vec
			for k, side := range sides {
				along := float64(step) / steps
				if side.Reversed {
					along = 1 - along
				}
				at := [4]r2.Vec{{Y: along}, {X: along}, {X: 1, Y: along}, {X: along, Y: 1}}[side.Edge]
				normals[k] = patches[side.Primitive].Normal(at.X, at.Y)
			}
			if cosine := r3.Dot(normals[0], normals[1]); cosine < leastCosine {
				t.Errorf("the normals of %v have a cosine of %g at step %d", sides, cosine, step)
			}
		}
	}
	for p := range patches {
		for i := range (steps + 1) * (steps + 1) {
			u, v := float64(i%(steps+1))/steps, float64(i/(steps+1))/steps
			point := shapes.Bernstein(&patches[p], u, v)
			if math.Abs(r3.Norm(point)-1) > allowed || r3.Dot(patches[p].Normal(u, v), point) < 0.99 {
				t.Fatalf("patch %d at (%g, %g) has the radius %g, or faces away", p, u, v, r3.Norm(point))
			}
		}
	}
}
