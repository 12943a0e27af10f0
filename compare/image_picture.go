package compare

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/draw"
	"math"

	"tesslab/internal/base/parallel"
)

// picture is an image's pixels in one of two layouts: opaque 8-bit RGBA ("shallow"), or 16-bit RGBA with straight
// alpha ("deep").
type picture struct {
	pix                   []uint8
	stride, width, height int
	deep, opaque          bool
}

const (
	shallowPixelBytes = 4
	deepPixelBytes    = 8
	alphaChannel      = 3
)

// isShallow reports whether an image fits in opaque 8-bit RGBA without loss.
func isShallow(img image.Image) bool {
	switch img.(type) {
	case *image.RGBA, *image.NRGBA, *image.Gray, *image.YCbCr, *image.CMYK:
		return img.(interface{ Opaque() bool }).Opaque()
	}
	return false
}

func shallowPicture(img image.Image) picture {
	rgba, ok := img.(*image.RGBA)
	if !ok {
		rgba = image.NewRGBA(img.Bounds())
		draw.Draw(rgba, rgba.Rect, img, rgba.Rect.Min, draw.Src)
	}
	return picture{pix: rgba.Pix, stride: rgba.Stride, width: rgba.Rect.Dx(), height: rgba.Rect.Dy(), opaque: true}
}

func deepPicture(img image.Image) picture {
	deep, ok := img.(*image.NRGBA64)
	if !ok {
		const rowsPerTask = 16
		deep = image.NewNRGBA64(img.Bounds())
		parallel.For(deep.Rect.Dy(), rowsPerTask, func(start, end int) {
			for y := deep.Rect.Min.Y + start; y < deep.Rect.Min.Y+end; y++ {
				for x := deep.Rect.Min.X; x < deep.Rect.Max.X; x++ {
					deep.SetNRGBA64(x, y, straight(img.At(x, y)))
				}
			}
		})
	}
	return picture{
		pix:    deep.Pix,
		stride: deep.Stride,
		width:  deep.Rect.Dx(),
		height: deep.Rect.Dy(),
		deep:   true,
		opaque: deep.Opaque(),
	}
}

// straight returns a colour that is not multiplied by its alpha.
func straight(c color.Color) color.NRGBA64 {
	if c, ok := c.(color.NRGBA); ok { // color.NRGBA64Model would multiply by alpha and round
		widen := func(channel uint8) uint16 { return uint16(channel)<<8 | uint16(channel) }
		return color.NRGBA64{R: widen(c.R), G: widen(c.G), B: widen(c.B), A: widen(c.A)}
	}
	return color.NRGBA64Model.Convert(c).(color.NRGBA64)
}

func (p *picture) bounds() image.Rectangle { return image.Rect(0, 0, p.width, p.height) }

// row returns the bytes of the pixels from x0 up to x1.
func (p *picture) row(y, x0, x1 int) []uint8 {
	size := shallowPixelBytes
	if p.deep {
		size = deepPixelBytes
	}
	return p.pix[y*p.stride+size*x0 : y*p.stride+size*x1]
}

func (p *picture) equalIn(other *picture, area image.Rectangle) bool {
	area = area.Intersect(p.bounds())
	for y := area.Min.Y; y < area.Max.Y; y++ {
		if !bytes.Equal(p.row(y, area.Min.X, area.Max.X), other.row(y, area.Min.X, area.Max.X)) {
			return false
		}
	}
	return true
}

// deepPixel returns the four channels of a deep picture's pixel, from 0 to 1.
func deepPixel(pix []uint8) (channels [4]float64) {
	for k := range channels {
		channels[k] = float64(binary.BigEndian.Uint16(pix[2*k:])) / math.MaxUint16
	}
	return channels
}

// differences calls visit for at least each pixel of a row that differs between the pictures, with the
// largest and the summed squares of its channels' differences, in 8-bit levels. Colour counts as
// far as alpha lets it show.
func (p *picture) differences(other *picture, y int, visit func(x int, largest, squares float64)) {
	a, b := p.row(y, 0, p.width), other.row(y, 0, p.width)
	if bytes.Equal(a, b) {
		return
	}
	if p.deep {
		for x := range p.width {
			largest, squares := deepDifference(deepPixel(a[deepPixelBytes*x:]), deepPixel(b[deepPixelBytes*x:]))
			visit(x, largest, squares)
		}
		return
	}
	for x := range p.width {
		m := (*[shallowPixelBytes]uint8)(a[shallowPixelBytes*x:])
		n := (*[shallowPixelBytes]uint8)(b[shallowPixelBytes*x:])
		if *m == *n {
			continue
		}
		red := int(m[0]) - int(n[0])
		green := int(m[1]) - int(n[1])
		blue := int(m[2]) - int(n[2])
		largest := max(red, -red, green, -green, blue, -blue)
		visit(x, float64(largest), float64(red*red+green*green+blue*blue))
	}
}

func deepDifference(a, b [4]float64) (largest, squares float64) {
	largest = math.MaxUint8 * math.Abs(a[alphaChannel]-b[alphaChannel])
	squares = largest * largest
	for k := range alphaChannel {
		// The conversions round, so that no fused multiply-add makes equal colours differ.
		difference := math.MaxUint8 * (float64(a[k]*a[alphaChannel]) - float64(b[k]*b[alphaChannel]))
		largest = max(largest, math.Abs(difference))
		squares += difference * difference
	}
	return largest, squares
}
