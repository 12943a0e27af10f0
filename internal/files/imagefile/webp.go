package imagefile

import (
	"bytes"
	"image"
	"image/color"
	"math"

	"golang.org/x/image/webp"

	"tesslab/internal/files/raster"
)

func isWebP(data []byte) bool {
	const formAt = 8
	return len(data) > formAt && bytes.HasPrefix(data, []byte("RIFF")) && bytes.HasPrefix(data[formAt:], []byte("WEBP"))
}

func decodeWebP(data []byte) (image.Image, error) {
	// A plain picture of any size takes a few dozen bytes. This credit lets one of 4,096 a side through.
	const creditedBytes = 2048
	config, err := webp.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, unreadable("WebP", err)
	}
	if err := raster.CheckSize(config.Width, config.Height, max(len(data), creditedBytes)); err != nil {
		return nil, err
	}
	picture, err := webp.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, unreadable("WebP", err)
	}
	switch lossy := picture.(type) {
	case *image.YCbCr:
		return fromStudioRange(lossy, func(int, int) uint8 { return math.MaxUint8 }), nil
	case *image.NYCbCrA:
		return fromStudioRange(&lossy.YCbCr, func(x, y int) uint8 { return lossy.A[lossy.AOffset(x, y)] }), nil
	}
	return picture, nil
}

// fromStudioRange converts lossy WebP, whose black is 16 and white 235. image.YCbCr takes them for 0 and 255.
func fromStudioRange(lossy *image.YCbCr, alphaAt func(x, y int) uint8) *image.NRGBA {
	const black, lumaSpan, neutral, chromaSpan = 16, 219, 128, 224
	widen := func(stored uint8, from, span, to float64) uint8 {
		return uint8(min(max(math.Round((float64(stored)-from)*math.MaxUint8/span+to), 0), math.MaxUint8))
	}
	picture := image.NewNRGBA(lossy.Rect)
	for y := range lossy.Rect.Dy() {
		for x := range lossy.Rect.Dx() {
			stored := lossy.YCbCrAt(x, y)
			r, g, b := color.YCbCrToRGB(
				widen(stored.Y, black, lumaSpan, 0),
				widen(stored.Cb, neutral, chromaSpan, neutral),
				widen(stored.Cr, neutral, chromaSpan, neutral),
			)
			picture.SetNRGBA(x, y, color.NRGBA{R: r, G: g, B: b, A: alphaAt(x, y)})
		}
	}
	return picture
}
