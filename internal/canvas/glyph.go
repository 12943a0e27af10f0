package canvas

import (
	"image"
	"image/draw"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// maxCachedGlyphs bounds the cache, as resizing a window goes through many sizes.
const maxCachedGlyphs = 8192

// glyph is one rasterised character.
type glyph struct {
	mask    *image.Alpha // with its origin at the top of the line
	advance fixed.Int26_6
}

type glyphKey struct {
	weight    Weight
	size      int
	character rune
}

var fonts = sync.OnceValue(func() map[Weight]*opentype.Font {
	files := map[Weight][]byte{Regular: goregular.TTF, Bold: gomedium.TTF, Mono: gomono.TTF}
	parsed := map[Weight]*opentype.Font{}
	for weight, data := range files {
		parsed[weight], _ = opentype.Parse(data) // The fonts are embedded, so they always parse.
	}
	return parsed
})

var (
	glyphCacheLock sync.Mutex
	glyphCache     = map[glyphKey]glyph{}
)

// glyph returns a character's cached glyph. A control character is drawn as a space.
func (s Style) glyph(character rune) glyph {
	key := glyphKey{weight: s.Weight, size: s.Size, character: max(character, ' ')}

	glyphCacheLock.Lock()
	defer glyphCacheLock.Unlock()
	if cached, known := glyphCache[key]; known {
		return cached
	}
	if len(glyphCache) > maxCachedGlyphs {
		clear(glyphCache)
	}
	glyphCache[key] = rasterise(key)
	return glyphCache[key]
}

func rasterise(key glyphKey) glyph {
	const pixelPerPointDPI = 72
	options := opentype.FaceOptions{Size: float64(key.size), DPI: pixelPerPointDPI, Hinting: font.HintingFull}
	face, _ := opentype.NewFace(fonts()[key.weight], &options) // it has no way to fail
	bounds, mask, maskCorner, advance, _ := face.Glyph(fixed.P(0, key.size), key.character)

	g := glyph{mask: image.NewAlpha(bounds), advance: advance}
	if mask != nil {
		draw.Draw(g.mask, bounds, mask, maskCorner, draw.Src)
	}
	return g
}
