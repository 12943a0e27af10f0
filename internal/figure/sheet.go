package figure

import (
	"image"

	"tesslab/internal/figure/canvas"
)

// Sheet lays out panes whose pictures are of one size, with a title and a footer.
func Sheet(title, footer string, columns int, panes []Pane) *image.RGBA {
	size := panes[0].Image.Rect.Size()
	width, rows := max(size.X, 300), (len(panes)+columns-1)/columns
	frame := Frame{Scale: canvas.Scale(float64(width) / float64(max(800-130*columns, 400)))}
	for _, p := range panes {
		frame.Lines = max(frame.Lines, p.Lines())
	}
	above, below := frame.Margins()
	px := frame.Scale.Px
	c := canvas.New(columns*width, px(52)+rows*(above+size.Y+below)+px(30))
	area := c.Rect
	c.Text(canvas.CutTop(&area, px(52)).Inset(px(10)), canvas.Centre, canvas.Style{Weight: canvas.Bold, Size: px(24), Colour: canvas.Ink}, title)
	c.Text(canvas.CutBottom(&area, px(30)).Inset(px(6)), canvas.Centre, canvas.Style{Size: px(11), Colour: canvas.Muted}, footer)
	for i, p := range panes {
		cell, picture := canvas.Cell(area, columns, rows, i), p.Image
		p.Image = nil
		frame.Draw(c, cell, p)
		c.Blit(frame.Inside(cell).Min.Add(image.Pt((width-size.X)/2, 0)), picture)
	}
	return c.RGBA
}
