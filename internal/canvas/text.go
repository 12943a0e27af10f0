package canvas

import (
	"image"
	"image/color"
	"strings"

	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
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

// Bold returns the same style in the bold font.
func (s Style) Bold() Style {
	s.Weight = Bold
	return s
}

// Height returns the height of a line of text, in pixels.
func (s Style) Height() int { return s.Size*4/3 + 1 }

// composed joins accents to their letters, as the fonts have no combining marks. macOS separates them in file names.
func composed(text string) string { return norm.NFC.String(text) }

// Width measures text.
func (s Style) Width(text string) int {
	var width fixed.Int26_6
	for _, character := range composed(text) {
		width += s.glyph(character).advance
	}
	return width.Ceil()
}

// fit makes text no wider than width: in up to a quarter smaller type, and then cut short.
func (s Style) fit(text string, width int) (Style, string) {
	smallest := max(s.Size*3/4, 1)
	for s.Size > smallest && s.Width(text) > width {
		s.Size--
	}

	const maxKept = 400 // more than a line holds; it bounds the search
	kept := []rune(text)
	kept = kept[:min(len(kept), maxKept)]
	for len(kept) > 0 && s.Width(text) > width {
		kept = kept[:len(kept)-1]
		text = string(kept) + "…"
	}
	return s, text
}

// Wrap breaks text into lines at spaces, and within a word that is too long for a line.
func (s Style) Wrap(text string, width int) []string {
	var lines []string
	line := ""
	endLine := func() {
		lines = append(lines, line)
		line = ""
	}
	makeRoomFor := func(more string) {
		if line != "" && s.Width(line+more) > width {
			endLine()
		}
	}

	for paragraph := range strings.Lines(text) {
		for word := range strings.FieldsSeq(paragraph) {
			makeRoomFor(" " + word)
			if line != "" {
				line += " "
			}
			for _, character := range word {
				makeRoomFor(string(character))
				line += string(character)
			}
		}
		endLine()
	}
	return lines
}

// Alignment places text in its box. Its value is the halves of the spare width that go on the left.
type Alignment int

// The alignments.
const (
	Left Alignment = iota
	Centre
	Right
)

// Text draws one line in a box: fitted to its width, and centred in its height.
func (c Canvas) Text(box image.Rectangle, align Alignment, style Style, text string) {
	style, text = style.fit(text, box.Dx())
	spareWidth := box.Dx() - style.Width(text)
	pen := fixed.I(box.Min.X + spareWidth*int(align)/2)
	top := box.Min.Y + (box.Dy()-style.Height())/2

	for _, character := range composed(text) {
		g := style.glyph(character)
		c.stencil(image.Pt(pen.Round(), top), g.mask, style.Colour)
		pen += g.advance
	}
}

// stencil paints through a mask whose origin is at a point.
func (c Canvas) stencil(at image.Point, mask *image.Alpha, colour color.RGBA) {
	area := mask.Rect.Add(at)
	if c.recorded(Shape{Kind: GlyphShape, Area: area, Colour: colour, Mask: mask}, area) {
		return
	}
	corner := area.Min
	for i, coverage := range mask.Pix {
		if coverage != 0 {
			c.blend(corner.X+i%mask.Stride, corner.Y+i/mask.Stride, colour, int(coverage))
		}
	}
}

// Paragraph draws wrapped text from the top of a box.
func (c Canvas) Paragraph(box image.Rectangle, align Alignment, style Style, text string) {
	for _, line := range style.Wrap(text, box.Dx()) {
		c.Text(CutTop(&box, style.Height()), align, style, line)
	}
}
