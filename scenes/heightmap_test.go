package scenes

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/tiff"

	"tesslab/geom"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
)

const firstOfSixteenBits = 0x1234

func sixteenBits() *image.Gray16 {
	picture := image.NewGray16(image.Rect(0, 0, 2, 1))
	picture.SetGray16(0, 0, color.Gray16{Y: firstOfSixteenBits})
	picture.SetGray16(1, 0, color.Gray16{Y: math.MaxUint16})
	return picture
}

func sixteenBitTIFF() []byte {
	var file bytes.Buffer
	must.Do(tiff.Encode(&file, sixteenBits(), nil))
	return file.Bytes()
}

func TestAlphaLeavesHeightsAlone(t *testing.T) {
	invisible := color.NRGBA{R: 51, G: 51, B: 51, A: 0}
	faint := color.NRGBA{R: 204, G: 204, B: 204, A: 3}
	bounds := image.Rect(0, 0, 2, 1)
	direct := image.NewNRGBA(bounds)
	direct.SetNRGBA(0, 0, invisible)
	direct.SetNRGBA(1, 0, faint)
	paletted := image.NewPaletted(bounds, color.Palette{invisible, faint})
	paletted.SetColorIndex(1, 0, 1)

	for _, picture := range []image.Image{direct, paletted} {
		if got := heightsOf(picture, false).Values; !slices.Equal(got, []float32{0.2, 0.8}) {
			t.Errorf("%T gives %v", picture, got)
		}
	}
}

func FuzzHeightMap(f *testing.F) {
	var asPNG bytes.Buffer
	must.Do(png.Encode(&asPNG, sixteenBits()))
	f.Add(asPNG.Bytes())
	f.Add(sixteenBitTIFF())
	f.Fuzz(func(t *testing.T, data []byte) {
		if picture, err := imagefile.Decode("name", data); err == nil {
			if h := heightsOf(picture, len(data)%2 == 0); len(h.Values) != h.Width*h.Height {
				t.Errorf("%d heights for %d×%d", len(h.Values), h.Width, h.Height)
			}
		}
	})
}

func TestHeightMapWithNoSceneIsTheBuiltinOne(t *testing.T) {
	want := must.Get(Load("torus", Options{})).HeightMap.Data().Values
	var h HeightMap
	if !slices.Equal(h.Data().Values, want) {
		t.Error("the heights are not a scene's default")
	}
	h.Invert = true
	must.Do(h.Load())
	if got := h.Data().Values[0]; got != 1-want[0] {
		t.Errorf("inverted, the first height is %g, want %g", got, 1-want[0])
	}
}

// doubleTIFF is one row of 64-bit floats.
func doubleTIFF(values ...float64) []byte {
	const fields, long, samplesAt = 6, 4, 8 + 2 + 6*12
	type field struct {
		Tag, Type    uint16
		Count, Value uint32
	}
	count := uint32(len(values))
	file := binary.LittleEndian.AppendUint16([]byte("II*\x00\x08\x00\x00\x00"), fields)
	file = must.Get(binary.Append(file, binary.LittleEndian, [fields]field{
		{256, long, 1, count},     // width
		{257, long, 1, 1},         // height
		{258, long, 1, 64},        // bits
		{273, long, 1, samplesAt}, // the strip's place
		{279, long, 1, 8 * count}, // and its size
		{339, long, 1, 3},         // floats
	}))
	return must.Get(binary.Append(file, binary.LittleEndian, values))
}

func loadHeights(t *testing.T, h *HeightMap, file []byte) error {
	h.Path = filepath.Join(t.TempDir(), "map")
	must.Do(os.WriteFile(h.Path, file, 0o600))
	return h.Load()
}

func checkHeightWarnings(t *testing.T, h *HeightMap, want ...string) {
	t.Helper()
	says := func(got, want string) bool { return strings.HasPrefix(got, h.Path+": ") && strings.Contains(got, want) }
	if !slices.EqualFunc(h.Warnings(), want, says) {
		t.Errorf("the warnings are %q, want %q", h.Warnings(), want)
	}
}

func TestHeightsEndFromZeroToOne(t *testing.T) {
	for name, c := range map[string]struct {
		options  HeightMap
		file     []byte
		want     []float32
		warnings []string
	}{
		"within": {file: doubleTIFF(0.25, 0.5), want: []float32{0.25, 0.5}},
		"metres": {
			file:     doubleTIFF(-100, 0, 300),
			want:     []float32{0, 0.25, 1},
			warnings: []string{"from -100 to 300, are stretched"},
		},
		"finer than float32": {
			file:     doubleTIFF(1e9, 1e9+1, 1e9+2),
			want:     []float32{0, 0.5, 1},
			warnings: []string{"stretched"},
		},
		"vast": {
			file:     doubleTIFF(-math.MaxFloat64, 0, math.MaxFloat64),
			want:     []float32{0, 0.5, 1},
			warnings: []string{"stretched"},
		},
		"holes": {
			file:     doubleTIFF(math.NaN(), math.Inf(1), math.Inf(-1), 0.25, 1),
			want:     []float32{0.25, 0.25, 0.25, 0.25, 1},
			warnings: []string{"3 of its 5 pixels"},
		},
		"flat": {file: doubleTIFF(7, 7), want: []float32{0, 0}, warnings: []string{"it is flat"}},
		"narrow": {
			file:     []byte("P2 2 1 1000 10 30"),
			want:     []float32{0.01, 0.03},
			warnings: []string{"displace= 50 times larger, with --mid-level 0.02"},
		},
		"narrow and inverted": {
			options:  HeightMap{Invert: true},
			file:     []byte("P2 2 1 64 0 2"),
			want:     []float32{1, 0.96875},
			warnings: []string{"32 times larger, with --mid-level 0.984375"},
		},
		"just wide enough": {file: []byte("P2 2 1 100 0 5"), want: []float32{0, 0.05}},
		"terrain code":     {options: HeightMap{TerrainRGB: true}, file: []byte("P2 2 1 9 3 4"), want: []float32{0, 1}},
	} {
		t.Run(name, func(t *testing.T) {
			h := &c.options
			must.Do(loadHeights(t, h, c.file))
			if got := h.Data().Values; !slices.Equal(got, c.want) {
				t.Errorf("got %v, want %v", got, c.want)
			}
			checkHeightWarnings(t, h, c.warnings...)

			h.Path = ""
			must.Do(h.Load())
			checkHeightWarnings(t, h)
		})
	}
}

func TestMapOfHolesIsRefused(t *testing.T) {
	err := loadHeights(t, &HeightMap{}, doubleTIFF(math.NaN()))
	if err == nil || !strings.Contains(err.Error(), "map: it has no heights") {
		t.Errorf("got %v", err)
	}
}

const imageSamples = "../internal/files/imagefile/testdata/"

func TestPlainTIFFKeepsItsNoDataMarks(t *testing.T) {
	h := HeightMap{Path: imageSamples + "uint16_marked.tif"}
	must.Do(h.Load())
	if marked := h.Data().Values[2*h.Data().Width]; marked != 1.0/255 {
		t.Errorf("a marked pixel is %g", marked)
	}
	checkHeightWarnings(t, &h, "no data in 6 of its pixels")
}

func TestTerrainCodeIsTheSameInAGridAndAPicture(t *testing.T) {
	grid := HeightMap{Path: imageSamples + "uint8_planar.tif", TerrainRGB: true}
	picture := HeightMap{Path: imageSamples + "colour.tga", TerrainRGB: true}
	must.Do(grid.Load())
	must.Do(picture.Load())
	near := func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-7 }
	if !slices.EqualFunc(grid.Data().Values, picture.Data().Values, near) {
		t.Error("the heights differ")
	}
}

func TestSharedFloatTIFFIsARamp(t *testing.T) {
	const side = 16
	h := HeightMap{Path: sharedtest.Path(t, "faults/f32.tif")}
	must.Do(h.Load())
	for i := range side * side {
		if got := h.Data().Values[i]; got != float32(i%side)/(side-1) {
			t.Fatalf("pixel %d is %g", i, got)
		}
	}
	checkHeightWarnings(t, &h)
}

func TestSharedNarrowMapIsWarnedOf(t *testing.T) {
	h := HeightMap{Path: sharedtest.Path(t, "faults/dem16.png")}
	must.Do(h.Load())
	if lowest := slices.Min(h.Data().Values); lowest != 100.0/math.MaxUint16 {
		t.Errorf("the lowest height is %g", lowest)
	}
	checkHeightWarnings(t, &h, "displace= 66 times larger")
}

func sharedHeights(t *testing.T, name string, h HeightMap) *geom.HeightMap {
	h.Path = sharedtest.Path(t, "models/heightmaps/"+name)
	must.Do(h.Load())
	return h.Data()
}

func checkLevelsAndSummit(t *testing.T, h *geom.HeightMap, levels int, summit image.Point) {
	t.Helper()
	if got := len(slices.Compact(slices.Sorted(slices.Values(h.Values)))); got != levels {
		t.Errorf("%d distinct heights, want %d", got, levels)
	}
	highest := slices.Max(h.Values)
	if got := h.Values[summit.Y*h.Width+summit.X]; got != highest {
		t.Errorf("the summit is at %g, and the highest point at %g", got, highest)
	}
}

func TestSharedSixteenBitMap(t *testing.T) {
	rainier := sharedHeights(t, "mt_rainier_1k.png", HeightMap{})
	checkLevelsAndSummit(t, rainier, 60341, image.Pt(539, 472))
	if first := math.Round(math.MaxUint16 * float64(rainier.Values[0])); first != 9660 {
		t.Errorf("the first pixel is %g", first)
	}
}

func TestSharedTerrainRGBMap(t *testing.T) {
	const lowest, relief = 13.7, 3737.3 // metres
	fuji := sharedHeights(t, "fuji_terrain_rgb.png", HeightMap{TerrainRGB: true})
	checkLevelsAndSummit(t, fuji, 27742, image.Pt(308, 178))
	if highest := slices.Max(fuji.Values); highest != 1 {
		t.Errorf("the highest point is %g", highest)
	}
	if first := lowest + relief*float64(fuji.Values[0]); math.Abs(first-497.8) > 0.01 {
		t.Errorf("the first pixel is at %g m", first)
	}
}

func TestSharedInvertedJPEG(t *testing.T) {
	bricks := sharedHeights(t, "bricks2_disp.jpg", HeightMap{Invert: true})
	var mean float64
	for _, value := range bricks.Values {
		mean += math.MaxUint8 * float64(1-value) / float64(len(bricks.Values))
	}
	if math.Abs(mean-44.5) > 0.5 {
		t.Errorf("the mean depth is %g", mean)
	}
}
