package scenes

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/tiff"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/internal/files/imagefile"
	"tesslab/internal/testutil/must"
)

func TestBuiltinsAreWhatTheyAreFor(t *testing.T) {
	for name, holds := range map[string]func(Facts) bool{
		"patch":   func(f Facts) bool { return f.Patches == 1 },
		"teapot":  func(f Facts) bool { return f.OpenEdges == 16 && f.CollapsedEdges == 8 && f.HardEdges == 0 },
		"torus":   func(f Facts) bool { return f.OpenEdges == 0 && f.HardEdges == 0 },
		"barrel":  func(f Facts) bool { return f.OpenEdges == 0 && f.HardEdges == 12 && f.UVSeams == 14 },
		"pebble":  func(f Facts) bool { return f.OpenEdges == 0 && f.HardEdges == 0 && f.UVSeams > 0 },
		"terrain": func(f Facts) bool { return f.OpenEdges == 32 && f.UVSeams == 0 },
	} {
		if f := must.Get(Load(name, Options{})).Model.Facts(); !holds(f) || f.FlippedEdges != 0 || (f.Facing == "out") != (name != "patch" && name != "terrain") {
			t.Errorf("%s: %+v", name, f)
		}
	}
}

func sixteenBits() *image.Gray16 {
	return &image.Gray16{Pix: []uint8{0x12, 0x34, 0xff, 0xff}, Stride: 4, Rect: image.Rect(0, 0, 2, 1)}
}

func TestAlphaLeavesHeightsAlone(t *testing.T) {
	clear, faint := color.NRGBA{51, 51, 51, 0}, color.NRGBA{204, 204, 204, 3}
	direct, paletted := image.NewNRGBA(image.Rect(0, 0, 2, 1)), image.NewPaletted(image.Rect(0, 0, 2, 1), color.Palette{clear, faint})
	direct.SetNRGBA(0, 0, clear)
	direct.SetNRGBA(1, 0, faint)
	paletted.Pix[1] = 1
	for _, picture := range []image.Image{direct, paletted} {
		if got := heightsOf(picture, false).Values; !slices.Equal(got, []float32{0.2, 0.8}) {
			t.Errorf("%T gives %v", picture, got)
		}
	}
}

func TestSavedScenesComeBackFromAnotherFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	must.Do(os.Mkdir("saved", 0o755))
	must.Do(os.WriteFile("m.obj", []byte("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3"), 0o644))
	var heights bytes.Buffer
	must.Do(tiff.Encode(&heights, sixteenBits(), nil))
	must.Do(os.WriteFile("h.tif", heights.Bytes(), 0o644))
	for _, name := range []string{"m.obj", "torus"} {
		original := must.Get(Load(name, Options{}))
		from := original.Model.Points()[0]
		s := must.Get(original.Moved(from, r3.Vec{Z: 2}))
		s.Camera.Yaw, s.Light.Ambient, s.Up, s.A, s.HeightMap.Path, s.HeightMap.Invert = 77, 0.5, r3.Vec{X: -1}, "n64:ucode=mine.s,scale=2", "h.tif", true
		must.Do(s.Save(filepath.Join("saved", "s.toml")))
		back := must.Get(Load(filepath.Join("saved", "s.toml"), Options{}))
		if back.Name != s.Name || !slices.Contains(back.Files, "h.tif") || back.describe().Camera != s.describe().Camera || back.Light != s.Light || back.Up != s.Up || back.A != s.A || back.HeightMap.Data().Values[0] != 1-float32(0x1234)/65535 ||
			!slices.Equal(back.Model.Points(), s.Model.Points()) || slices.Contains(back.Model.Points(), from) || original.Model.Points()[0] != from {
			t.Errorf("%s came back as %+v", name, back)
		}
	}
}

var badScenes = map[string]string{
	"version = 1\nmodel = 'Torus'":                                                              "did you mean torus?",
	"version = 1\nmodel = 'torus'\n[camera]\nyaw = 1\n[light]\nyaw = 999":                       "line 6: light.yaw is 999",
	"version = 1\nmodel = 'patch'\n[[edit]]\nfrom = [-1.5,-1.5,-0.1]\n[[edit]]\nfrom = [9,9,9]": "line 6: the model has no point",
	"model = 'torus'":                   "version = 1",
	"version = 2":                       "line 1: this tesslab reads",
	"version = 1":                       "it needs model",
	"version = 1\nmodel = 'absent.obj'": "line 2: absent.obj",
	"version = 1\nmodel = 'torus'\n[camera]\npich = 1":       "line 4: there is no key camera.pich; did you mean camera.pitch?",
	"version = 1\nmodel = 'torus'\n[camera]\nfov = nan":      "line 4: camera.fov is NaN",
	"version = 1\nmodel = 'torus'\nup = 'w'":                 "line 3: \"w\" is not an axis",
	"version = 1\nmodel = 'torus'\nsize = '0x9'":             "line 3: \"0x9\" is not a size",
	"version = 1\nmodel = 'torus'\nsize = 3":                 "line 3",
	"version = 1\nmodel = 'torus'\n[[edit]]\nfrom = [9,9,9]": "line 4: the model has no point",
}

func TestBadScenesNameLineAndCause(t *testing.T) {
	for text, want := range badScenes {
		if _, err := loadSceneFile("s.toml", []byte(text), Options{}); err == nil || !strings.HasPrefix(err.Error(), "s.toml: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzSceneFile(f *testing.F) {
	f.Add("version = 1\nmodel = 'patch'\n[light]\nyaw = 3\n[[edit]]\nfrom = [-1.5,-1.5,-0.1]\nto = [0,0,0]")
	for text := range badScenes {
		f.Add(text)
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

func FuzzHeightMap(f *testing.F) {
	var asPNG, asTIFF bytes.Buffer
	f.Add(must.Get(asPNG.Bytes, png.Encode(&asPNG, sixteenBits()))())
	f.Add(must.Get(asTIFF.Bytes, tiff.Encode(&asTIFF, sixteenBits(), nil))())
	f.Fuzz(func(t *testing.T, data []byte) {
		if picture, err := imagefile.Decode(data); err == nil {
			if h := heightsOf(picture, len(data)%2 == 0); len(h.Values) != h.Width*h.Height {
				t.Errorf("%d heights for %d×%d", len(h.Values), h.Width, h.Height)
			}
		}
	})
}

func Example() {
	scene, _ := Load("torus", Options{})
	fmt.Println(len(scene.Model.Patches), "patches,", scene.Model.Facts().OpenEdges, "open edges")
	// Output: 16 patches, 0 open edges
}
