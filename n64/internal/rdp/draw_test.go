package rdp

import (
	"image"
	"math"
	"math/rand/v2"
	"testing"
)

func expectPixels(t *testing.T, r *RDP, want func(x, y int) uint16) {
	t.Helper()
	for y := range side {
		for x := range side {
			if r.pixel(x, y) != want(x, y) {
				t.Fatalf("(%d, %d) is %04x, want %04x", x, y, r.pixel(x, y), want(x, y))
			}
		}
	}
}

func TestFillIncludesItsRightColumnAndBottomRow(t *testing.T) {
	r := newScreen()
	r.do(op(opSetOtherModes, modeFill), op(opSetFillColor, 0x1234_5679), fillRectangle(3, 2, 8, 5))
	expectPixels(t, r, func(x, y int) uint16 {
		if !image.Pt(x, y).In(image.Rect(3, 2, 9, 6)) {
			return 0
		}
		return []uint16{0x1234, 0x5679}[x%2]
	})
}

func TestOneCycleRectangleStopsAtItsEdgesAndTheScissor(t *testing.T) {
	r := newScreen()
	r.do(op(opSetScissor, corners(5, 0, side, 4)), op(opSetPrimitiveColor, 0x505050ff), fillRectangle(3, 2, 8, 5))
	expectPixels(t, r, func(x, y int) uint16 {
		if !image.Pt(x, y).In(image.Rect(5, 2, 8, 4)) {
			return 0
		}
		return grey(0x50 >> droppedBits)
	})
}

func TestShapesThatShareAnEdgeCoverEachSampleOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		top, bottom := random.Int32N(side*unit), random.Int32N(side*unit)
		shared := edge{x: top, slope: (bottom - top) / side}

		// The stored coverage starts at 0, and counts samples modulo 8.
		r := newScreen()
		r.do(op(opSetOtherModes, modeCountCover), op(opSetPrimitiveColor, 0xffffffff))
		r.do(between(shared, edge{}, false).words()...)
		r.do(between(shared, edge{x: side * unit}, true).words()...)
		for y := range side {
			for x := range side {
				if r.pixel(x, y) == 0 || r.storedCoverage(x, y) != 0 {
					t.Fatalf("edge %v: (%d, %d) is %04x with coverage %d",
						shared, x, y, r.pixel(x, y), r.storedCoverage(x, y))
				}
			}
		}
	}
}

// walkedCoverage counts samples by stepping the edges from the top, one sub-line at a time, as the chip does.
func walkedCoverage(p primitive) (counts [side][side]int32) {
	major, minor := p.major, p.upper
	for line := p.top &^ lastSubLine; line < min(p.bottom, side*subLines); line++ {
		if line == p.middle {
			minor = p.lower
		}
		left, right := signExtend(major.x&^1, positionBits), signExtend(minor.x&^1, positionBits)
		if !p.majorLeft {
			left, right = right, left
		}
		for quarter := line & 1; line >= max(p.top, 0) && quarter < side*subLines; quarter += 2 {
			if left <= quarter*unit/4 && quarter*unit/4 < right {
				counts[line/subLines][quarter/subLines]++
			}
		}
		major.x += major.slope >> quarterBits &^ 1
		minor.x += minor.slope >> quarterBits &^ 1
	}
	return counts
}

func TestWildEdgesWrapAsIfWalked(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	anyMagnitude := func(width int) int32 { return int32(random.Uint32()) >> (32 - width + random.IntN(width*2/3)) }
	wildEdge := func() edge { return edge{x: anyMagnitude(32), slope: anyMagnitude(32)} }

	partlyCovered := 0
	for range 3000 {
		p := primitive{
			majorLeft: random.IntN(2) == 0,
			top:       anyMagnitude(14),
			middle:    anyMagnitude(14),
			bottom:    anyMagnitude(14),
			major:     wildEdge(),
			upper:     wildEdge(),
			lower:     wildEdge(),
		}
		r := newScreen()
		r.do(op(opSetOtherModes, modeCountCover), op(opSetPrimitiveColor, 0xffffffff))
		r.do(p.words()...)

		for y, row := range walkedCoverage(p) {
			for x, want := range row {
				if (r.pixel(x, y) != 0) != (want != 0) || r.storedCoverage(x, y) != want%sampleCount {
					t.Fatalf("%+v: (%d, %d) has coverage %d, want %d", p, x, y, r.storedCoverage(x, y), want)
				}
				if want%sampleCount != 0 {
					partlyCovered++
				}
			}
		}
	}
	if partlyCovered < 1000 {
		t.Errorf("only %d pixels were partly covered, which tests too little", partlyCovered)
	}
}

func TestGradient(t *testing.T) {
	const level = unit << droppedBits

	p := fullScreen()
	for i := range attributeAlpha {
		p.attributes[i] = attribute{dx: level, de: 2 * level, dy: 2 * level}
	}
	r := newScreen()
	r.do(combineShade)
	r.do(p.words()...)
	expectPixels(t, r, func(x, y int) uint16 { return grey(min(x+2*y, storedMax)) })
}

func TestDitherKeepsTheMean(t *testing.T) {
	for _, dither := range []colorDither{colorMagicSquare, colorBayer} {
		for red := range word(storedMax << droppedBits) {
			r := newScreen()
			r.do(op(opSetOtherModes, modePlain&^modeColorDither|word(dither)<<38))
			r.do(op(opSetPrimitiveColor, red<<24), wholeScreen)

			const count = ditherSize * ditherSize
			var sum word
			for i := range count {
				sum += word(r.pixel(i%ditherSize, i/ditherSize)>>redShift) << droppedBits
			}
			if sum != red*count {
				t.Fatalf("dither %d: a red of %d has the mean %d/%d", dither, red, sum, count)
			}
		}
	}
}

func TestTranslucentSurfaceMixesByAlpha(t *testing.T) {
	r := newScreen()
	r.do(op(opSetPrimitiveColor, 0x404040ff), wholeScreen)
	r.do(op(opSetOtherModes, modeTranslucent), op(opSetPrimitiveColor, 0xc0c0c040), wholeScreen)
	expectPixels(t, r, func(int, int) uint16 { return grey((0xc0 + 3*0x40) / 4 >> droppedBits) })
}

func TestNearerSurfaceWinsInEitherOrder(t *testing.T) {
	level, sloping := fullScreen(), fullScreen()
	level.attributes[attributeZ] = attribute{value: 1550 * unit}
	sloping.attributes[attributeZ] = attribute{value: 1000 * unit, dx: 100 * unit}
	black := append([]word{op(opSetPrimitiveColor, 0)}, level.words()...)
	white := append([]word{op(opSetPrimitiveColor, 0xffffffff)}, sloping.words()...)

	for _, surfaces := range [][2][]word{{black, white}, {white, black}} {
		r := newScreen()
		r.do(op(opSetColorImage, imageAt(depthAddress)), op(opSetOtherModes, modeFill))
		r.do(op(opSetFillColor, 0xfffc_fffc), wholeScreen)
		r.do(op(opSetColorImage, imageAt(colorAddress)), op(opSetOtherModes, modeAliasedZ))
		r.do(surfaces[0]...)
		r.do(surfaces[1]...)
		expectPixels(t, r, func(x, _ int) uint16 {
			if 1000+100*x < 1550 {
				return grey(storedMax)
			}
			return grey(0)
		})
	}
}

func TestDepthEncodingRoundTrips(t *testing.T) {
	for stored := range 1 << (16 + hiddenBits) {
		value, hidden := uint16(stored>>hiddenBits), uint8(stored&hiddenMask)
		gotValue, gotHidden := encodeDepth(decodeDepth(value, hidden))
		if gotValue != value || gotHidden != hidden {
			t.Fatalf("%04x:%d comes back as %04x:%d", value, hidden, gotValue, gotHidden)
		}
	}
	for z := range int32(emptyDepth + 1) {
		got, _ := decodeDepth(encodeDepth(z, 0))
		if got > z || z-got >= 1<<coarsestDropped {
			t.Fatalf("a depth of %#x comes back as %#x", z, got)
		}
	}
}

// texturedScreen has a texture image of random opaque texels, which it also returns.
func texturedScreen() (r *RDP, texels [side][side]uint16) {
	random := rand.New(rand.NewPCG(3, 3))
	r = newScreen()
	for i := range side * side {
		texel := uint16(random.Uint32()) | 1
		texels[i/side][i%side] = texel
		r.memory.write(textureAddress/pixelBytes+i, texel, 0)
	}
	r.do(combineTexel)
	return r, texels
}

var (
	loadWholeTile = op(opLoadTile, corners(0, 0, side-1, side-1))
	texelForPixel = []word{op(opTextureRectangle, corners(side, side, 0, 0)), 1<<10<<16 | 1<<10}
)

func TestTexelForPixel(t *testing.T) {
	const groupsInRow = side / groupTexels

	loads := map[string][]word{
		"Load Tile": {loadWholeTile},
		"Load Block": {
			op(opSetTile, formatRGBA16|7<<24),
			op(opLoadBlock, 7<<24|(side*side-1)<<12|1<<11/groupsInRow),
			op(opSetTileSize, corners(0, 0, side-1, side-1)),
		},
	}
	for name, load := range loads {
		t.Run(name, func(t *testing.T) {
			r, texels := texturedScreen()
			r.do(load...)
			r.do(texelForPixel...)
			expectPixels(t, r, func(x, y int) uint16 { return texels[y][x] })
		})
	}
}

func TestLoadBlockStartsAtItsFirstTexel(t *testing.T) {
	const left, top = 4, 2

	r, texels := texturedScreen()
	r.do(op(opSetTile, formatRGBA16|7<<24), op(opLoadBlock, left<<44|top<<32|7<<24|(side-1)<<12))
	r.do(op(opSetTileSize, corners(0, 0, side-1, side-1)))
	r.do(texelForPixel...)
	for x, want := range texels[top][left:] {
		if got := r.pixel(x, 0); got != want {
			t.Errorf("(%d, 0) is %04x, want %04x", x, got, want)
		}
	}
}

func TestTextureWrapsAndMirrors(t *testing.T) {
	const mirrorFourColumns, wrapEightRows = 1<<8 | 2<<4, 3 << 14

	r, texels := texturedScreen()
	r.do(loadWholeTile, op(opSetTile, formatRGBA16|side/groupTexels<<41|mirrorFourColumns|wrapEightRows))
	r.do(texelForPixel...)
	expectPixels(t, r, func(x, y int) uint16 { return texels[y%8][min(x%8, 7-x%8)] })
}

func TestFilterIsExactOnAPlane(t *testing.T) {
	view := tile{line: 1, s: axis{mask: 1}, t: axis{mask: 1}}
	var texels textureMemory
	for i := range int32(4) {
		texels[view.index(i%2, i/2)] = lanes(i%2*fullWeight+i/2*3*fullWeight) * allLanes
	}

	for i := range int32(fullWeight * fullWeight) {
		across, down := i%fullWeight, i/fullWeight
		got := texels.sample(&view, across, down, true)
		if got != lanes(across+3*down)*allLanes {
			t.Fatalf("at (%d, %d) the filter gives %v, want %d", across, down, got.color(), across+3*down)
		}
	}
}

func TestDivisionByWIsClose(t *testing.T) {
	for w := int32(1); w <= math.MaxInt16; w++ {
		s := w / 2
		want := float64(s) * (1 << unitWBits) / float64(w)
		got, negated := divideByW(s, -s, w)
		if math.Abs(float64(got)-want) > 4 || math.Abs(float64(negated)+want) > 4 {
			t.Fatalf("±%d / %d is %d and %d, want about ±%.1f", s, w, got, negated, want)
		}
	}
}
