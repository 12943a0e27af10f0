package lab

import (
	"image"
	"image/color"
	"math"
	"testing"

	"tesslab/compare"
	"tesslab/internal/canvas"
	"tesslab/internal/testutil/must"
)

func TestImageFiguresAreTheSameUnderEveryHeatmap(t *testing.T) {
	filled := func(colour color.RGBA) *image.RGBA {
		c := canvas.New(8, 8)
		c.Fill(c.Rect, colour)
		return c.RGBA
	}
	pair := must.Get(compare.NewPair(filled(canvas.RGB(0x000000)), filled(canvas.RGB(0xffffff))))

	// With no edges, FLIP is its colour term alone. Black and white are 100 apart in L*, which is past the knee
	// of the curve in "FLIP: A Difference Evaluator for Alternating Images".
	const exponent, greatest, kneeShare, kneeError = 0.7, 41.276, 0.4, 0.95
	want := kneeError + (1-kneeError)*(math.Pow(100, exponent)/greatest-kneeShare)/(1-kneeShare)
	for _, kind := range PictureHeatKinds {
		heat := PictureHeatOf(kind).Measure(pair, compare.DefaultPPD, nil)
		got := CompareImages(pair, compare.DefaultPPD, heat)
		if !(math.Abs(got.FLIPMean-want) < 1e-3 && math.Abs(got.FLIPMax-want) < 1e-3) {
			t.Errorf("under %s, FLIP has a mean of %g and a max of %g, want %g", kind, got.FLIPMean, got.FLIPMax, want)
		}
	}
}
