package compare

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"math"
	"testing"
)

func TestWhatHasNoPlaceOnTheLegendTakesTheColourOfZero(t *testing.T) {
	zero := Colour(0.5, true)
	if got := Colour(math.NaN(), true); got != zero {
		t.Errorf("NaN is %v, want %v", got, zero)
	}

	f := &Field{Width: 2, Height: 1, Values: []float32{0, 1}, Signed: true}
	painted := f.Paint(0, nil, color.RGBA{})
	if painted.RGBAAt(0, 0) != zero || painted.RGBAAt(1, 0) != Colour(1, true) {
		t.Errorf("with a limit of 0, the pixels are %v", painted.Pix)
	}
}

func TestPaintIsShadedByPartOfALargerPicture(t *testing.T) {
	f := newField(4, 3, "", true)
	part := noise(1, 9, 9).SubImage(image.Rect(2, 1, 6, 4)).(*image.RGBA)
	alone := image.NewRGBA(image.Rect(0, 0, 4, 3))
	draw.Draw(alone, alone.Rect, part, part.Rect.Min, draw.Src)

	got := f.Paint(1, part, color.RGBA{}).Pix
	want := f.Paint(1, alone, color.RGBA{}).Pix
	if !bytes.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestColoursLightenEvenly(t *testing.T) {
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
