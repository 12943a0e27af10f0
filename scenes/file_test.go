package scenes

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/internal/testutil/must"
)

func TestSavedScenesComeBackFromAnotherFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	must.Do(os.Mkdir("saved", 0o755))
	must.Do(os.WriteFile("m.obj", []byte("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3"), 0o644))
	must.Do(os.WriteFile("h.tif", sixteenBitTIFF(), 0o644))
	path := filepath.Join("saved", "s.toml")

	for _, name := range []string{"m.obj", "torus"} {
		original := must.Get(Load(name, Options{}))
		from := original.Model.Points()[0]
		s := must.Get(original.Moved(from, r3.Vec{Z: 2}))
		s.Camera.Yaw = 77
		s.Light.Ambient = 0.5
		s.Up = r3.Vec{X: -1}
		s.A = "n64:ucode=mine.s,scale=2"
		s.HeightMap.Path = "h.tif"
		s.HeightMap.Invert = true

		must.Do(s.Save(path))
		back := must.Get(Load(path, Options{}))

		if back.Name != s.Name || back.Camera != s.Camera || back.Light != s.Light || back.Up != s.Up || back.A != s.A {
			t.Errorf("%s came back as %+v", name, back)
		}
		firstHeight := back.HeightMap.Data().Values[0]
		if !slices.Contains(back.Files, "h.tif") || firstHeight != 1-float32(firstOfSixteenBits)/math.MaxUint16 {
			t.Errorf("%s: the files are %q, and the first height %g", name, back.Files, firstHeight)
		}
		if points := back.Model.Points(); !slices.Equal(points, s.Model.Points()) || slices.Contains(points, from) {
			t.Errorf("%s lost its edit", name)
		}
		if original.Model.Points()[0] != from {
			t.Errorf("%s: the edit changed the original", name)
		}
	}
}

func TestTwoEditsOfOneSceneAreSavedApart(t *testing.T) {
	path := filepath.Join(t.TempDir(), "s.toml")
	s := must.Get(Load("patch", Options{}))
	// The list of edits has spare capacity only at some lengths.
	for earlier, from := range s.Model.Points()[:6] {
		raised := must.Get(s.Moved(from, r3.Add(from, r3.Vec{Z: 1})))
		lowered := must.Get(s.Moved(from, r3.Add(from, r3.Vec{Z: -1})))
		must.Do(raised.Save(path))
		if back := must.Get(Load(path, Options{})); !slices.Equal(back.Model.Points(), raised.Model.Points()) {
			t.Fatalf("after %d edits, the raised point comes back at %v", earlier, back.Model.Points()[earlier])
		}
		s = lowered
	}
}

const (
	torusScene = "version = 1\nmodel = 'torus'\n"
	patchScene = "version = 1\nmodel = 'patch'\n"
	goodEdit   = "[[edit]]\nfrom = [-1.5,-1.5,-0.1]\n" // of patchScene
	badEdit    = "[[edit]]\nfrom = [9,9,9]\n"
)

var badScenes = []struct{ text, want string }{
	{text: "model = 'torus'", want: "version = 1"},
	{text: "version = 2", want: "line 1: this tesslab reads"},
	{text: "version = 1", want: "it needs model"},
	{text: "version = 1\nmodel = 'Torus'", want: "did you mean torus?"},
	{text: "version = 1\nmodel = 'absent.obj'", want: "line 2: absent.obj"},
	{text: torusScene + "[camera]\nyaw = 1\n[light]\nyaw = 999", want: "line 6: light.yaw is 999"},
	{text: torusScene + "[camera]\npich = 1", want: "line 4: there is no key camera.pich; did you mean camera.pitch?"},
	{text: torusScene + "[camera]\nfov = nan", want: "line 4: camera.fov is NaN"},
	{text: torusScene + "up = 'w'", want: `line 3: "w" is not an axis`},
	{text: torusScene + "size = '0x9'", want: `line 3: "0x9" is not a size`},
	{text: torusScene + "size = 3", want: "line 3"},
	{text: torusScene + badEdit, want: "line 4: the model has no point"},
	{text: patchScene + goodEdit + badEdit, want: "line 6: the model has no point"},
}

func TestBadScenesNameLineAndCause(t *testing.T) {
	for _, bad := range badScenes {
		_, err := loadSceneFile("s.toml", []byte(bad.text), Options{})
		if err == nil || !strings.HasPrefix(err.Error(), "s.toml: ") || !strings.Contains(err.Error(), bad.want) {
			t.Errorf("%q: got %v, want %q", bad.text, err, bad.want)
		}
	}
}

func FuzzSceneFile(f *testing.F) {
	f.Add(patchScene + "[light]\nyaw = 3\n" + goodEdit + "to = [0,0,0]")
	for _, bad := range badScenes {
		f.Add(bad.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.ContainsAny(text, `/\`) {
			t.Skip("it could name a file of this machine's")
		}
		if s, err := loadSceneFile("s.toml", []byte(text), Options{}); err == nil && s.Check() != nil {
			t.Error(s.Check())
		}
	})
}
