package compare

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"
	"testing"

	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/testshapes"
)

func measure(reference, test image.Image) *Pair { return must.Get(NewPair(reference, test)) }

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.9g, want %.9g within %.2g", what, got, want, tolerance)
	}
}

func noise(seed uint64, width, height int) *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, width, height))
	random := testshapes.Random(seed)
	for i := range img.Pix {
		if i%shallowPixelBytes == alphaChannel {
			img.Pix[i] = math.MaxUint8
		} else {
			img.Pix[i] = uint8(random.Uint32())
		}
	}
	return img
}

// One changed pixel must make the same mark wherever it falls among the tiles that are skipped.
func TestFLIPSkipsOnlyWhatCannotDiffer(t *testing.T) {
	const size, reach = 150, 12
	const markWidth = 2*reach + 1
	black := image.NewGray(image.Rect(0, 0, size, size))
	var first []float32
	for _, at := range []int{32, 53, 54, 63, 64, 73, 74, 127, 137} {
		test := image.NewRGBA(black.Rect)
		draw.Draw(test, test.Rect, black, image.Point{}, draw.Src)
		test.Set(at, at, color.RGBA{B: 255, A: 255}) // blue-yellow has the widest filter
		heat := measure(black, test).FLIP(DefaultPPD)
		var mark []float32
		for y := at - reach; y <= at+reach; y++ {
			mark = append(mark, heat.Values[y*size+at-reach:][:markWidth]...)
		}
		if first == nil {
			first = mark
		}
		above := func(rows int) float32 { return mark[(reach-rows)*markWidth+reach] }
		if !slices.Equal(mark, first) || above(reach-2) == 0 || above(reach) != 0 {
			t.Errorf("the pixel at %d makes another mark", at)
		}
	}
}

func TestEveryLayoutOfOnePictureMeasuresAlike(t *testing.T) {
	a, b := noise(1, 90, 70), noise(2, 90, 70)
	deep := image.NewRGBA64(b.Rect)
	draw.Draw(deep, deep.Rect, b, image.Point{}, draw.Src)
	shifted := image.NewRGBA(image.Rect(-9, -9, 200, 200))
	window := b.Rect.Add(image.Pt(5, 7))
	draw.Draw(shifted, window, b, image.Point{}, draw.Src)

	want := measure(a, b)
	for _, same := range []image.Image{deep, shifted.SubImage(window)} {
		got := measure(a, same)
		near(t, "FLIP", got.FLIP(40).Stats().Mean, want.FLIP(40).Stats().Mean, 1e-6)
		near(t, "abs", got.Abs().Stats().Mean, want.Abs().Stats().Mean, 1e-6)
		if equal := measure(b, same); equal.FLIP(40).Stats().Max != 0 || !math.IsInf(equal.PSNR(), 1) {
			t.Errorf("a %T of the same picture differs", same)
		}
	}
}

func TestColourCountsAsFarAsAlphaShowsIt(t *testing.T) {
	dot := func(red, alpha uint16) image.Image {
		img := image.NewNRGBA64(image.Rect(0, 0, 1, 1))
		img.SetNRGBA64(0, 0, color.NRGBA64{R: red, A: alpha})
		return img
	}
	near(t, "a low byte under faint alpha", measure(dot(0, 0x3333), dot(1, 0x3333)).Abs().Stats().Max, 0.2/257, 1e-9)
	if !math.IsInf(measure(dot(1, 0), dot(0xffff, 0)).PSNR(), 1) {
		t.Error("colour that alpha hides counts as a difference")
	}
}

func TestFLIPHoldsTheViewerWithinLimits(t *testing.T) {
	pair := measure(noise(1, 4, 3), noise(2, 4, 3))
	for ppd, held := range map[float64]float64{math.NaN(): 1, -3: 1, 1e12: 1000} {
		if got := pair.FLIP(ppd).Stats(); got != pair.FLIP(held).Stats() || !(got.Mean > 0 && got.Max <= 1) {
			t.Errorf("at %g pixels per degree: %+v", ppd, got)
		}
	}
}

// Noise differs everywhere, so nothing is skipped.
func BenchmarkFLIP(b *testing.B) {
	for _, size := range []image.Point{{X: 1920, Y: 1080}, {X: 430, Y: 640}} {
		b.Run(fmt.Sprintf("%dx%d", size.X, size.Y), func(b *testing.B) {
			reference, test := noise(1, size.X, size.Y), noise(2, size.X, size.Y)
			b.ReportAllocs()
			for b.Loop() {
				measure(reference, test).FLIP(DefaultPPD)
			}
		})
	}
}
