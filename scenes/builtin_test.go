package scenes

import (
	"os"
	"path/filepath"
	"testing"

	"tesslab/internal/testutil/must"
)

func TestBuiltinsAreWhatTheyAreFor(t *testing.T) {
	for name, holds := range map[string]func(Facts) bool{
		"patch":   func(f Facts) bool { return f.Patches == 1 },
		"teapot":  func(f Facts) bool { return f.OpenEdges == 16 && f.CollapsedEdges == 8 && f.HardEdges == 0 },
		"torus":   func(f Facts) bool { return f.OpenEdges == 0 && f.HardEdges == 0 },
		"barrel":  func(f Facts) bool { return f.OpenEdges == 0 && f.HardEdges == 12 && f.UVSeams == 14 },
		"pebble":  func(f Facts) bool { return f.OpenEdges == 0 && f.HardEdges == 0 && f.UVSeams > 0 },
		"pup":     func(f Facts) bool { return f.OpenEdges+f.NonManifoldEdges == 0 && 2*f.Quads == f.Triangles },
		"terrain": func(f Facts) bool { return f.OpenEdges == 32 && f.UVSeams == 0 },
	} {
		f := must.Get(Load(name, Options{})).Model.Facts()
		isSheet := name == "patch" || name == "terrain"
		facesOut := f.Facing == "out"
		if !holds(f) || f.FlippedEdges != 0 || facesOut == isSheet {
			t.Errorf("%s: %+v", name, f)
		}
	}
}

func TestThePupIsACageUnlessItsFileSaysNot(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pup.toml")
	must.Do(os.WriteFile(path, []byte("version = 1\nmodel = 'pup'"), 0o644))
	scene := must.Get(Load(path, Options{}))
	if !scene.Subdivision {
		t.Error("it is not a cage")
	}
	must.Do(scene.SetSurface(SurfacePolygons))
	must.Do(scene.Save(path))
	if must.Get(Load(path, Options{})).Subdivision {
		t.Error("it is a cage again")
	}
}
