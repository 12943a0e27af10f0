package subdivision

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/farthest"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func cube() (*geom.Mesh, [][]uint32) {
	mesh := &geom.Mesh{}
	for i := range 8 {
		corner := r3.Vec{X: float64(i&1*2 - 1), Y: float64(i&2 - 1), Z: float64(i&4/2 - 1)}
		mesh.Positions = append(mesh.Positions, corner)
	}
	// The last face is wound the other way.
	return mesh, [][]uint32{{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 5, 7, 3}}
}

func TestACubesLimit(t *testing.T) {
	cage := must.Get(NewCage(cube()))
	// By the limit stencil, a corner goes to a half, and a face's centre to 68/81.
	limit := cage.Limit()
	for _, want := range []r3.Vec{{X: 0.5, Y: 0.5, Z: 0.5}, {X: 68.0 / 81}} {
		if distance := farthest.From(limit, want); distance > 1e-6 {
			t.Errorf("%v is %g from the limit", want, distance)
		}
	}

	mesh := cage.Mesh()
	if shapes.OpenEdges(mesh) != 0 || mesh.Triangles() < 100_000 {
		t.Errorf("the mesh has %d triangles and %d open edges", mesh.Triangles(), shapes.OpenEdges(mesh))
	}
	for i, p := range mesh.Positions {
		if r3.Dot(mesh.Normals[i], r3.Unit(p)) < 0.99 {
			t.Fatalf("the normal at %v is %v", p, mesh.Normals[i])
		}
	}
}

func TestARegularCageKeepsOnePatchAQuad(t *testing.T) {
	// A tube of 8 by 3 quads. Its section is the B-spline of an octagon, whose knots have this radius.
	const sides, rows = 8, 3
	radius := (2 + math.Cos(2*math.Pi/sides)) / 3
	mesh := &geom.Mesh{}
	var quads [][]uint32
	for i := range uint32(sides * (rows + 1)) {
		sin, cos := math.Sincos(2 * math.Pi * float64(i%sides) / sides)
		mesh.Positions = append(mesh.Positions, r3.Vec{X: cos, Y: sin, Z: float64(i / sides)})
		if next := i/sides*sides + (i+1)%sides; i < sides*rows {
			quads = append(quads, []uint32{i, next, next + sides, i + sides})
		}
	}
	cage := must.Get(NewCage(mesh, quads))
	patches := cage.Patches().Patches
	if len(patches) != len(quads) || len(cage.Limit()) != len(quads) {
		t.Fatalf("%d quads became %d patches, and %d for the limit", len(quads), len(patches), len(cage.Limit()))
	}
	for i, patch := range patches {
		p := patch.Point(0, 0.25)
		if math.Abs(math.Hypot(p.X, p.Y)-radius)+math.Abs(p.Z-float64(i/sides)-0.25) > 1e-14 {
			t.Errorf("patch %d has %v, want a radius of %g", i, p, radius)
		}
	}
}

// Loop and Schaefer's inner control point takes n/(n+5) of a corner of valence n. On a border, n is twice the faces.
func TestABorderPointsValenceFollowsItsFaces(t *testing.T) {
	const middle, innerByFirstCorner = 4, 5
	quads := [][]uint32{{middle, 5, 8, 7}, {middle, 7, 6, 3}, {middle, 3, 0, 1}}
	for faces, want := range map[int]float64{1: 4.0 / 9, 2: 4.0 / 9, 3: 6.0 / 11} { // a corner counts as regular
		mesh := shapes.Grid(2)
		mesh.Positions[middle].Z = 1
		patch := newBicubics(must.Get(NewCage(mesh, quads[:faces])).quads()).patch(0)
		if got := patch[innerByFirstCorner].Z; math.Abs(got-want) > 1e-15 {
			t.Errorf("with %d faces the inner point rises by %g, want %g", faces, got, want)
		}
	}
}

func TestPatchesAreWatertightAndNearTheLimit(t *testing.T) {
	random := shapes.Random(1)
	for range 5 {
		mesh, polygons := shapes.Cage(random)
		cage := must.Get(NewCage(mesh, polygons))
		surface := cage.Patches()
		grid, _, _ := surface.Tessellate(geom.Direct, 3)
		if distance := farthest.From(cage.Limit(), grid.Positions...); distance > 0.002*cage.size {
			t.Errorf("%d patches are %g of the size from the limit", len(surface.Patches), distance/cage.size)
		}

		// Each step doubles the border's edges, and any other open edge is a crack.
		steps := math.Log2(float64(len(surface.Patches))/float64(cage.quads().halfEdges()/4))/2 + 1
		if open := shapes.OpenEdges(&grid.Mesh); open != 3*shapes.OpenEdges(mesh)<<int(steps) {
			t.Errorf("after %g steps, %d open edges became %d", steps, shapes.OpenEdges(mesh), open)
		}
	}
}

func TestUVsFollowTheSurface(t *testing.T) {
	sheet := shapes.Grid(4)
	mesh := must.Get(NewCage(sheet, nil)).Mesh()
	for i, p := range mesh.Positions {
		if uv := mesh.UVs[i]; max(math.Abs(p.X), math.Abs(p.Y)) < 0.4 && math.Hypot(2*uv.X-1-p.X, 2*uv.Y-1-p.Y) > 0.03 {
			t.Fatalf("%v has the UV %v", p, uv)
		}
	}
}

// Random faces over a few points have every oddity.
func TestSoupGivesFinitePatches(t *testing.T) {
	random := shapes.Random(2)
	for range 100 {
		mesh, polygons := cube()
		for range 4 {
			polygons[random.IntN(6)][random.IntN(4)] = random.Uint32N(8)
		}
		cage := must.Get(NewCage(mesh, polygons))
		for _, patch := range append(cage.Limit(), cage.Patches().Patches...) {
			if !(geom.BoundingSphere(patch[:]).Radius < 2) {
				t.Fatalf("%v gives %v", polygons, patch)
			}
		}
	}
}

func TestWhatIsNoCageIsRefused(t *testing.T) {
	mesh, _ := cube()
	tooMany := make([][]uint32, maxCorners/3+1)
	for i := range tooMany {
		tooMany[i] = []uint32{0, 1, 2}
	}
	for want, polygons := range map[string][][]uint32{"no face": {{0, 1, 1}}, "may have": tooMany} {
		if _, err := NewCage(mesh, polygons); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
