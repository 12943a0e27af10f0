package viewer

import (
	"image"
	"image/color"

	"tesslab/internal/canvas"
)

// DesignSize is the window size that layouts are written for. At this size a unit of layout is one pixel.
var DesignSize = image.Pt(1280, 720)

const (
	minScale     = 0.4
	statusHeight = 28
	statusMargin = 6
)

var problemColour = canvas.RGB(0x7a1f2a)

// drawing is the frame that is being laid out, and where its parts have landed.
type drawing struct {
	frame     canvas.Canvas
	scale     canvas.Scale
	paneArea  image.Rectangle
	viewports []Viewport
	legends   []image.Rectangle // Where the heatmaps' legends were drawn.
}

func newDrawing(size image.Point) (drawing, *canvas.List) {
	frame, list := canvas.Record(size)
	fit := min(float64(size.X)/float64(DesignSize.X), float64(size.Y)/float64(DesignSize.Y))
	return drawing{frame: frame, scale: canvas.Scale(max(fit, minScale)), paneArea: frame.Rect}, list
}

func (d *drawing) hasFrame() bool { return d.frame.RGBA != nil }

func (d *drawing) smallStyle(colour color.RGBA) canvas.Style {
	return canvas.Style{Size: d.scale.Px(smallText), Colour: colour}
}

// inSlidePixels converts a size to what it would be in a window of DesignSize.
func (d *drawing) inSlidePixels(size image.Point) image.Point {
	toDesign := 1 / d.scale
	return image.Pt(toDesign.Px(float64(size.X)), toDesign.Px(float64(size.Y)))
}

// drawDialog draws a box in the middle of the frame, and returns its inside.
func (d *drawing) drawDialog(width, height, margin float64) image.Rectangle {
	const radius = 10
	px := d.scale.Px
	size := image.Pt(px(width), px(height))
	corner := d.frame.Rect.Size().Sub(size).Div(2)
	box := image.Rectangle{Min: corner, Max: corner.Add(size)}
	d.frame.Rounded(box.Inset(-px(1)), px(radius), canvas.Hover)
	d.frame.Rounded(box, px(radius), canvas.Panel)
	return box.Inset(px(margin))
}

func (d *drawing) drawProblem(problem string) {
	style := canvas.Style{Size: d.scale.Px(16), Colour: canvas.Ink}
	padding := d.scale.Px(12)
	margin := d.scale.Px(44)

	box := d.paneArea.Inset(margin)
	text := problem + " (Esc closes this)"
	lines := style.Wrap(text, box.Dx()-2*padding)
	box.Max.Y = box.Min.Y + 2*padding + style.Height()*len(lines)

	d.frame.Rounded(box, padding/2, problemColour)
	d.frame.Paragraph(box.Inset(padding), canvas.Left, style, text)
}
