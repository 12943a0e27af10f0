package compare

import (
	"fmt"
	"image"
	"math"

	"tesslab/internal/base/parallel"
)

// Pair is two sRGB pictures of one size, to be compared.
type Pair struct{ a, b picture }

// NewPair prepares two pictures for comparison, keeping alpha and up to 16 bits a channel. They must not change
// while it is in use.
func NewPair(reference, test image.Image) (*Pair, error) {
	size, other := reference.Bounds().Size(), test.Bounds().Size()
	if size != other {
		return nil, fmt.Errorf("the pictures differ in size: %d×%d and %d×%d", size.X, size.Y, other.X, other.Y)
	}
	if isShallow(reference) && isShallow(test) {
		return &Pair{a: shallowPicture(reference), b: shallowPicture(test)}, nil
	}
	return &Pair{a: deepPicture(reference), b: deepPicture(test)}, nil
}

// Abs returns each pixel's largest difference in any channel, in 8-bit levels.
func (p *Pair) Abs() *Field {
	const rowsPerTask = 32
	f := newField(p.a.width, p.a.height, "8-bit levels", false)
	parallel.For(f.Height, rowsPerTask, func(start, end int) {
		for y := start; y < end; y++ {
			p.a.differences(&p.b, y, func(x int, largest, _ float64) { f.Values[y*f.Width+x] = float32(largest) })
		}
	})
	return f
}

// PSNR is in decibels, over red, green, blue and any alpha. It is +Inf for equal pictures.
func (p *Pair) PSNR() float64 {
	var squaredError float64
	for y := range p.a.height {
		p.a.differences(&p.b, y, func(_ int, _, squares float64) { squaredError += squares })
	}
	if squaredError == 0 {
		return math.Inf(1)
	}

	channels := 4
	if p.opaque() {
		channels = 3
	}
	const peak = math.MaxUint8
	samples := float64(channels * p.a.width * p.a.height)
	return 10 * math.Log10(peak*peak*samples/squaredError)
}

func (p *Pair) opaque() bool { return p.a.opaque && p.b.opaque }
