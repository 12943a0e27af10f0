package imagefile

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tesslab/internal/files/raster"
	"tesslab/internal/testutil/must"
)

func heightsFrom(t *testing.T, name string, data []byte) (Heights, error) {
	path := filepath.Join(t.TempDir(), name)
	must.Do(os.WriteFile(path, data, 0o600))
	return ReadHeights(path, raster.Luma)
}

func TestGridsFromOtherEncoders(t *testing.T) {
	grey := func(scale float64) func(x, y int) float64 {
		return func(x, y int) float64 { return pattern(x, y, 0) / scale }
	}
	colour := func(scale float64) func(x, y int) float64 {
		return func(x, y int) float64 {
			return (0.299*pattern(x, y, 0) + 0.587*pattern(x, y, 1) + 0.114*pattern(x, y, 2)) / scale
		}
	}
	holed := func(x, y int) float64 {
		if x == 2 && y == 1 {
			return math.NaN()
		}
		return pattern(x, y, 0) - 20
	}
	for name, wantAt := range map[string]func(x, y int) float64{
		"float32.tif":      grey(64),
		"float16_rgb.tif":  colour(64),
		"float64_big.tif":  grey(64),
		"int16_holed.tif":  holed,
		"uint32.tif":       grey(255),
		"uint8_planar.tif": colour(255),
		"half_none.exr":    grey(64),
		"half_rle.exr":     grey(64),
		"half_zips.exr":    grey(64),
		"half_zip.exr":     grey(64),
		"half_piz.exr":     grey(64),
		"float_rgb.exr":    colour(64),
		"grey.pgm":         grey(255),
	} {
		grid := must.Get(heightsFrom(t, "misnamed.png", sample(name))).Grid
		if grid.Width != sampleWidth || grid.Height != sampleHeight {
			t.Fatalf("%s is %d×%d", name, grid.Width, grid.Height)
		}
		for i, got := range grid.Values {
			want := wantAt(i%sampleWidth, i/sampleWidth)
			if math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-12 {
				t.Errorf("%s: pixel %d is %g, want %g", name, i, got, want)
				break
			}
		}
	}
}

func TestPIZWithManyDistinctValues(t *testing.T) {
	grid := must.Get(heightsFrom(t, "count.exr", sample("count_piz.exr"))).Grid
	for i := range 32 * 601 {
		if got := math.Round(grid.Values[i] * math.MaxUint32); got != float64(i) {
			t.Fatalf("pixel %d is %g", i, got)
		}
	}
}

func TestPlainTIFFStaysAPictureAndCountsItsMarks(t *testing.T) {
	const pixelsOfValueOne = 6 // one cell of the pattern
	heights := must.Get(heightsFrom(t, "marked.tif", sample("uint16_marked.tif")))
	if heights.Picture == nil || heights.NoDataPixels != pixelsOfValueOne {
		t.Errorf("got a %T with %d marks", heights.Picture, heights.NoDataPixels)
	}
}

func TestATIFFsOrientationIsNoticed(t *testing.T) {
	for name, want := range map[string]bool{"uint16_marked.tif": false, "upside_down.tif": true} {
		if got := must.Get(heightsFrom(t, name, sample(name))).Turned; got != want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestRawHeights(t *testing.T) {
	for start, first := range map[string]float64{
		"\x34\x12\x00\x00": 0x1234,
		"P5 \x00":          0x3550,
		"DDS ":             0x4444,
		"II*\x00":          0x4949,
	} {
		grid := must.Get(heightsFrom(t, "a.R16", []byte(start+"\x00\x00\xff\xff"))).Grid
		lastRow := grid.Values[grid.Width:]
		if grid.Values[0] != first/math.MaxUint16 || !slices.Equal(lastRow, []float64{0, 1}) {
			t.Errorf("%q gives %v", start, grid)
		}
	}

	likeTGA := "\x00\x00\x03" + strings.Repeat("\x00", 9) + "\x01\x00\x01\x00\x08\x00" + strings.Repeat("\x00", 14)
	if heights := must.Get(heightsFrom(t, "a.raw", []byte(likeTGA))); heights.Grid == nil || heights.Grid.Width != 4 {
		t.Errorf("raw heights that look like a TGA give %v", heights)
	}
	if heights := must.Get(heightsFrom(t, "a.raw", sample("grey.bmp"))); heights.Picture == nil {
		t.Error("a BMP with the name of raw heights is not read as a picture")
	}
}

func TestHeightsRefused(t *testing.T) {
	for _, c := range []struct{ name, data, want string }{
		{"a.r16", "123456", "a.r16: raw R16: its 6 bytes are not a square"},
		{"a.raw", "123456789", "not a square"},
		{"a.raw", "", "not a square"},
		{"a.bin", "12345678", "PGM or TGA, nor OpenEXR, nor raw R16"},
		{"a.dds", "DDS |", "a.dds: DDS textures are not read"},
		{"a.tif", string(sample("float32.tif")[:600]), "a.tif: TIFF: it is cut short"},
		{"a.exr", string(sample("half_none.exr")[:1000]), "a.exr: OpenEXR: it is cut short"},
	} {
		_, err := heightsFrom(t, c.name, []byte(c.data))
		wantError(t, err, c.want)
	}
}

func FuzzR16(f *testing.F) {
	f.Add([]byte("12345678"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if grid, err := decodeR16(data); err == nil && 2*grid.Width*grid.Height != len(data) {
			t.Errorf("%d bytes give %d×%d", len(data), grid.Width, grid.Height)
		}
	})
}
