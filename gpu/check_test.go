package gpu

import (
	"math"
	"strings"
	"testing"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func (r rig) wantRefusal(err error, reason string) {
	r.Helper()
	if err == nil || !strings.Contains(err.Error(), reason) {
		r.Errorf("got %v, want an error with %q", err, reason)
	}
}

func TestImpossibleSizesAreRefused(t *testing.T) {
	r := newRig(t)
	for _, width := range []int{0, r.driver.MaxImageSize + 1} {
		view := plainView
		view.Width = width
		_, err := r.Draw(drawing(r.square(), Tessellator{Detail: 1}, view), plainShot(view))
		r.wantRefusal(err, "a picture cannot be")
	}
}

func TestMapsThatCannotWorkAreRefused(t *testing.T) {
	r := newRig(t)
	for reason, heights := range map[string]geom.HeightMap{
		"a side":               {Width: r.driver.MaxImageSize + 1, Height: 1},
		"has no texels":        {Width: -1, Height: 1},
		"2×2, but has 3 value": {Width: 2, Height: 2, Values: make([]float32, 3)},
	} {
		_, err := r.UploadHeights(&heights)
		r.wantRefusal(err, reason)
	}

	one, four := make([][3]float32, 1), make([][3]float32, 4)
	_, err := r.UploadBake(2, one, four, unitBounds)
	r.wantRefusal(err, "the map of offsets is 2×2")
	_, err = r.UploadBake(2, four, one, unitBounds)
	r.wantRefusal(err, "the map of normals is 2×2")

	baked := Displacement{Map: must.Get(r.UploadBake(1, one, one, unitBounds))}
	_, err = r.Capture(drawing(r.square(), Tessellator{Detail: 2, Displacement: baked}, plainView))
	r.wantRefusal(err, "meshes only")
}

func TestIncompleteMeshesAreRefused(t *testing.T) {
	r := newRig(t)
	for reason, spoil := range map[string]func(*geom.Mesh){
		"0 normals": func(m *geom.Mesh) { m.Normals = nil },
		"1 UVs":     func(m *geom.Mesh) { m.UVs = m.UVs[:1] },
		"vertex 99": func(m *geom.Mesh) { m.Indices[0] = 99 },
	} {
		mesh := shapes.Grid(1)
		spoil(mesh)
		_, err := r.UploadMesh(mesh, unitBounds)
		r.wantRefusal(err, reason)

		finished := geom.Tessellation{Mesh: *mesh, Sources: make([]geom.Source, len(mesh.Positions))}
		_, err = r.UploadTriangles(&finished, 1, unitBounds)
		r.wantRefusal(err, reason)
	}

	_, err := r.UploadTriangles(&geom.Tessellation{Mesh: *shapes.Grid(1)}, 1, unitBounds)
	r.wantRefusal(err, "0 sources")
}

func TestMeaninglessSettingsAreRefused(t *testing.T) {
	r := newRig(t)
	g := r.mesh(shapes.Grid(1))
	for reason, tessellator := range map[string]Tessellator{
		"no technique 9": {Technique: 9},
		"no rule -1":     {Rule: -1},
		"no spacing 3":   {Spacing: 3},
		"not a number":   {Detail: math.NaN()},
	} {
		_, err := r.Capture(drawing(g, tessellator, plainView))
		r.wantRefusal(err, reason)
	}

	_, err := r.Draw(drawing(g, Tessellator{Detail: 1}, plainView), Shot{View: plainView, Show: 7})
	r.wantRefusal(err, "no view 7")
}

func TestLevelsBelowOneCountAsOne(t *testing.T) {
	r := newRig(t)
	for _, level := range []float64{0, -2, -1e6} {
		if got := r.capture(r.square(), Tessellator{Detail: level}, plainView).Triangles(); got != 2 {
			t.Errorf("level %g made %d triangles", level, got)
		}
	}
}

func TestOnlyRecentDriversServe(t *testing.T) {
	for version, want := range map[string]bool{
		"4.1 Metal":     true,
		"4.6.0 NVIDIA":  true,
		"5.0":           true,
		"4.0 Mesa":      false,
		"3.3 Mesa":      false,
		"OpenGL ES 3.2": false,
	} {
		if got := recentEnough(version); got != want {
			t.Errorf("%q: got %v", version, got)
		}
	}
}
