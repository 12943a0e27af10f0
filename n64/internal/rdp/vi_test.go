package rdp

import (
	"errors"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
)

func TestPictureOfOneOddPixel(t *testing.T) {
	const (
		background = 8
		odd        = 16
		oddX, oddY = 5, 7
	)
	tests := []struct {
		name     string
		vi       VI
		coverage int32
		column   int
		want     uint8
	}{
		{"unfiltered", VI{vi16Bit, 1024}, fullCoverage, oddX, 128},
		{"gamma", VI{vi16Bit | viGamma, 1024}, fullCoverage, 0, 128},
		{"halfway to the next", VI{vi16Bit, 512}, fullCoverage, 2*oddX + 1, (128 + 64) / 2},
		{"pulled down by eight neighbours", VI{GameControl, 1024}, fullCoverage, oddX, 128 - 8},
		{"pulled up by one neighbour", VI{GameControl, 1024}, fullCoverage, oddX + 1, 64 + 1},
		{"a quarter covered", VI{vi16Bit, 1024}, 1, oddX, (128 + 3*64) / 4},
		{"coverage ignored", VI{vi16Bit | viResampleOnly, 1024}, 1, oddX, 128},
		{"divot", VI{vi16Bit | viDivot, 1024}, 1, oddX, 64},
	}
	for _, test := range tests {
		r := newScreen()
		for i := range side * side {
			r.memory.write(i, grey(background), hiddenMask)
		}
		r.memory.write(oddY*side+oddX, grey(odd)&^1|uint16(test.coverage>>hiddenBits), uint8(test.coverage&hiddenMask))

		picture := must.Get(r.Picture(screen, test.vi))
		got := picture.RGBAAt(test.column, oddY)
		if got.R != test.want || got.G != test.want || got.B != test.want {
			t.Errorf("%s: got %v, want a grey of %d", test.name, got, test.want)
		}
		if !picture.Opaque() || picture.Rect.Dx() != side*1024/test.vi.XStep || picture.Rect.Dy() != side {
			t.Errorf("%s: the picture is %v, opaque: %t", test.name, picture.Rect, picture.Opaque())
		}
	}
}

func TestPixelsStoredByTheCPUAreFullyCovered(t *testing.T) {
	rdram := make([]byte, imageBytes)
	r := New(rdram)
	copy(rdram, []byte{0xf8, 0x01})
	if r.storedCoverage(0, 0) != fullCoverage || r.storedCoverage(1, 0) != 0 {
		t.Errorf("the coverages are %d and %d, want 7 and 0", r.storedCoverage(0, 0), r.storedCoverage(1, 0))
	}
}

func TestPictureErrors(t *testing.T) {
	tests := []struct {
		want        string
		frame       Frame
		vi          VI
		unsupported bool
	}{
		{"not 16-bit", screen, VI{GameControl | viPixelType, 1024}, true},
		{"gamma dither", screen, VI{GameControl | viGammaDither, 1024}, true},
		{"interlace", screen, VI{GameControl | viInterlace, 1024}, true},
		{"replication", screen, VI{GameControl | viReplicate, 1024}, true},
		{"control bits 0x20", screen, VI{GameControl | 0x20, 1024}, true},
		{"X step of 0", screen, VI{GameControl, 0}, false},
		{"16384 columns", screen, VI{GameControl, 1}, false},
		{"0×0 pixels", Frame{}, VI{GameControl, 1024}, false},
		{"1×5000 pixels", Frame{Width: 1, Height: 5000}, VI{GameControl, 1024}, false},
		{"must be even", Frame{Address: 1, Width: 1, Height: 1}, VI{GameControl, 1024}, false},
	}
	for _, test := range tests {
		_, err := newScreen().Picture(test.frame, test.vi)
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want %q", err, test.want)
		}
		if errors.Is(err, errors.ErrUnsupported) != test.unsupported {
			t.Errorf("%v: want unsupported to be %t", err, test.unsupported)
		}
	}
}
