package figure

import (
	"image"
	"math"

	"tesslab/compare"
	"tesslab/internal/canvas"
)

// Content returns the bounds, with a margin, of what is not background in some pictures of one size. If they are
// blank, it returns their whole area.
func Content(pictures ...*image.RGBA) image.Rectangle {
	var content image.Rectangle
	whole := pictures[0].Rect
	for _, picture := range pictures {
		for y := whole.Min.Y; y < whole.Max.Y; y++ {
			left, right := whole.Min.X, whole.Max.X
			for left < right && canvas.IsBackground(picture, left, y) {
				left++
			}
			for left < right && canvas.IsBackground(picture, right-1, y) {
				right--
			}
			content = content.Union(image.Rect(left, y, right, y+1))
		}
	}
	if content.Empty() {
		return whole
	}
	const marginsToASide = 24
	margin := max(content.Dx(), content.Dy())/marginsToASide + 1
	return content.Inset(-margin).Intersect(whole)
}

// Hotspot is the part of an area where a field is strongest, of a size to magnify. It is empty if all is zero.
func Hotspot(field *compare.Field, area image.Rectangle) (spot image.Rectangle) {
	const (
		columns, rows = 10, 4 // of blocks in the spot
		spotsToASide  = 5
	)
	block := max(min(area.Dx(), 2*area.Dy())/spotsToASide/columns, 1)
	size := image.Pt(min(columns*block, area.Dx()), min(rows*block, area.Dy()))

	most := 0.0
	var strongest image.Point
	for y := area.Min.Y; y < area.Max.Y; y += size.Y {
		for x := area.Min.X; x < area.Max.X; x += size.Y {
			square := image.Rect(x, y, x+size.Y, y+size.Y).Intersect(area)
			if energy, centre := energyIn(field, square); energy > most {
				most = energy
				strongest = centre
			}
		}
	}
	if most == 0 {
		return image.Rectangle{}
	}

	corner := strongest.Sub(size.Div(2))
	corner.X = min(max(corner.X, area.Min.X), area.Max.X-size.X)
	corner.Y = min(max(corner.Y, area.Min.Y), area.Max.Y-size.Y)
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}

// energyIn sums the squares of a field, and finds their centre of mass.
func energyIn(field *compare.Field, area image.Rectangle) (energy float64, centre image.Point) {
	var momentX, momentY float64
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			value := float64(field.Values[y*field.Width+x])
			if !math.IsNaN(value) && !math.IsInf(value, 0) {
				energy += value * value
				momentX += value * value * float64(x)
				momentY += value * value * float64(y)
			}
		}
	}
	if energy == 0 {
		return 0, image.Point{}
	}
	return energy, image.Pt(int(math.Round(momentX/energy)), int(math.Round(momentY/energy)))
}

// Cropped returns the pane with only a part of its picture, which keeps its coordinates.
func (p Pane) Cropped(to image.Rectangle) Pane {
	if p.Image != nil {
		p.Image = p.Image.SubImage(to).(*image.RGBA)
	}
	return p
}
