package n64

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

func TestNormalsAndUVsAreShadesRounded(t *testing.T) {
	mesh := shapes.Octahedron(shapes.Random(13), 0.4).Surface(geom.PNAEN)
	mesh.Shading[0].Normals = [4]r3.Vec{{Z: 1}, {Z: -1}, {Z: 1}, {Z: -1}} // these cancel half way
	for k := range 4 {
		mesh.Shading[1].UVs[k] = r2.Add(r2.Scale(40, mesh.Shading[1].UVs[k]), r2.Vec{X: 1000, Y: -77})
	}
	for _, surface := range []*geom.Surface{{Patches: shapes.Ball()}, mesh} {
		r := must.Get(must.Get(Load("direct")).Tessellate(surface, 0))
		if r.Warnings != nil {
			t.Errorf("warnings: %q", r.Warnings)
		}
		for k, s := range r.Tessellation.Sources {
			v := r.Vertices[k]
			normal, uv := surface.Shade(int(s.Primitive), float64(s.U), float64(s.V))
			for axis, want := range axes(normal) {
				if !(math.Abs(float64(v.Normal[axis])-127*want) < 0.501) || !(shapes.Distance(r.Tessellation.Normals[k], normal) < 0.008) {
					t.Fatalf("vertex %d has the normal %v, want %v", k, v.Normal, normal)
				}
			}
			for axis, want := range [2]float64{uv.X, 1 - uv.Y} {
				if !(math.Abs(math.Remainder(float64(v.Texture[axis])-1024*want, 1024)) < 0.501) || !(r2.Norm(r2.Sub(r.Tessellation.UVs[k], uv)) < 0.001) {
					t.Fatalf("vertex %d has the texture coordinates %v and the UV %v, want %v", k, v.Texture, r.Tessellation.UVs[k], uv)
				}
			}
		}
	}
}

func TestUVsThatCannotFitAreClampedWithAWarning(t *testing.T) {
	for u, want := range map[float64][2]int16{200: {-32768, 32767}, math.Inf(1): {}} {
		surface := &geom.Surface{Patches: shapes.Ball()[:2], Shading: []geom.Shading{{}, {UVs: [4]r2.Vec{1: {X: u}}}}}
		r := must.Get(must.Get(Load("direct")).Tessellate(surface, 0))
		if got := [2]int16{r.Vertices[81].Texture[0], r.Vertices[89].Texture[0]}; got != want || len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "patch 1") {
			t.Errorf("u = %g: s runs over %v, with the warnings %q", u, got, r.Warnings)
		}
	}
}
