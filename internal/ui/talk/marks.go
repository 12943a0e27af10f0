package talk

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/suggest"
	"tesslab/internal/canvas"
	"tesslab/internal/ui/viewer"
	"tesslab/scenes"
)

// mark is a callout: a box in a pane's corner with text or a magnified inset, and a line to a point on the model.
type mark struct {
	At     []float64 `toml:"at"`   // in the model's own coordinates
	Pane   int       `toml:"pane"` // The pane's number from 1, or 0 for every pane.
	Text   string    `toml:"text"`
	Zoom   int       `toml:"zoom"`
	Corner string    `toml:"corner"`
}

var corners = []string{"top-right", "top-left", "bottom-right", "bottom-left"}

// Sizes in units of layout.
const (
	markLineWidth = 2.5
	markTextSize  = 29
	markTextWidth = 280
	markRadius    = 20
	markPadding   = 6
	insetSide     = 210
)

const insetsToAPane = 3 // An inset is at most a third of its pane's width.

// check validates a mark. If it has no corner, it gets one by its index in the list.
func (m *mark) check(index, panes int, model geom.Sphere) error {
	const farthestRadii = 3 // as control points lie off the surface
	m.Corner = cmp.Or(m.Corner, corners[index%len(corners)])
	switch {
	case len(m.At) != axes:
		return errors.New("it needs at = [x, y, z], a point of the model")
	case !(r3.Norm(r3.Sub(vector(m.At), model.Centre)) <= farthestRadii*model.Radius):
		return fmt.Errorf("%g is far from the model, which is within %.3g of %.3g", m.At, model.Radius, model.Centre)
	case m.Text == "" && m.Zoom == 0:
		return errors.New("it needs a text or a zoom")
	case m.Zoom < 0 || m.Zoom > scenes.MostMagnified:
		return fmt.Errorf("zoom is %d, and may be up to %d", m.Zoom, scenes.MostMagnified)
	case m.Pane < 0 || m.Pane > panes:
		return fmt.Errorf("there is no pane %d; the chapter has %d", m.Pane, panes)
	case !slices.Contains(corners, m.Corner):
		return fmt.Errorf("there is no corner %q%s", m.Corner, suggest.Choices(m.Corner, corners))
	}
	return nil
}

func (c *chapter) drawMarks(page *viewer.Page, pictures []viewer.Picture) {
	for _, m := range c.Marks {
		for i, picture := range pictures {
			if m.Pane == 0 || m.Pane == i+1 {
				m.draw(page, picture)
			}
		}
	}
}

func (m *mark) draw(page *viewer.Page, picture viewer.Picture) {
	at, inFront := picture.Project(vector(m.At))
	if !inFront || !at.In(picture.Area()) {
		return
	}
	c := page.Clip(picture.Area())
	lineWidth := page.Px(markLineWidth)
	style := canvas.Style{Weight: canvas.Bold, Size: page.Px(markTextSize), Colour: canvas.Ink}

	var insetSize, textSize image.Point
	reach := page.Px(markRadius)
	if m.Zoom > 0 {
		side := min(page.Px(insetSide), picture.Area().Dx()/insetsToAPane)
		insetSize = image.Pt(side, side)
		reach = side / m.Zoom / 2
	}
	lines := style.Wrap(m.Text, page.Px(markTextWidth))
	for _, line := range lines {
		textSize.X = max(textSize.X, style.Width(line)+page.Px(2*markPadding))
		textSize.Y += style.Height()
	}
	size := image.Pt(max(insetSize.X, textSize.X), insetSize.Y+textSize.Y)
	box := m.inCorner(picture.Area().Inset(lineWidth), size)
	target := image.Rectangle{Min: at, Max: at}.Inset(-reach)

	from := nearestIn(box, at)
	c.Line(from, nearestIn(target, from), float64(lineWidth), canvas.Ink)
	c.Outline(target, lineWidth, canvas.Ink)
	c.Fill(box, canvas.Panel)
	c.Outline(box, lineWidth, canvas.Ink)
	if m.Zoom > 0 {
		picture.Magnify(c, canvas.CutTop(&box, insetSize.Y), at, m.Zoom)
	}
	for _, line := range lines {
		c.Text(canvas.CutTop(&box, style.Height()), canvas.Centre, style, line)
	}
}

func (m *mark) inCorner(area image.Rectangle, size image.Point) image.Rectangle {
	corner := area.Min
	if strings.HasSuffix(m.Corner, "right") {
		corner.X = area.Max.X - size.X
	}
	if strings.HasPrefix(m.Corner, "bottom") {
		corner.Y = area.Max.Y - size.Y
	}
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}

func nearestIn(area image.Rectangle, to image.Point) image.Point {
	return image.Pt(min(max(to.X, area.Min.X), area.Max.X), min(max(to.Y, area.Min.Y), area.Max.Y))
}
