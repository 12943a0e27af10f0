package basemesh

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func ball() *geom.Surface {
	return &geom.Surface{Patches: shapes.Shuffled(shapes.Random(1), shapes.Ball())}
}

func pointAt(surface *geom.Surface, at geom.Source) r3.Vec {
	return shapes.Bernstein(&surface.Patches[at.Primitive], float64(at.U), float64(at.V))
}

func TestCutIsClosedAndSmoothWithOneTriangleAtEachPole(t *testing.T) {
	for quads := 1; quads <= 4; quads++ {
		mesh := &must.Get(Cut(ball(), quads)).Mesh
		if want := 8 * (2*quads*quads - quads); mesh.Triangles() != want || shapes.OpenEdges(mesh) != 0 {
			t.Errorf("%d triangles with %d open edges, want %d", mesh.Triangles(), shapes.OpenEdges(mesh), want)
		}
		for i, first := range geom.PositionIDs(mesh.Positions) {
			if math.Abs(r3.Dot(mesh.Normals[i], mesh.Normals[first])) < 1-1e-15 {
				t.Fatalf("the normals at %v differ", mesh.Positions[i])
			}
		}
	}
}

func TestNeighboursThatFaceOppositeWaysKeepTheirOwnSides(t *testing.T) {
	mesh := &must.Get(Cut(ball(), 2)).Mesh // some of the shuffled patches face in
	for corner, vertex := range mesh.Indices {
		face := r3.Triangle(mesh.Corners(corner / 3)).Normal()
		if r3.Dot(mesh.Normals[vertex], face) <= 0 {
			t.Fatalf("the normal at %v points against triangle %d", mesh.Positions[vertex], corner/3)
		}
	}
}

func TestLocateFindsEachCornerOnItsPatch(t *testing.T) {
	surface := ball()
	base := must.Get(Cut(surface, 3))
	for triangle := range base.Mesh.Triangles() {
		for k, corner := range [3]geom.Source{{}, {U: 1}, {V: 1}} {
			corner.Primitive = uint32(triangle)
			got, want := pointAt(surface, base.Locate(corner)), base.Mesh.Corners(triangle)[k]
			if shapes.Distance(got, want) > 1e-6 {
				t.Fatalf("%+v is located at %v, want %v", corner, got, want)
			}
		}
	}
}

func bilinear(atlas *Atlas, uv r2.Vec) (sum r3.Vec) {
	x, y := uv.X*float64(atlas.Size)-0.5, uv.Y*float64(atlas.Size)-0.5
	for corner := range 4 {
		column, row := int(x)+corner%2, int(y)+corner/2
		weight := (1 - math.Abs(x-float64(column))) * (1 - math.Abs(y-float64(row)))
		offset := atlas.Offsets[row*atlas.Size+column]
		sum = r3.Add(sum, r3.Scale(weight, r3.Vec{X: float64(offset[0]), Y: float64(offset[1]), Z: float64(offset[2])}))
	}
	return sum
}

func TestBakedOffsetsReachThePatches(t *testing.T) {
	surface, random := ball(), shapes.Random(2)
	base := must.Get(Cut(surface, 2))
	for _, technique := range []geom.Technique{geom.Flat, geom.PN} {
		mesh, atlas, err := base.Bake(technique)
		must.Do(err)
		for range 500 {
			triangle := random.IntN(mesh.Triangles())
			u := random.Float64()
			v := (1 - u) * random.Float64()
			uvs := mesh.UVs[3*triangle:]
			uv := r2.Add(r2.Scale(1-u-v, uvs[0]), r2.Add(r2.Scale(u, uvs[1]), r2.Scale(v, uvs[2])))
			got := r3.Add(shapes.Curved(mesh, technique, triangle, u, v), bilinear(atlas, uv))
			source := geom.Source{Primitive: uint32(triangle), U: float32(u), V: float32(v)}
			want := pointAt(surface, base.Locate(source))
			if shapes.Distance(got, want) > 2e-3 {
				t.Fatalf("technique %d reaches %v, want %v", technique, got, want)
			}
		}
	}
}

func TestTooManyTrianglesToBake(t *testing.T) {
	huge := &Base{Mesh: geom.Mesh{Indices: make([]uint32, 3_000_000)}, quads: 1}
	if _, _, err := huge.Bake(geom.Flat); err == nil || !strings.Contains(err.Error(), "lower base=") {
		t.Errorf("got %v", err)
	}
}
