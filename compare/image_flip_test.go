package compare

import (
	"encoding/csv"
	"image"
	"image/color"
	"image/draw"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"tesslab/internal/files/imagefile"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
)

func TestFLIPMatchesTheAuthorsProgram(t *testing.T) {
	picture := func(name string) image.Image { return must.Get(imagefile.Read(sharedtest.Path(t, "flip/"+name))) }
	table := string(must.Get(os.ReadFile(sharedtest.Path(t, "flip/expected.csv"))))
	for _, row := range must.Get(csv.NewReader(strings.NewReader(table)).ReadAll())[1:] {
		name := row[0]
		ppd := must.Get(strconv.ParseFloat(row[1], 64))
		mean := must.Get(strconv.ParseFloat(row[2], 64))
		f := measure(picture("reference.png"), picture(name)).FLIP(ppd)
		near(t, "the mean of "+name, f.Stats().Mean, mean, 1e-4)
		if ppd != DefaultPPD {
			continue // there is no map to compare with
		}

		errorMap := picture(strings.Replace(name, ".png", ".map.png", 1))
		for i, value := range f.Values {
			got := math.MaxUint8 * float64(value)
			want := color.GrayModel.Convert(errorMap.At(i%f.Width, i/f.Width)).(color.Gray).Y
			if math.Abs(got-float64(want)) > 1 {
				t.Fatalf("%s: pixel %d is %g, want %d", name, i, got, want)
			}
		}
	}
}

func filled(c color.Color) image.Image {
	picture := image.NewRGBA64(image.Rect(5, 5, 25, 15))
	draw.Draw(picture, picture.Rect, image.NewUniform(c), image.Point{}, draw.Src)
	return picture
}

func TestFlatPictures(t *testing.T) {
	green, blue := color.RGBA{G: 255, A: 255}, color.RGBA{B: 255, A: 255}
	grey, nextGrey := color.Gray16{Y: 0x8000}, color.Gray16{Y: 0x8001}
	for name, c := range map[string]struct {
		a, b            color.Color
		abs, psnr, flip float64
	}{
		"equal":    {a: color.White, b: color.White, psnr: math.Inf(1)},
		"farthest": {a: green, b: blue, abs: 255, psnr: 10 * math.Log10(1.5), flip: 1},
		"nearest":  {a: grey, b: nextGrey, abs: 1.0 / 257, psnr: 20 * math.Log10(65535), flip: 0.0006},
		"alpha":    {a: color.Black, b: color.Transparent, abs: 255, psnr: 10 * math.Log10(4), flip: 0.9674},
	} {
		pair := measure(filled(c.a), filled(c.b))
		near(t, name+": abs", pair.Abs().Stats().P50, c.abs, 1e-6)
		near(t, name+": FLIP", pair.FLIP(DefaultPPD).Stats().Max, c.flip, 2e-4)
		if got := pair.PSNR(); got != c.psnr { // infinities are equal, but not near
			near(t, name+": PSNR", got, c.psnr, 1e-9)
		}
	}
}

func TestPicturesOfTwoSizesAreRefused(t *testing.T) {
	_, err := NewPair(filled(color.White), image.NewGray(image.Rect(0, 0, 3, 4)))
	if err == nil || !strings.Contains(err.Error(), "20×10 and 3×4") {
		t.Errorf("got %v", err)
	}
}
