package canvas

import (
	"image"
	"math"
	"slices"
	"strings"
	"testing"
)

var longText = "a name with 漢字 and " + strings.Repeat("x", 80)

// inked is the bounds of all that is not background.
func inked(c Canvas) (bounds image.Rectangle) {
	for y := range c.Rect.Dy() {
		for x := range c.Rect.Dx() {
			if c.RGBAAt(x, y) != Background {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return bounds
}

func TestTextKeepsToItsWidth(t *testing.T) {
	c := New(300, 40)
	box := image.Rect(100, 0, 200, 40)
	c.Text(box, Centre, Style{Size: 20, Colour: Ink}, longText)
	if bounds := inked(c); bounds.Dx() < 80 || !bounds.In(box) {
		t.Errorf("the text covers %v", bounds)
	}
}

func TestWrapLosesNothing(t *testing.T) {
	const width = 150
	style := Style{Size: 20}
	lines := style.Wrap(longText, width)
	for _, line := range lines {
		if style.Width(line) > width {
			t.Errorf("%q is too wide", line)
		}
	}

	withoutSpaces := strings.NewReplacer(" ", "").Replace
	if withoutSpaces(strings.Join(lines, "")) != withoutSpaces(longText) {
		t.Errorf("wrapping lost text: %q", lines)
	}
	if lines := style.Wrap("a  b\n\nc", width); !slices.Equal(lines, []string{"a b", "", "c"}) {
		t.Errorf("the paragraphs became %q", lines)
	}
}

// paintedArea paints white on black, and returns how many pixels' worth it covered.
func paintedArea(paint func(Canvas)) float64 {
	c := Canvas{RGBA: image.NewRGBA(image.Rect(0, 0, 100, 100))}
	paint(c)
	area := 0.0
	for y := range c.Rect.Dy() {
		for x := range c.Rect.Dx() {
			area += float64(c.RGBAAt(x, y).R) / opaque
		}
	}
	return area
}

func TestShapesCoverTheirArea(t *testing.T) {
	white := RGB(0xffffff)
	disc := paintedArea(func(c Canvas) { c.Disc(image.Pt(50, 50), 20, white) })
	if want := math.Pi * 20 * 20; math.Abs(disc/want-1) > 0.01 {
		t.Errorf("the disc covers %g, want %g", disc, want)
	}

	line := paintedArea(func(c Canvas) { c.Line(image.Pt(10, 10), image.Pt(70, 90), 4, white) })
	if want := 100*4 + math.Pi*2*2; math.Abs(line/want-1) > 0.01 {
		t.Errorf("the line covers %g, want %g with its round ends", line, want)
	}
}

func TestALooseAccentIsDrawnOnItsLetter(t *testing.T) {
	drawn := func(text string) string {
		c := New(60, 30)
		c.Text(c.Rect, Centre, Style{Size: 20, Colour: Ink}, text)
		return string(c.Pix)
	}
	if drawn("e\u0301") != drawn("\u00e9") || drawn("e") == drawn("\u00e9") {
		t.Error("the two spellings of é differ, or it has no accent")
	}
}
