package scenes

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
)

// writePlank writes a quad from the origin to a far corner, moved along x.
func writePlank(path string, x, y, shift float64) {
	const form = "v %[3]g 0 0\nv %[1]g 0 0\nv %[1]g %[2]g 0\nv %[3]g %[2]g 0\nf 1 2 3 4\n"
	must.Do(os.WriteFile(path, fmt.Appendf(nil, form, x+shift, y, shift), 0o644))
}

func TestAReferenceOutOfPlaceIsWarnedOf(t *testing.T) {
	t.Chdir(t.TempDir())
	writePlank("low.obj", 4, 1, 0)
	for _, c := range []struct {
		x, y, shift float64
		want        string
	}{
		{x: 4.2, y: 1.1, shift: -0.1, want: "[]"},
		{x: 400, y: 100, want: "is 100 times the model's size"},
		{x: 4, y: 1, shift: 2, want: "lies 2 from the model"},
		{x: 3, y: 1.9, shift: 0.5, want: "other proportions"},
	} {
		writePlank("high.obj", c.x, c.y, c.shift)
		scene := must.Get(Load("low.obj", Options{}))
		must.Do(scene.LoadReference("high.obj", Options{}))
		if !strings.Contains(fmt.Sprint(scene.Warnings), c.want) {
			t.Errorf("%+v: %q", c, scene.Warnings)
		}
	}
}

func TestASavedSceneKeepsItsTruth(t *testing.T) {
	t.Chdir(t.TempDir())
	must.Do(os.Mkdir("saved", 0o755))
	path := filepath.Join("saved", "s.toml")
	comeBack := func(scene *Scene) *Scene {
		must.Do(scene.Save(path))
		return must.Get(Load(path, Options{}))
	}
	writePlank("low.obj", 4, 1, 0)
	writePlank("high.obj", 4, 1, 0)

	scene := must.Get(Load("low.obj", Options{}))
	must.Do(scene.LoadReference("high.obj", Options{}))
	must.Do(scene.SetSurface("Subdivision"))
	must.Do(os.WriteFile("t.pgm", []byte("P2 1 1 9 5\n"), 0o644))
	must.Do(scene.LoadTexture("t.pgm"))
	back := comeBack(scene)
	if back.Texture.Path != "t.pgm" || back.LookOf(back.Model) == nil {
		t.Errorf("the texture is %+v", back.Texture)
	}
	if !back.Subdivision || !slices.Contains(back.Files, "high.obj") || len(back.Model.Polygons[0]) != 4 {
		t.Errorf("got %+v", back)
	}

	pair := must.Get(Load("ammonite", Options{}))
	if comeBack(pair).Reference.Model == nil {
		t.Error("a built-in scene lost its reference")
	}
	must.Do(pair.LoadReference("", Options{}))
	if comeBack(pair).Reference.Model != nil {
		t.Error("a reference that was taken away came back")
	}
}

func TestBadTruthsAreRefused(t *testing.T) {
	scene := must.Get(Load("torus", Options{}))
	for want, err := range map[string]error{
		"the reference: ":     scene.LoadReference("absent.obj", Options{}),
		"only a mesh":         scene.SetSurface(SurfaceSubdivision),
		"there is no surface": scene.SetSurface("nurbs"),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
