package scenes

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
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
		if picture, err := imagefile.Decode(data); err == nil {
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
