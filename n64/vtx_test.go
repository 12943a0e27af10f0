package n64

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestNormalsAndUVsAreShadesRounded(t *testing.T) {
	mesh := shapes.Octahedron(shapes.Random(13), 0.4).Surface(geom.PNAEN)
	mesh.Shading[0].Normals = [4]r3.Vec{{Z: 1}, {Z: -1}, {Z: 1}, {Z: -1}} // these cancel half way
	for k := range 4 {
		mesh.Shading[1].UVs[k] = r2.Add(r2.Scale(40, mesh.Shading[1].UVs[k]), r2.Vec{X: 1000, Y: -77})
	}
	for _, surface := range []*geom.Surface{{Patches: shapes.Ball()}, mesh} {
		r := must.Get(builtin("direct").Tessellate(surface, 0))
		if r.Warnings != nil {
			t.Errorf("warnings: %q", r.Warnings)
		}
		for k, s := range r.Tessellation.Sources {
			normal, uv := surface.Shade(int(s.Primitive), float64(s.U), float64(s.V))
			checkNormal(t, r, k, normal)
			checkUV(t, r, k, uv)
		}
	}
}

// roundsAway reports whether a difference is no more than rounding makes. A NaN is more.
func roundsAway(difference float64) bool { return math.Abs(difference) < 0.501 }

func checkNormal(t *testing.T, r *Result, vertex int, want r3.Vec) {
	packed := r.Vertices[vertex].Normal
	for axis, component := range axesOf(want) {
		if !roundsAway(float64(packed[axis]) - 127*component) {
			t.Fatalf("vertex %d has the packed normal %v, want %v", vertex, packed, want)
		}
	}
	if got := r.Tessellation.Normals[vertex]; !(shapes.Distance(got, want) < 0.008) {
		t.Fatalf("vertex %d has the normal %v, want %v", vertex, got, want)
	}
}

func checkUV(t *testing.T, r *Result, vertex int, want r2.Vec) {
	const repeat = 1024
	texture := r.Vertices[vertex].Texture
	for axis, repeats := range [2]float64{want.X, 1 - want.Y} {
		if !roundsAway(math.Remainder(float64(texture[axis])-repeat*repeats, repeat)) {
			t.Fatalf("vertex %d has the texture coordinates %v, want the UV %v", vertex, texture, want)
		}
	}
	if got := r.Tessellation.UVs[vertex]; !(r2.Norm(r2.Sub(got, want)) < 0.001) {
		t.Fatalf("vertex %d has the UV %v, want %v", vertex, got, want)
	}
}

func TestUVsThatCannotFitAreClampedWithAWarning(t *testing.T) {
	for u, want := range map[float64][2]int16{200: {-32768, 32767}, math.Inf(1): {}} {
		surface := &geom.Surface{Patches: shapes.Ball()[:2], Shading: []geom.Shading{{}, {UVs: [4]r2.Vec{1: {X: u}}}}}
		r := must.Get(builtin("direct").Tessellate(surface, 0))
		second := gridOf(r.Vertices, 1)
		if got := [2]int16{second[0].Texture[0], second[Level].Texture[0]}; got != want {
			t.Errorf("u = %g: s runs over %v, want %v", u, got, want)
		}
		wantWarning(t, r, "patch 1")
	}
}

func TestAVThatCannotFitIsClampedWithAWarning(t *testing.T) {
	surface := &geom.Surface{Patches: shapes.Ball()[:1], Shading: []geom.Shading{{UVs: [4]r2.Vec{1: {Y: 200}}}}}
	r := must.Get(builtin("direct").Tessellate(surface, 0))
	want := [2]int16{32767, -32768} // t runs against v
	if got := [2]int16{r.Vertices[0].Texture[1], r.Vertices[Level].Texture[1]}; got != want {
		t.Errorf("t runs over %v, want %v", got, want)
	}
	wantWarning(t, r, "patch 0")
}
