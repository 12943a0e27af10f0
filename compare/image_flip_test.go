package compare

import (
	"encoding/csv"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestFLIPMatchesTheAuthorsProgram(t *testing.T) {
	picture := func(name string) image.Image { return must.Get(imagefile.Read(sharedtest.Path(t, "flip/"+name))) }
	table := string(must.Get(os.ReadFile(sharedtest.Path(t, "flip/expected.csv"))))
	for _, row := range must.Get(csv.NewReader(strings.NewReader(table)).ReadAll())[1:] {
		ppd, mean := must.Get(strconv.ParseFloat(row[1], 64)), must.Get(strconv.ParseFloat(row[2], 64))
		f := must.Get(NewPair(picture("reference.png"), picture(row[0]))).FLIP(ppd)
		if got := f.Stats().Mean; !(math.Abs(got-mean) <= 1e-4) {
			t.Errorf("%v: mean %g", row, got)
		}
		want := picture(strings.Replace(row[0], ".png", ".map.png", 1))
		for i := 0; ppd == DefaultPPD && i < len(f.Values); i++ {
			if grey, _, _, _ := want.At(i%f.Width, i/f.Width).RGBA(); math.Abs(255*float64(f.Values[i])-float64(grey>>8)) > 1 {
				t.Fatalf("%s: pixel %d is %g, want %d", row[0], i, 255*f.Values[i], grey>>8)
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
	for _, c := range []struct {
		a, b            color.Color
		abs, psnr, flip float64
	}{
		{color.White, color.White, 0, math.Inf(1), 0},
		{color.RGBA{G: 255, A: 255}, color.RGBA{B: 255, A: 255}, 255, 10 * math.Log10(1.5), 1},
		{color.Gray16{0x8000}, color.Gray16{0x8001}, 1.0 / 257, 20 * math.Log10(65535), 0.0006},
		{color.Black, color.Transparent, 255, 10 * math.Log10(4), 0.9674},
	} {
		p := must.Get(NewPair(filled(c.a), filled(c.b)))
		if abs, flip := p.Abs().Stats().P50, p.FLIP(DefaultPPD).Stats().Max; math.Abs(abs-c.abs) > 1e-6 || math.Abs(p.PSNR()-c.psnr) > 1e-9 || math.Abs(flip-c.flip) > 2e-4 {
			t.Errorf("%+v: abs %g, PSNR %g, FLIP %g", c, abs, p.PSNR(), flip)
		}
	}
	if _, err := NewPair(filled(color.White), image.NewGray(image.Rect(0, 0, 3, 4))); err == nil || !strings.Contains(err.Error(), "20×10 and 3×4") {
		t.Errorf("got %v", err)
	}
}

func TestStatsRangeAndColours(t *testing.T) {
	f := &Field{Values: []float32{nothing}}
	for i := range 100 {
		f.Values = append(f.Values, -float32(i))
	}
	if s := f.Stats(); s.Pixels != 100 || s.Mean != 49.5 || s.P95 != 94 || s.Max != 99 || s.Histogram[31] != 4 || f.Range() != 100 {
		t.Errorf("%+v, range %g", s, f.Range())
	}
	lightness := func(t float64) float64 {
		c := Colour(t, false)
		y, _, _ := opponents(linear8[c.R], linear8[c.G], linear8[c.B])
		return 116*math.Cbrt(float64(y)) - 16
	}
	for i := range 8 {
		if step := lightness(float64(i+1)/8) - lightness(float64(i)/8); step < 8 || step > 14 {
			t.Errorf("step %d of the colour map is %g of L*", i, step)
		}
	}
}

func TestGeometryFields(t *testing.T) {
	view := geom.View{Width: 3, Height: 1}
	a := &geom.Visible{View: view, Fragments: []geom.Fragment{{Depth: 2, Normal: [3]float32{1, 0, 0}}, {}, {}}}
	b := &geom.Visible{View: view, Fragments: []geom.Fragment{{Depth: 3, Normal: [3]float32{0, 1, 0}}, {Depth: 0.1}, {}}}
	if got := fmt.Sprint(Depth(a, b).Values, Normal(a, b).Values, Silhouette(a, b).Values); got != "[1 NaN NaN] [90 NaN NaN] [0 -1 NaN]" {
		t.Error(got)
	}
}

func TestDistancesAreSignedByTheSideSeen(t *testing.T) {
	seen := &geom.Visible{View: fromAbove(2, 2), Fragments: []geom.Fragment{{Depth: 1.75}, {Depth: 2.5}, {}, {Depth: 2}}}
	for i := range seen.Fragments {
		seen.Fragments[i].Normal[2] = 1
	}
	for seed := range uint64(4) {
		floor := shapes.Shuffled(shapes.Random(seed), graph([4]float64{}, [4]float64{}))
		if got := fmt.Sprintf("%.4f", NewSurface(floor).Distances(seen, nil).Values[:3]); got != "[0.2500 -0.5000 NaN]" {
			t.Error(got)
		}
	}
}

func TestNearestFindsOtherPatches(t *testing.T) {
	random, ball := shapes.Random(2), NewSurface(shapes.Ball()).finder(nil)
	for range 300 {
		p := r3.Scale(1.5, shapes.Vector(random))
		if got := length(ball.offset(p, geom.Source{})); math.Abs(got-math.Abs(r3.Norm(p)-1)) > 1e-3 {
			t.Errorf("%v is %g from the unit ball", p, got)
		}
	}
}

func Example() {
	dark, light := image.NewGray(image.Rect(0, 0, 1, 1)), image.NewGray(image.Rect(0, 0, 1, 1))
	light.Pix[0] = 51
	pair, _ := NewPair(dark, light)
	fmt.Printf("%g levels, %.1f dB\n", pair.Abs().Stats().Max, pair.PSNR())
	// Output: 51 levels, 14.0 dB
}
