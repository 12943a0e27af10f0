package talk

import (
	"fmt"
	"image"
	"image/color"

	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/ui/viewer"
	"tesslab/n64"
	"tesslab/scenes"
)

// gridSide is the vertices along a patch.
const gridSide = n64.Level + 1

// The table of a split's integers, in units of layout.
const (
	tableLines      = 4
	tableLineHeight = 50
	tableTextSize   = 31
	tableOverhang   = 110 // How much wider the table is than the usual text column.
)

// splitsSlide replays the article's microcode on a scene's first patch, split by split.
type splitsSlide struct {
	corners [4]n64.GridVertex
	splits  []n64.Split
}

// partialGrid is the vertices that have been made so far, by index.
type partialGrid map[int]n64.GridVertex

func (slide *splitsSlide) run(scene *scenes.Scene) error {
	article, err := n64.Load("article")
	if err != nil {
		return err
	}
	patches, err := lab.Patches(scene)
	if err != nil {
		return err
	}
	firstPatch := patches[:1]
	slide.corners, slide.splits, err = n64.Splits(&firstPatch[0], article.Place(firstPatch, 0))
	return err
}

func (slide *splitsSlide) draw(stage *viewer.Stage, page *viewer.Page, scene *scenes.Scene, progress float64) {
	if slide.splits == nil {
		if err := slide.run(scene); err != nil {
			stage.SetProblem(err)
			return
		}
	}

	// The first splits tell the story, so they get the most time.
	latest := int(float64(len(slide.splits)-1) * progress * progress)
	grid := partialGrid{}
	for _, corner := range slide.corners {
		grid[corner.Index] = corner
	}
	for _, split := range slide.splits[:latest+1] {
		grid[split.Index] = split.GridVertex
	}

	pictureArea := page.Area
	const tableHeight = (tableLines + 1) * tableLineHeight
	textArea := cutAside(page, &pictureArea, tableHeight+amountHeight+detailHeight)
	textArea.Min.X -= page.Px(tableOverhang)
	pictureArea.Max.X -= page.Px(tableOverhang)
	picture := gridPicture{
		Canvas:   page.Clip(pictureArea),
		scale:    page.Scale,
		viewport: stage.Viewport(pictureArea),
		grid:     grid,
	}
	picture.drawLines()
	picture.drawVertices(slide.splits[latest])
	slide.drawNumbers(page, textArea, grid, latest)
}

// gridPicture draws the part of a patch's vertex grid that has been made so far.
type gridPicture struct {
	canvas.Canvas
	scale    canvas.Scale
	viewport viewer.Viewport
	grid     partialGrid
}

func (g *gridPicture) drawLines() {
	for row := range gridSide {
		g.drawLine(row*gridSide, 1)
	}
	for column := range gridSide {
		g.drawLine(column, gridSide)
	}
}

// drawLine joins the vertices that a row or a column has so far.
func (g *gridPicture) drawLine(first, stride int) {
	const width = 2
	var previous image.Point
	previousVisible := false
	for i := range gridSide {
		vertex, made := g.grid[first+i*stride]
		if !made {
			continue
		}
		at, visible := g.viewport.Project(vertex.Position)
		if visible && previousVisible {
			g.Line(previous, at, width*float64(g.scale), canvas.Muted)
		}
		previous = at
		previousVisible = visible
	}
}

func (g *gridPicture) drawVertices(latest n64.Split) {
	const (
		newRadius   = 15
		endRadius   = 11
		otherRadius = 5
	)
	for index := range gridSide * gridSide {
		vertex, made := g.grid[index]
		at, visible := g.viewport.Project(vertex.Position)
		if !made || !visible {
			continue
		}
		switch index {
		case latest.Index:
			g.Disc(at, g.scale.Px(newRadius), canvas.SideA)
		case latest.Ends[0], latest.Ends[1]:
			g.Disc(at, g.scale.Px(endRadius), canvas.SideB)
		default:
			g.Disc(at, g.scale.Px(otherRadius), canvas.Ink)
		}
	}
}

// drawNumbers lists the latest split's integers, in the colours of their vertices.
func (slide *splitsSlide) drawNumbers(page *viewer.Page, area image.Rectangle, grid partialGrid, latest int) {
	write := func(colour color.RGBA, text string) {
		style := canvas.Style{Weight: canvas.Mono, Size: page.Px(tableTextSize), Colour: colour}
		page.Text(canvas.CutTop(&area, page.Px(tableLineHeight)), canvas.Centre, style, text)
	}
	split := slide.splits[latest]
	write(canvas.Ink, fmt.Sprintf("%-5s%6s%6s%6s", "point", "x", "y", "z"))
	write(canvas.SideB, coordinates("old", grid[split.Ends[0]]))
	write(canvas.SideA, coordinates("new", split.GridVertex))
	write(canvas.SideB, coordinates("old", grid[split.Ends[1]]))

	canvas.CutTop(&area, page.Px(tableLineHeight))
	h := counted(latest+1, "split")
	h.detail = "new = the middle + the bend"
	drawKeyFigure(page, area, h)
}

func coordinates(label string, vertex n64.GridVertex) string {
	return fmt.Sprintf("%-5s%6d%6d%6d", label, vertex.Fixed[0], vertex.Fixed[1], vertex.Fixed[2])
}
