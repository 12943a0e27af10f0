package figure

import (
	"image"

	"tesslab/internal/figure/canvas"
)

// minPaneWidth, in pixels, leaves room for the figures under a small picture.
const minPaneWidth = 300

// Sizes in units of layout.
const (
	titleHeight  = 52
	footerHeight = 30
)

// Sheet lays out panes whose pictures are of one size, with a title and a footer.
func Sheet(title, footer string, columns int, panes []Pane) *image.RGBA {
	pictureSize := panes[0].Image.Rect.Size()
	paneWidth := max(pictureSize.X, minPaneWidth)
	frame := Frame{Scale: sheetScale(paneWidth, columns)}
	for _, pane := range panes {
		frame.Lines = max(frame.Lines, pane.Lines())
	}

	px := frame.Scale.Px
	above, below := frame.margins()
	paneHeight := above + pictureSize.Y + below
	rows := (len(panes) + columns - 1) / columns
	c := canvas.New(columns*paneWidth, px(titleHeight)+rows*paneHeight+px(footerHeight))

	area := c.Rect
	titleStyle := canvas.Style{Weight: canvas.Bold, Size: px(24), Colour: canvas.Ink}
	c.Text(canvas.CutTop(&area, px(titleHeight)).Inset(px(10)), canvas.Centre, titleStyle, title)
	footerStyle := canvas.Style{Size: px(11), Colour: canvas.Muted}
	c.Text(canvas.CutBottom(&area, px(footerHeight)).Inset(px(6)), canvas.Centre, footerStyle, footer)

	centring := image.Pt((paneWidth-pictureSize.X)/2, 0)
	for i, pane := range panes {
		cell := canvas.Cell(area, columns, rows, i)
		captions := pane
		captions.Image = nil
		frame.Draw(c, cell, captions)
		c.Blit(frame.Inside(cell).Min.Add(centring), pane.Image)
	}
	return c.RGBA
}

// sheetScale makes the type larger on a sheet of more columns, which will be shrunk more to be seen.
func sheetScale(paneWidth, columns int) canvas.Scale {
	const (
		mostUnits      = 800
		leastUnits     = 400
		unitsPerColumn = 130
	)
	unitsAcrossPane := max(mostUnits-unitsPerColumn*columns, leastUnits)
	return canvas.Scale(float64(paneWidth) / float64(unitsAcrossPane))
}
