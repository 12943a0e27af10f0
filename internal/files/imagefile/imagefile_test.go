package imagefile

import (
	"image/color"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
)

// The samples in testdata are written by generate.py, which has the same size and pattern.
const sampleWidth, sampleHeight = 21, 35

func pattern(x, y, channel int) float64 {
	return float64((x/3*5 + y/2 + 7*channel) % 64)
}

func sample(name string) []byte {
	return must.Get(os.ReadFile(filepath.Join("testdata", name)))
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want %q", err, part)
		}
	}
}

func TestPicturesFromOtherEncoders(t *testing.T) {
	for name, c := range map[string]struct {
		channels  int
		tolerance float64
	}{
		"grey.tga":    {channels: 1},
		"grey.pgm":    {channels: 1},
		"grey.bmp":    {channels: 1},
		"runs.bmp":    {channels: 1},
		"lossy.webp":  {channels: 1, tolerance: 2},
		"colour.tga":  {channels: 3},
		"colour.webp": {channels: 3},
	} {
		picture := must.Get(Decode("no extension", sample(name)))
		var worst float64
		for y := range sampleHeight {
			for x := range sampleWidth {
				got := color.NRGBAModel.Convert(picture.At(x, y)).(color.NRGBA)
				for channel, value := range []uint8{got.R, got.G, got.B} {
					worst = max(worst, math.Abs(float64(value)-pattern(x, y, channel%c.channels)))
				}
			}
		}
		if worst > c.tolerance {
			t.Errorf("%s is out by %g", name, worst)
		}
	}
}

func TestRefusalsNameTheFileAndTheCause(t *testing.T) {
	const webP = "RIFF\x12\x00\x00\x00WEBPVP8L\x05\x00\x00\x00\x2f"
	for data, want := range map[string]string{
		"GIF89a\xff\xff\xff\xff\x00\x00\x00": "limits are 16384",
		"GIF89a\x00\x20\x00\x20\x00\x00\x00": "far more than its 13 bytes",
		"GIF89a\x01\x00\x01\x00\x00\x00\x00": "not a whole GIF",
		"\x89PNG\r\n\x1a\n":                  "not a whole PNG",
		"":                                   "it is empty",
		"text":                               "PNG, JPEG, TIFF, GIF, BMP, WebP, PGM or TGA",
		"DDS |":                              "texconv",
		"\xabKTX 11\xbb":                     "ktx2ktx2",
		"\xabKTX 20\xbb":                     "KTX 2 textures are not read: convert it with `ktx extract",
		"P2 1":                               "PGM: line 1",
		webP:                                 "not a whole WebP",
		webP + "\x00\x00\x00\x00\x00":        "not a whole WebP",
		webP + "\xff\xdf\xff\x07\x00":        "8192×8192, far more than",
		string(sample("grey.tga")[:99]):      "TGA: it is cut short",
		string(sample("half_zip.exr")):       "OpenEXR is read only as a height map",
		string(sample("float64_big.tif")):    "BigTIFF is read only as a height map",
	} {
		_, err := Decode("name", []byte(data))
		wantError(t, err, "name: ", want)
	}
	_, err := Read(t.TempDir())
	wantError(t, err, "not a file")
}

func FuzzDecode(f *testing.F) {
	for _, name := range []string{"grey.bmp", "runs.bmp", "lossy.webp", "colour.webp"} {
		f.Add(sample(name))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if picture, err := Decode("name", data); err == nil && picture.Bounds().Empty() {
			t.Error("the picture is empty")
		}
	})
}
