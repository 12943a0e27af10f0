package rdp

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestRefusals(t *testing.T) {
	drawIn := func(modes word) []word { return []word{op(opSetOtherModes, modes), wholeScreen} }
	textureIn := func(modes word) []word { return []word{combineTexel, op(opSetOtherModes, modes), wholeScreen} }
	textureWith := func(tile word) []word { return []word{combineTexel, op(opSetTile, tile), wholeScreen} }

	tests := []struct {
		want  string
		words []word
	}{
		{"two-cycle", drawIn(modePlain | modeTwoCycle)},
		{"copy mode", drawIn(modeCopy)},
		{"hangs", drawIn(modeFill | modeRead)},
		{"chroma key", drawIn(modePlain | 1<<40)},
		{"noise dither of colour", drawIn(modePlain &^ (1 << 38))},
		{"noise dither of alpha", drawIn(modePlain &^ (1 << 36))},
		{"alpha test against noise", drawIn(modePlain | 3)},
		{"without reading", drawIn(modeTranslucent &^ modeRead)},
		{"without reading", drawIn(modePlain | word(fromMemory)<<30)},
		{"more than one", []word{
			op(opSetPrimitiveColor, 0x80),
			op(opSetOtherModes, modeCountCover|word(byOne)<<18),
			op(opFillRectangle, 1<<44|1<<32), // one sample, which does not overflow
		}},
		{"palettes", textureIn(modePlain | 1<<47)},
		{"mip-maps", textureIn(modePlain | 1<<48)},
		{"sharpened", textureIn(modePlain | 1<<49)},
		{"detail", textureIn(modePlain | 1<<50)},
		{"mid-texel", textureIn(modePlain | modeFilter | 1<<44)},
		{"YUV", textureIn(modePlain &^ modeRGBTexels)},
		{"tile in the 8-bit IA format", textureWith(3<<53 | 1<<51)},
		{"mask above 10", textureWith(formatRGBA16 | 11<<4)},
		{"more than 256 rows", textureWith(formatRGBA16 | 9<<14)},
		{"more than 256 rows", []word{combineTexel, op(opSetTileSize, corners(0, 0, 1, 256)), wholeScreen}},
		{"selector 0 for colour d", []word{combinePrimitive &^ (7 << 6), wholeScreen}},
		{"selector 7 for colour a", []word{combinePrimitive &^ (8 << 37), wholeScreen}},
		{"selector 2 for alpha d", []word{combinePrimitive &^ 1, wholeScreen}},
		{"interlaced", []word{op(opSetScissor, 1<<25), wholeScreen}},
		{"colour image in the 32-bit RGBA format", []word{op(opSetColorImage, 3<<51), wholeScreen}},
		{"colour image at an odd", []word{op(opSetColorImage, imageAt(1)), wholeScreen}},
		{"depth image at an odd", append([]word{op(opSetDepthImage, 1)}, drawIn(modeSmoothZ)...)},
		{"texture image in the 4-bit CI format", []word{op(opSetTextureImage, 2<<53), loadWholeTile}},
		{"tile in the 4-bit RGBA format", []word{op(opSetTile, 0), op(opLoadBlock, 0)}},
		{"ends before", []word{op(opLoadTile, corners(2, 0, 1, 0))}},
		{"ends before", []word{op(opLoadBlock, corners(2, 0, 1, 0))}},
		{"line is not 0", []word{op(opLoadBlock, corners(0, 0, 8, 8))}},
		{"Load TLUT", []word{op(opLoadTLUT, 0)}},
		{"Texture Rectangle Flip", []word{op(opTextureRectangleFlip, 0), 0}},
	}
	for _, test := range tests {
		r := newScreen()
		err := r.Run(encode(test.words...))
		if !errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want a refusal of %q", err, test.want)
		}
		if slices.Max(r.memory.bytes) != 0 {
			t.Errorf("%q was drawn", test.want)
		}
	}
}

func TestDrawingNeedsACombiner(t *testing.T) {
	err := New(nil).Run(encode(op(opSetColorImage, imageAt(0)), wholeScreen))
	if !errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), "Set Combine") {
		t.Errorf("got %v", err)
	}
}

func TestWhatIsNotUsedIsNotRefused(t *testing.T) {
	const paletteAndMipMaps = 3 << 47

	err := newScreen().Run(encode(
		op(opSetOtherModes, modeTwoCycle),
		op(opSetTile, 0),
		op(opSetOtherModes, modePlain&^modeRGBTexels|paletteAndMipMaps|modeForceBlend),
		wholeScreen,
		op(opSetCombine, 0),
		op(opSetOtherModes, modeFill),
		wholeScreen,
	))
	if err != nil {
		t.Error(err)
	}
}
