package fit

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/bvh"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

var techniques = []geom.Technique{geom.Flat, geom.Phong, geom.PN, geom.PNAEN}

func request(base, detailed *geom.Mesh) Request {
	return Request{Base: base, Detailed: detailed, Tree: bvh.NewTree(detailed), Level: 4, Progress: func(int, int) {}}
}

func ball() *geom.Mesh { return shapes.Globe(24, shapes.Round(1)) }

// offTheBall is the largest distance from the unit sphere of a mesh's limit surface, by the tests' own formulas.
func offTheBall(mesh *geom.Mesh, technique geom.Technique) (largest float64) {
	const steps = 12
	for t := range mesh.Triangles() {
		for i := 0.0; i <= steps; i++ {
			for j := 0.0; i+j <= steps; j++ {
				largest = max(largest, math.Abs(r3.Norm(shapes.Curved(mesh, technique, t, i/steps, j/steps))-1))
			}
		}
	}
	return largest
}

func TestTheFitCurvesTrianglesAsTheyAreDrawn(t *testing.T) {
	mesh := shapes.Octahedron(shapes.Random(1), 0.3)
	for _, technique := range techniques {
		d := newMeshNet(mesh, technique, trianglePattern(technique, 3)).draw()
		for triangle := range mesh.Triangles() {
			for i, at := range d.net.pattern.vertices {
				want := shapes.Curved(mesh, technique, triangle, at.X, at.Y)
				if got := d.verticesOf(triangle)[i]; shapes.Distance(got, want) > 1e-9 {
					t.Fatalf("%v, triangle %d at %v: got %v, want %v", technique, triangle, at, got, want)
				}
			}
		}
	}
}

func TestAFitComesNearerAndNothingFolds(t *testing.T) {
	longtest.Skip(t)
	base := shapes.Globe(3, shapes.Round(0.9))
	for _, technique := range techniques {
		r := request(base, ball())
		r.Level = 0
		fitted := must.Get(Mesh(t.Context(), r, technique, 0))
		// The best that a base with its vertices on the truth can do is the mark to beat.
		got, mark := offTheBall(fitted, technique), offTheBall(shapes.Globe(3, shapes.Round(1)), technique)
		if got > mark || fitted.Triangles() != base.Triangles() || shapes.OpenEdges(fitted) > 0 {
			t.Errorf("%v: %d triangles are off by %g, against %g", technique, fitted.Triangles(), got, mark)
		}
		for triangle := range fitted.Triangles() {
			if corners := r3.Triangle(fitted.Corners(triangle)); r3.Dot(corners.Normal(), corners.Centroid()) <= 0 {
				t.Errorf("%v: triangle %d faces in", technique, triangle)
			}
		}
	}
}

func TestSplittingKeepsSeamsHardEdgesAndParts(t *testing.T) {
	const most = 40
	base := shapes.Octahedron(shapes.Random(2), 0.1)
	for triangle := range base.Triangles() {
		base.Parts = append(base.Parts, geom.Part{})
		for k := range 3 {
			base.UVs[3*triangle+k].X += float64(triangle) // So each island tells its triangle.
		}
	}
	fitted := must.Get(Mesh(t.Context(), request(base, ball()), geom.PNAEN, most))
	if count := fitted.Triangles(); count > most || count < most-2 || len(fitted.Parts) != count {
		t.Fatalf("there are %d triangles and %d parts", count, len(fitted.Parts))
	}
	if shapes.OpenEdges(fitted) > 0 || !HasHardEdges(fitted) {
		t.Error("an edge has opened, or the hard ones are lost")
	}
	for corners := range slices.Chunk(fitted.Indices, 3) {
		island := func(k int) int { return int(fitted.UVs[corners[k]].X) }
		if island(0) != island(1) || island(0) != island(2) {
			t.Errorf("a triangle spans the islands %d, %d and %d", island(0), island(1), island(2))
		}
	}
}

func TestEdgesThatWouldCrackAreLeftAlone(t *testing.T) {
	base := shapes.Octahedron(shapes.Random(3), 0.1)
	fitted := must.Get(Mesh(t.Context(), request(base, ball()), geom.PN, 40))
	if !slices.Equal(fitted.Positions, base.Positions) || !slices.Equal(fitted.Normals, base.Normals) {
		t.Error("pn moved a hard edge")
	}
}

func TestABorderMovesToTheTruthsAndTheTextureStays(t *testing.T) {
	base, hill := shapes.Grid(4), shapes.Grid(24)
	for i, p := range hill.Positions {
		hill.Positions[i] = r3.Vec{X: 1.05 * p.X, Y: p.Y, Z: 0.3 * math.Exp(-8*(p.X-0.2)*(p.X-0.2))}
	}
	fitted := must.Get(Mesh(t.Context(), request(base, hill), geom.Flat, 0))
	if width := geom.Bounds(fitted.Positions).Size().X; math.Abs(width-2.1) > 0.04 {
		t.Errorf("it is %g wide, want 2.1", width)
	}
	var slid, slipped float64
	for i, p := range fitted.Positions {
		if was := base.Positions[i]; max(math.Abs(was.X), math.Abs(was.Y)) < 1 {
			slid += math.Abs(p.X - was.X)
			slipped += math.Abs(p.X - (2*fitted.UVs[i].X - 1))
		}
	}
	if slid < 0.1 || slipped > slid/2 {
		t.Errorf("the inner vertices slid by %g in all, and their texture by %g", slid, slipped)
	}
}

func TestAFitDoesNotDependOnTheCores(t *testing.T) {
	longtest.Skip(t)
	r := request(shapes.Globe(3, shapes.Round(1)), shapes.Globe(16, shapes.Rippled))
	want := must.Get(Mesh(t.Context(), r, geom.PN, 120))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if got := must.Get(Mesh(t.Context(), r, geom.PN, 120)); !reflect.DeepEqual(got, want) {
		t.Error("one core gives another mesh")
	}
}

func TestAFitCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	r := request(shapes.Globe(2, shapes.Round(1)), ball())
	r.Progress = func(int, int) { cancel() }
	_, ofMesh := Mesh(ctx, r, geom.PN, 0)
	_, ofPatches := Patches(ctx, r, PairTriangles(r.Base, nil))
	if !errors.Is(ofMesh, context.Canceled) || !errors.Is(ofPatches, context.Canceled) {
		t.Errorf("got %v and %v", ofMesh, ofPatches)
	}
}
