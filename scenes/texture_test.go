package scenes

import (
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"tesslab/internal/testutil/must"
)

func TestATextureLeavesVertexColoursInPlace(t *testing.T) {
	const colouredTriangle = "v 0 0 0 1 0 0\nv 1 0 0 0 1 0\nv 0 1 0 0 0 1\nf 1 2 3"
	path := filepath.Join(t.TempDir(), "skin.tif")
	must.Do(os.WriteFile(path, sixteenBitTIFF(), 0o644))
	s := must.Get(loadModel("m.obj", []byte(colouredTriangle), Options{}))
	must.Do(s.LoadTexture(path))

	look := s.LookOf(s.Model)
	want := []color.RGBA{{R: 255, A: 255}, {G: 255, A: 255}, {B: 255, A: 255}}
	if !slices.Equal(s.Model.Mesh.Colours, want) {
		t.Errorf("the corners are %v, want %v", s.Model.Mesh.Colours, want)
	}
	if library := look.Library(); len(library.Textures) != 1 || library.Materials[0].Texture != 0 {
		t.Errorf("there are %d textures, and the materials are %+v", len(library.Textures), library.Materials)
	}
}
