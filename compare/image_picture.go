package compare

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/draw"

	"tesslab/internal/parallel"
)

// picture is an image as opaque 8-bit RGBA, or, if it is deep, as 16-bit RGBA with straight alpha.
type picture struct {
	pix                   []uint8
	stride, width, height int
	deep, opaque          bool
}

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
	return picture{rgba.Pix, rgba.Stride, rgba.Rect.Dx(), rgba.Rect.Dy(), false, true}
}

func deepPicture(img image.Image) picture {
	deep, ok := img.(*image.NRGBA64)
	if !ok {
		deep = image.NewNRGBA64(img.Bounds())
		parallel.For(deep.Rect.Dy(), 16, func(start, end int) {
			for y := deep.Rect.Min.Y + start; y < deep.Rect.Min.Y+end; y++ {
				for x := deep.Rect.Min.X; x < deep.Rect.Max.X; x++ {
					deep.SetNRGBA64(x, y, straight(img.At(x, y)))
				}
			}
		})
	}
	return picture{deep.Pix, deep.Stride, deep.Rect.Dx(), deep.Rect.Dy(), true, deep.Opaque()}
}

func straight(c color.Color) color.NRGBA64 {
	if c, ok := c.(color.NRGBA); ok { // the model would multiply by alpha and round
		return color.NRGBA64{R: 257 * uint16(c.R), G: 257 * uint16(c.G), B: 257 * uint16(c.B), A: 257 * uint16(c.A)}
	}
	return color.NRGBA64Model.Convert(c).(color.NRGBA64)
}

// row returns the bytes of the pixels from x0 up to x1.
func (p *picture) row(y, x0, x1 int) []uint8 {
	size := 4
	if p.deep {
		size = 8
	}
	return p.pix[y*p.stride+size*x0 : y*p.stride+size*x1]
}

func (p *picture) equalIn(other *picture, area image.Rectangle) bool {
	area = area.Intersect(image.Rect(0, 0, p.width, p.height))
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
		channels[k] = float64(binary.BigEndian.Uint16(pix[2*k:])) / 0xffff
	}
	return channels
}

// differences calls visit for each pixel of a row that is not the same in both pictures, with the
// largest and the summed squares of its channels' differences, in 8-bit levels. Colour counts as
// far as alpha lets it show.
func (p *picture) differences(other *picture, y int, visit func(x int, largest, squares float64)) {
	a, b := p.row(y, 0, p.width), other.row(y, 0, p.width)
	if bytes.Equal(a, b) {
		return
	}
	for x := range p.width {
		if !p.deep {
			if a, b := a[4*x:][:4], b[4*x:][:4]; [4]uint8(a) != [4]uint8(b) {
				r, g, b := int(a[0])-int(b[0]), int(a[1])-int(b[1]), int(a[2])-int(b[2])
				visit(x, float64(max(r, -r, g, -g, b, -b)), float64(r*r+g*g+b*b))
			}
			continue
		}
		m, n := deepPixel(a[8*x:]), deepPixel(b[8*x:])
		largest := 255 * max(m[3]-n[3], n[3]-m[3])
		squares := largest * largest
		for k := range 3 {
			difference := 255 * (float64(m[k]*m[3]) - float64(n[k]*n[3])) // rounded, so never fused
			largest, squares = max(largest, difference, -difference), squares+difference*difference
		}
		visit(x, largest, squares)
	}
}
