package viewer

import (
	"fmt"
	"image"
	"math"

	"tesslab/internal/figure"
	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
	"tesslab/n64"
)

// probeLines says what one side has at a pixel.
func probeLines(r *lab.Result, seen lab.Seen, at image.Point) []string {
	c := r.Image.RGBAAt(at.X, at.Y)
	lines := []string{fmt.Sprintf("rgb %d, %d, %d", c.R, c.G, c.B)}
	if _, drawn := seen.Position(at.X, at.Y); !drawn {
		return lines
	}
	source, kind := seen.Fragments[at.Y*seen.View.Width+at.X].Source, "patch"
	if seen.Limit {
		kind = "triangle"
	} else if seen.Locate != nil {
		source = seen.Locate(source)
	}
	lines = append(lines, "error "+figure.Number(seen.Distance(at.X, at.Y)), fmt.Sprintf("%s %d at %.2f, %.2f", kind, source.Primitive, source.U, source.V))
	if r.N64 != nil {
		i, j := int(math.Round(float64(source.U)*n64.Level)), int(math.Round(float64(source.V)*n64.Level))
		v := r.N64.Vertices[(int(source.Primitive)*(n64.Level+1)+j)*(n64.Level+1)+i].Position
		lines = append(lines, fmt.Sprintf("Vtx %d, %d, %d", v[0], v[1], v[2]))
	}
	return lines
}

func (a *app) drawProbe() {
	s := &a.shots
	screen, over := a.screenAt(a.pointer.at)
	at := a.pointer.at.Sub(screen.Min)
	if !a.probe || !over || s.results == nil || a.pointer.dragging != notDragging || !at.In(s.results[0].Image.Rect) {
		return
	}
	sides := s.results[:min(len(s.results), 2)]
	for len(s.seen) < len(sides) {
		seen, err := sides[len(s.seen)].Seen()
		if err != nil {
			a.problem = err.Error()
			return
		}
		s.seen = append(s.seen, seen)
	}
	const across = 11 // pixels in the magnifier
	px := a.scale.Px
	style, cell := canvas.Style{Size: px(13), Colour: canvas.Ink}, px(14)
	size := image.Pt(len(sides)*(across*cell+px(16)), across*cell+px(20)+5*style.Height())
	corner := a.pointer.at.Add(image.Pt(px(24), px(24)))
	if corner.X+size.X > a.frame.Rect.Max.X {
		corner.X -= size.X + px(48)
	}
	if corner.Y+size.Y > a.frame.Rect.Max.Y {
		corner.Y -= size.Y + px(48)
	}
	box := image.Rectangle{corner, corner.Add(size)}
	a.frame.Rounded(box, px(8), canvas.Control)
	for side, r := range sides {
		area := canvas.Cell(box, len(sides), 1, side).Inset(px(8))
		a.frame.Text(canvas.CutTop(&area, style.Height()+px(2)), canvas.Left, canvas.Style{Weight: canvas.Bold, Size: px(13), Colour: a.accent(side)}, r.Method.String())
		lens := canvas.CutTop(&area, across*cell)
		for k := range across * across {
			square := canvas.Cell(lens, across, across, k)
			if k == across*across/2 {
				a.frame.Fill(square, a.accent(side))
				square = square.Inset(px(2))
			}
			if p := at.Add(image.Pt(k%across-across/2, k/across-across/2)); p.In(r.Image.Rect) {
				a.frame.Fill(square, r.Image.RGBAAt(p.X, p.Y))
			}
		}
		canvas.CutTop(&area, px(3))
		for _, line := range probeLines(r, s.seen[side], at) {
			a.frame.Text(canvas.CutTop(&area, style.Height()), canvas.Left, style, line)
		}
	}
}
