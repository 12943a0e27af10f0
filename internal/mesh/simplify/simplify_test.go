package simplify

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func reduce(mesh *geom.Mesh, triangles int) *geom.Mesh {
	return must.Get(Reduce(context.Background(), mesh, triangles, func(int, int) {}))
}

// ball has its patches' UVs, and so twelve seams, unless it is bare. Its poles have triangles with no area.
func ball(level int, bare bool) *geom.Mesh {
	grid, _, _ := (&geom.Surface{Patches: shapes.Ball()}).Tessellate(geom.Direct, level)
	for i, p := range grid.Positions {
		grid.Normals[i] = r3.Unit(p)
	}
	if bare {
		grid.UVs = nil
	}
	return &grid.Mesh
}

func checkClosedAndOutward(t *testing.T, mesh *geom.Mesh) {
	t.Helper()
	seams := geom.MeshSeams(mesh)
	for _, sides := range seams.Edges {
		if len(sides) != 2 || !sides[1].Reversed {
			t.Fatalf("an edge has the sides %v", sides)
		}
	}
	for triangle := range mesh.Triangles() {
		if c := r3.Triangle(mesh.Corners(triangle)); r3.Dot(c.Normal(), c.Centroid()) <= 0 {
			t.Fatalf("%v faces in", c)
		}
	}
}

func TestABallStaysClosedAndRound(t *testing.T) {
	for _, triangles := range []int{2000, 301, 40, 4} {
		got := reduce(ball(20, true), triangles)
		checkClosedAndOutward(t, got)
		if got.Triangles() > triangles || got.Triangles() < triangles-2 || len(got.Positions) != got.Triangles()/2+2 {
			t.Errorf("asked for %d, got %d over %d vertices", triangles, got.Triangles(), len(got.Positions))
		}
		for _, p := range got.Positions {
			if math.Abs(r3.Norm(p)-1) > 8/float64(triangles) {
				t.Fatalf("with %d triangles, %v is off the sphere", triangles, p)
			}
		}
	}
}

func TestSeamsStay(t *testing.T) {
	got := reduce(ball(12, false), 300)
	checkClosedAndOutward(t, got)
	octant := func(p r3.Vec) [3]bool { return [3]bool{p.X > 0, p.Y > 0, p.Z > 0} }
	for triangle := range got.Triangles() {
		c := r3.Triangle(got.Corners(triangle))
		for _, p := range c {
			if octant(geom.Lerp(p, c.Centroid(), 1e-6)) != octant(c.Centroid()) {
				t.Fatalf("%v crosses a seam", c)
			}
		}
	}
}

func TestASheetKeepsItsCornersAndItsUVs(t *testing.T) {
	got := reduce(shapes.Grid(12), 2)
	if got.Triangles() != 2 {
		t.Fatalf("it has %d triangles", got.Triangles())
	}
	for i, p := range got.Positions {
		if math.Abs(p.X) != 1 || math.Abs(p.Y) != 1 || got.UVs[i] != (r2.Vec{X: (p.X + 1) / 2, Y: (p.Y + 1) / 2}) {
			t.Errorf("%v has the UV %v", p, got.UVs[i])
		}
	}
}

func TestACubeKeepsItsHardEdges(t *testing.T) {
	cube := &geom.Mesh{}
	for side := range 6 {
		sheet, sign := shapes.Grid(4), float64(1-side%2*2)
		turn := func(v r3.Vec) r3.Vec {
			v = r3.Vec{X: v.X, Y: sign * v.Y, Z: sign * v.Z}
			for range side / 2 {
				v = r3.Vec{X: v.Y, Y: v.Z, Z: v.X}
			}
			return v
		}
		for _, index := range sheet.Indices {
			cube.Indices = append(cube.Indices, uint32(len(cube.Positions)))
			cube.Positions = append(cube.Positions, turn(r3.Add(sheet.Positions[index], r3.Vec{Z: 1})))
			cube.Normals = append(cube.Normals, turn(r3.Vec{Z: 1}))
		}
	}

	got := reduce(cube, 4)
	checkClosedAndOutward(t, got)
	offAxis := func(normal r3.Vec) bool { return math.Abs(normal.X+normal.Y+normal.Z) != 1 }
	if got.Triangles() != 12 || len(got.Positions) != 24 || slices.ContainsFunc(got.Normals, offAxis) {
		t.Errorf("got %d triangles with the normals %v", got.Triangles(), got.Normals)
	}
}

func TestAFlatShadedMeshIsNotLocked(t *testing.T) {
	smooth, faceted := reduce(ball(16, true), 3000), &geom.Mesh{}
	for corner, vertex := range smooth.Indices {
		faceted.Indices = append(faceted.Indices, uint32(corner))
		faceted.Positions = append(faceted.Positions, smooth.Positions[vertex])
		faceted.Normals = append(faceted.Normals, r3.Unit(r3.Triangle(smooth.Corners(corner/3)).Normal()))
	}
	if got := reduce(faceted, 100); got.Triangles() > 100 {
		t.Errorf("it stops at %d triangles", got.Triangles())
	}
}

// Random triangles over a few positions have every oddity.
func TestSoupEndsAndGetsNoWorse(t *testing.T) {
	crowded := func(mesh *geom.Mesh) (most int) {
		for _, sides := range geom.MeshSeams(mesh).Edges {
			most = max(most, len(sides), 2)
		}
		return most
	}
	random := shapes.Random(1)
	for range 500 {
		soup := shapes.Grid(3)
		for range random.IntN(12) {
			soup.Indices[random.IntN(len(soup.Indices))] = random.Uint32N(uint32(len(soup.Positions)))
		}
		if got := reduce(soup, 4); got.Triangles() == 0 || crowded(got) > crowded(soup) {
			t.Fatalf("%v became %v", soup.Indices, got.Indices)
		}
	}
}
