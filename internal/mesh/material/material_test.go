package material

import (
	"image"
	"image/color"
	"testing"
)

func TestATexelKeepsItsColourHoweverClearItIs(t *testing.T) {
	want := color.RGBA{R: 200, G: 100, B: 50, A: 255}
	for _, alpha := range []uint8{0, 128, 255} {
		clear := color.NRGBA{R: want.R, G: want.G, B: want.B, A: alpha}
		one := image.Rect(0, 0, 1, 1)
		for _, picture := range []image.Image{
			&image.NRGBA{Rect: one, Stride: 4, Pix: []uint8{want.R, want.G, want.B, alpha}},
			&image.NRGBA64{Rect: one, Stride: 8, Pix: []uint8{want.R, 0, want.G, 0, want.B, 0, alpha, alpha}},
			image.NewPaletted(one, color.Palette{clear}),
		} {
			var library Library
			number := library.AddTexture(picture)
			if got := library.Textures[number].RGBAAt(0, 0); got != want {
				t.Errorf("in a %T with alpha %d the texel is %v, want %v", picture, alpha, got, want)
			}
		}
	}
}

func TestEachSideOfATextureIsShrunkToTheLimit(t *testing.T) {
	var library Library
	for size, want := range map[image.Point]image.Point{
		image.Pt(3, 2):                image.Pt(3, 2),
		image.Pt(LargestTexture+1, 2): image.Pt(LargestTexture, 2),
		image.Pt(3, LargestTexture+1): image.Pt(3, LargestTexture),
	} {
		number := library.AddTexture(image.NewGray(image.Rectangle{Max: size}))
		if got := library.Textures[number].Rect.Size(); got != want {
			t.Errorf("%v becomes %v, want %v", size, got, want)
		}
	}
}

// The shaders take the square root of light, so any other curve would change a model's colours.
func TestLinearLightIsTheSquareOfALevel(t *testing.T) {
	levels := color.RGBA{R: 51, G: 102, B: 204, A: 255} // one, two and four fifths
	if got := FromLinear(0.04, 0.16, 0.64); got != levels {
		t.Errorf("FromLinear gives %v, want %v", got, levels)
	}
	want := Linear{0.04, 0.16, 0.64}
	if got := LinearOf(levels); got != want {
		t.Errorf("LinearOf gives %v, want %v", got, want)
	}
}
