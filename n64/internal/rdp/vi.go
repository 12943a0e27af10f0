package rdp

import (
	"fmt"
	"image"
	"math"
)

// VI holds the registers of the video interface that shape a picture.
type VI struct {
	Control uint32
	XStep   int // from one column to the next, in 1024ths of a pixel
}

// GameControl is the usual VI control of a game: 16-bit pixels, anti-alias, the divot and dither filters, no gamma.
const GameControl = vi16Bit | viDivot | viPixelAdvance | viDitherFilter

// The fields of VI.Control.
const (
	viPixelType    = 3 << 0
	vi16Bit        = 2 << 0
	viGammaDither  = 1 << 2
	viGamma        = 1 << 3
	viDivot        = 1 << 4
	viInterlace    = 1 << 6
	viFilterMode   = 3 << 8
	viResampleOnly = 2 << 8
	viReplicate    = 3 << 8
	viPixelAdvance = 3 << 12 // its usual value, which has no effect on the picture
	viDitherFilter = 1 << 16

	viKnown = viPixelType | viGamma | viDivot | viFilterMode | viPixelAdvance | viDitherFilter
)

const (
	stepBits = 10
	maxXStep = 1<<12 - 1

	maxFrameSide    = 1024 // the most that the RDP can address
	maxFrameAddress = 1<<24 - 1
	maxColumns      = 4096
)

// Picture returns what the VI shows of a frame: f.Width × 1024 / vi.XStep opaque columns, and a row for each row.
func (r *RDP) Picture(f Frame, vi VI) (*image.RGBA, error) {
	err := vi.check(f)
	if err != nil {
		return nil, fmt.Errorf("VI: %w", err)
	}

	picture := image.NewRGBA(image.Rect(0, 0, vi.columns(f), f.Height))
	tones := &linearTones
	if vi.Control&viGamma != 0 {
		tones = &gammaTones
	}

	// Scaling reads one pixel past a row, and the divot filter one more on each side.
	filtered := make([]lanes, 1+f.Width+2)
	source := r.readFrame(f, vi.Control&viFilterMode == viResampleOnly)
	for y := range f.Height {
		source.filter(filtered, y*f.Width-1, vi.Control&viDitherFilter != 0)
		if vi.Control&viDivot != 0 {
			removeDivots(filtered)
		}
		scaleRow(picture.Pix[y*picture.Stride:][:picture.Stride], filtered[1:], vi.XStep, tones)
	}
	return picture, nil
}

func (vi VI) columns(f Frame) int {
	return f.Width << stepBits / vi.XStep
}

func (vi VI) check(f Frame) error {
	switch {
	case min(f.Width, f.Height) < 1 || max(f.Width, f.Height) > maxFrameSide:
		return fmt.Errorf("a frame of %d×%d pixels: each side must be from 1 to %d", f.Width, f.Height, maxFrameSide)
	case f.Address < 0 || f.Address > maxFrameAddress || f.Address%pixelBytes != 0:
		return fmt.Errorf("a frame at %#x: the address must be even, and fit 24 bits", f.Address)
	case vi.XStep < 1 || vi.XStep > maxXStep:
		return fmt.Errorf("an X step of %d: it must be from 1 to %d", vi.XStep, maxXStep)
	case vi.columns(f) < 1 || vi.columns(f) > maxColumns:
		return fmt.Errorf("a picture of %d columns: it must have from 1 to %d", vi.columns(f), maxColumns)
	case vi.Control&viPixelType != vi16Bit:
		return unsupported("pixels that are not 16-bit")
	case vi.Control&viGammaDither != 0:
		return unsupported("gamma dither")
	case vi.Control&viInterlace != 0:
		return unsupported("interlace")
	case vi.Control&viFilterMode == viReplicate:
		return unsupported("scaling by replication")
	case vi.Control&^viKnown != 0:
		return unsupported(fmt.Sprintf("control bits %#x", vi.Control&^viKnown))
	}
	return nil
}

// toneCurve maps a channel to what is shown.
type toneCurve [channelMax + 1]uint8

var linearTones, gammaTones = func() (linear, gamma toneCurve) {
	for level := range linear {
		linear[level] = uint8(level)
		gamma[level] = uint8(math.Sqrt(float64(level<<channelBits))) &^ 1 // the root has only seven bits
	}
	return linear, gamma
}()

// scaleRow fills a row of the picture by linear interpolation.
func scaleRow(out []uint8, row []lanes, step int, tones *toneCurve) {
	for position := 0; len(out) >= channelCount; position += step {
		x := position >> stepBits
		weight := lanes(position>>(stepBits-weightBits)) % fullWeight
		mixed := average(row[x]*(fullWeight-weight) + row[x+1]*weight)

		out[0] = tones[mixed.channel(redLane)]
		out[1] = tones[mixed.channel(greenLane)]
		out[2] = tones[mixed.channel(blueLane)]
		out[alphaChannel] = channelMax
		out = out[channelCount:]
	}
}
