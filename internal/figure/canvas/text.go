package canvas

import (
	"image"
	"image/color"
	"image/draw"
	"strings"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// Weight picks a font.
type Weight int

// The fonts.
const (
	Regular Weight = iota
	Bold
	Mono
)

// Style is how text looks. Size is in pixels.
type Style struct {
	Weight Weight
	Size   int
	Colour color.RGBA
}

// Height is that of a line.
func (s Style) Height() int { return s.Size*4/3 + 1 }

type glyph struct {
	mask    *image.Alpha
	advance fixed.Int26_6
}

type glyphKey struct {
	weight    Weight
	size      int
	character rune
}

var (
	fonts = sync.OnceValue(func() (parsed [3]*opentype.Font) {
		for i, data := range [][]byte{goregular.TTF, gomedium.TTF, gomono.TTF} {
			parsed[i], _ = opentype.Parse(data) // they are compiled in
		}
		return parsed
	})
	glyphsLock sync.Mutex
	glyphs     = map[glyphKey]glyph{}
)

func (s Style) glyph(character rune) glyph {
	glyphsLock.Lock()
	defer glyphsLock.Unlock()
	key := glyphKey{s.Weight, s.Size, max(character, ' ')}
	g, known := glyphs[key]
	if !known {
		if len(glyphs) > 8192 { // resizing a window goes through many sizes
			clear(glyphs)
		}
		face, _ := opentype.NewFace(fonts()[s.Weight], &opentype.FaceOptions{Size: float64(s.Size), DPI: 72, Hinting: font.HintingFull})
		area, mask, at, advance, _ := face.Glyph(fixed.P(0, s.Size), key.character)
		if g = (glyph{image.NewAlpha(area), advance}); mask != nil {
			draw.Draw(g.mask, area, mask, at, draw.Src)
		}
		glyphs[key] = g
	}
	return g
}

// Width measures text.
func (s Style) Width(text string) int {
	var width fixed.Int26_6
	for _, character := range text {
		width += s.glyph(character).advance
	}
	return width.Ceil()
}

// Fit makes text no wider than width: in up to a quarter smaller type, and then cut short.
func (s Style) Fit(text string, width int) (Style, string) {
	for smallest := s.Size * 3 / 4; s.Size > max(smallest, 1) && s.Width(text) > width; {
		s.Size--
	}
	for kept := []rune(text)[:min(len([]rune(text)), 400)]; s.Width(text) > width && len(kept) > 0; {
		kept = kept[:len(kept)-1]
		text = string(kept) + "…"
	}
	return s, text
}

// Wrap breaks text into lines at spaces, and within a word that is too long for a line.
func (s Style) Wrap(text string, width int) (lines []string) {
	for paragraph := range strings.Lines(text) {
		line := ""
		for word := range strings.FieldsSeq(paragraph) {
			if line != "" && s.Width(line+" "+word) > width {
				lines, line = append(lines, line), ""
			} else if line != "" {
				line += " "
			}
			for _, character := range word {
				if line != "" && s.Width(line+string(character)) > width {
					lines, line = append(lines, line), ""
				}
				line += string(character)
			}
		}
		lines = append(lines, line)
	}
	return lines
}

// Alignments of text in its box.
const Left, Centre, Right = 0, 1, 2

// Text draws one line in a box: fitted to its width, and centred in its height.
func (c Canvas) Text(box image.Rectangle, align int, style Style, text string) {
	style, text = style.Fit(text, box.Dx())
	x, top := fixed.I(box.Min.X+(box.Dx()-style.Width(text))*align/2), box.Min.Y+(box.Dy()-style.Height())/2
	for _, character := range text {
		g := style.glyph(character)
		for i, coverage := range g.mask.Pix {
			if coverage != 0 {
				c.blend(x.Round()+g.mask.Rect.Min.X+i%g.mask.Stride, top+g.mask.Rect.Min.Y+i/g.mask.Stride, style.Colour, int(coverage))
			}
		}
		x += g.advance
	}
}

// Paragraph draws wrapped text from the top of a box, and returns the rest of the box.
func (c Canvas) Paragraph(box image.Rectangle, align int, style Style, text string) image.Rectangle {
	for _, line := range style.Wrap(text, box.Dx()) {
		c.Text(CutTop(&box, style.Height()), align, style, line)
	}
	return box
}

// CutTop takes a strip off the top of an area.
func CutTop(area *image.Rectangle, height int) image.Rectangle {
	strip := *area
	area.Min.Y += height
	strip.Max.Y = area.Min.Y
	return strip
}

// CutBottom takes a strip off the bottom of an area.
func CutBottom(area *image.Rectangle, height int) image.Rectangle {
	strip := *area
	area.Max.Y -= height
	strip.Min.Y = area.Max.Y
	return strip
}

// CutLeft takes a strip off the left of an area.
func CutLeft(area *image.Rectangle, width int) image.Rectangle {
	strip := *area
	area.Min.X += width
	strip.Max.X = area.Min.X
	return strip
}

// Cell returns one of columns×rows equal parts of an area, counting along the rows.
func Cell(area image.Rectangle, columns, rows, index int) image.Rectangle {
	size := image.Pt(area.Dx()/columns, area.Dy()/rows)
	return image.Rectangle{Max: size}.Add(area.Min).Add(image.Pt(index%columns*size.X, index/columns*size.Y))
}
