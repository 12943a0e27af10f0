package talk

import (
	"fmt"
	"image"
	"slices"

	"tesslab/internal/canvas"
	"tesslab/internal/ui/figure"
	"tesslab/internal/ui/viewer"
)

// Sizes in units of layout.
const (
	titleSize    = 44
	titleHeight  = 72
	footerHeight = 26
	sideMargin   = 60
	captionGap   = 8
)

// paneScale makes the panes' text large enough for an audience to read.
const paneScale = 1.25

func (p *player) Draw(stage *viewer.Stage, page *viewer.Page) {
	c := p.chapter()
	drawTitle(page, c.Title)
	p.drawFooter(page)
	drawCaption(page, c.Caption)

	switch {
	case c.Layout == layoutSplits:
		c.splits.draw(stage, page, c.slide.Scene, p.progress())
	case c.Layout == layoutBudget:
		c.budget.draw(stage, page)
	case c.Layout == layoutCycles:
		c.drawCycles(stage, page)
	case c.hasSlideLayout():
		c.drawRow(stage, page)
	default:
		stage.DrawPanes(page.Area, page.Scale*paneScale)
	}
}

func drawTitle(page *viewer.Page, title string) {
	area := canvas.CutTop(&page.Area, page.Px(titleHeight)).Inset(page.Px(14))
	style := canvas.Style{Weight: canvas.Bold, Size: page.Px(titleSize), Colour: canvas.Ink}
	page.Text(area, canvas.Centre, style, title)
}

func (p *player) drawFooter(page *viewer.Page) {
	state := fmt.Sprintf("%d / %d", p.index+1, len(p.chapters))
	if p.paused {
		state = "paused · " + state
	} else if p.autoplay {
		state = "autoplay · " + state
	}
	note := page.Notice
	if note == "" && p.chapter().showsCycles() {
		note = figure.CycleCaveat
	}

	area := canvas.CutBottom(&page.Area, page.Px(footerHeight)).Inset(page.Px(5))
	style := canvas.Style{Size: page.Px(13), Colour: canvas.Muted}
	page.Text(area, canvas.Right, style, state)
	page.Text(area, canvas.Left, style, note)
}

func (c *chapter) showsCycles() bool {
	switch {
	case c.hasSlideLayout():
		return c.Figure == "cycles"
	case c.Layout == layoutBudget, c.Layout == layoutSplits:
		return false
	}
	return c.Layout == viewer.LayoutGrid || slices.ContainsFunc(c.slide.Methods, isOnRSP)
}

func drawCaption(page *viewer.Page, caption string) {
	style := canvas.Style{Size: page.Px(23), Colour: canvas.Ink}
	width := page.Area.Dx() - page.Px(2*sideMargin)
	height := style.Height()*len(style.Wrap(caption, width)) + page.Px(6)

	strip := canvas.CutBottom(&page.Area, height)
	corner := strip.Min.Add(image.Pt(page.Px(sideMargin), 0))
	area := image.Rectangle{Min: corner, Max: corner.Add(image.Pt(width, height))}
	page.Paragraph(area, canvas.Centre, style, caption)
	canvas.CutBottom(&page.Area, page.Px(captionGap))
}
