package canvas

import (
	"image"
	"strings"
	"testing"
)

func TestTextKeepsToItsWidth(t *testing.T) {
	style, long := Style{Size: 20, Colour: Ink}, "a name with 漢字 and "+strings.Repeat("x", 80)
	c, box := New(300, 40), image.Rect(100, 0, 200, 40)
	c.Text(box, Centre, style, long)
	inked := image.Rectangle{}
	for i := range 300 * 40 {
		if c.RGBAAt(i%300, i/300) != Background {
			inked = inked.Union(image.Rect(i%300, i/300, i%300+1, i/300+1))
		}
	}
	if inked.Dx() < 80 || !inked.In(box) {
		t.Errorf("the text covers %v", inked)
	}
	lines := style.Wrap(long, 150)
	for _, line := range lines {
		if style.Width(line) > 150 {
			t.Errorf("%q is too wide", line)
		}
	}
	if strings.ReplaceAll(strings.Join(lines, ""), " ", "") != strings.ReplaceAll(long, " ", "") {
		t.Errorf("wrapping lost text: %q", lines)
	}
}
