package figure

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"tesslab/internal/base/format"
	"tesslab/internal/canvas"
)

// annotations plots the budget's lines, and all that is written on the plot.
type annotations struct {
	Chart
	labelled []int // The indices of the series to label.
}

// polyline is a line on the page, sampled closely enough to test labels against its points.
type polyline []vg.Point

func polylineThrough(corners ...vg.Point) (points polyline) {
	const spacing = 6
	for i, to := range corners {
		from := corners[max(i-1, 0)]
		steps := max(math.Ceil(distance(from, to)/spacing), 1)
		for step := 1.0; step <= steps; step++ {
			points = append(points, from.Add(to.Sub(from).Scale(vg.Length(step/steps))))
		}
	}
	return points
}

func distance(a, b vg.Point) float64 { return math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)) }

// labeller writes each label beside its own line, where it is farthest from the others.
type labeller struct {
	page    draw.Canvas
	lines   []polyline // The lines that no label should cover.
	series  int        // How many of lines, from the first, are series.
	written []vg.Rectangle
}

func (a annotations) Plot(page draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&page)
	onPage := func(points ...Point) polyline {
		var corners []vg.Point
		for _, place := range places(points...) {
			corners = append(corners, vg.Point{X: x(place.X), Y: y(place.Y)})
		}
		return polylineThrough(corners...)
	}
	style := a.style()
	l := labeller{page: page, series: len(a.labelled)}
	for _, i := range a.labelled {
		l.lines = append(l.lines, onPage(a.Series[i].Points...))
	}
	if a.Answer != nil {
		centre := onPage(a.Answer.Point)[0]
		reach := vg.Point{X: style.ringRadius(), Y: style.ringRadius()}
		l.written = append(l.written, vg.Rectangle{Min: centre.Sub(reach), Max: centre.Add(reach)})
	}

	var limitLabels []string
	drawLimit := func(limit Limit, from, to vg.Point) {
		page.StrokeLines(limitLine, []vg.Point{from, to})
		l.lines = append(l.lines, polylineThrough(from, to))
		limitLabels = append(limitLabels, limit.Label)
	}
	if a.MaxError.Value > 0 {
		height := y(a.MaxError.Value)
		drawLimit(a.MaxError, vg.Point{X: page.Min.X, Y: height}, vg.Point{X: page.Max.X, Y: height})
	}
	if a.MaxCost.Value > 0 {
		across := x(a.MaxCost.Value)
		drawLimit(a.MaxCost, vg.Point{X: across, Y: page.Min.Y}, vg.Point{X: across, Y: page.Max.Y})
	}

	l.writeKey(a.key(), style.textSize)
	for rank, i := range a.labelled {
		l.write(a.Series[i].Name, style.labelSize, a.Series[i].Colour, rank)
	}
	for i, label := range limitLabels {
		l.write(label, style.labelSize, canvas.Ink, len(a.labelled)+i)
	}
}

// key returns the legend's text, which explains the marks that have no label.
func (a annotations) key() string {
	key := "band: the best of all"
	if len(a.Series) > len(a.labelled) {
		key += " · grey: " + format.Count(len(a.Series)-len(a.labelled)) + " other methods"
	}
	if slices.ContainsFunc(a.Series, func(s Series) bool { return len(s.crackFreePoints()) < len(s.Points) }) {
		key += " · red ×: cracks"
	}
	return key
}

// writeKey uses the bottom left corner, which no method reaches.
func (l *labeller) writeKey(key string, size vg.Length) {
	const smaller = 0.9
	var style text.Style
	setFont(&style, smaller*size, canvas.Muted)
	corner := l.page.Min.Add(vg.Point{X: size / 2, Y: size / 4})
	l.page.FillText(style, corner, key)
	l.written = append(l.written, boxAt(corner, style, key))
}

func boxAt(corner vg.Point, style text.Style, label string) vg.Rectangle {
	return vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: style.Width(label), Y: style.Height(label)})}
}

func (l *labeller) write(label string, size vg.Length, colour color.RGBA, line int) {
	var style text.Style
	setFont(&style, size, colour)
	extent := boxAt(vg.Point{}, style, label).Max
	const lossPerPoint = 2 // of distance from its line

	var best vg.Rectangle
	var bestAnchor vg.Point
	bestScore := math.Inf(-1)
	for _, anchor := range l.lines[line] {
		for _, offset := range offsetsOf(extent, size) {
			box := boxAt(anchor.Add(offset), style, label)
			score := l.score(box, anchor, line) - lossPerPoint*distance(anchor, nearestIn(box, anchor))
			if score > bestScore {
				best, bestAnchor, bestScore = box, anchor, score
			}
		}
	}

	if end := nearestIn(best, bestAnchor); distance(end, bestAnchor) > 2*float64(size) {
		l.page.StrokeLines(draw.LineStyle{Color: colour, Width: 1}, []vg.Point{bestAnchor, end})
	}
	coversOnlyGrey := bestScore > onALinesPoint/2
	if coversOnlyGrey {
		l.page.SetColor(canvas.Background)
		l.page.Fill(best.Path())
	}
	l.page.FillText(style, best.Min, label)
	l.written = append(l.written, best)
}

// offsetsOf returns where a label may begin, from a point of its line: close by, past a ring, or out of a crowd.
func offsetsOf(extent vg.Point, size vg.Length) (offsets []vg.Point) {
	near, far := size/3, 3*size
	for _, x := range []vg.Length{near, size} {
		for _, y := range []vg.Length{near, far} {
			left, below := -x-extent.X, -y-extent.Y
			corners := []vg.Point{{X: x, Y: y}, {X: x, Y: below}, {X: left, Y: y}, {X: left, Y: below}}
			offsets = append(offsets, corners...)
		}
	}
	return offsets
}

func nearestIn(box vg.Rectangle, to vg.Point) vg.Point {
	return vg.Point{X: min(max(to.X, box.Min.X), box.Max.X), Y: min(max(to.Y, box.Min.Y), box.Max.Y)}
}

// These are the terms of a label position's score.
const (
	offThePage    = -1e9
	onALabel      = -1e6
	onALinesPoint = -1e3
	clearEnough   = 90
)

// score rates a position for a label. It is higher if the label covers nothing and is far from other series.
func (l *labeller) score(box vg.Rectangle, anchor vg.Point, own int) float64 {
	score := 0.0
	if !l.page.Contains(box.Min) || !l.page.Contains(box.Max) {
		score += offThePage
	}
	for _, other := range l.written {
		if box.Min.X < other.Max.X && other.Min.X < box.Max.X && box.Min.Y < other.Max.Y && other.Min.Y < box.Max.Y {
			score += onALabel
		}
	}

	clearance, anchorClearance := float64(clearEnough), float64(clearEnough)
	for i, line := range l.lines {
		for _, point := range line {
			nearest := nearestIn(box, point)
			if nearest == point {
				score += onALinesPoint
			}
			if i != own && i < l.series {
				clearance = min(clearance, distance(point, nearest))
				anchorClearance = min(anchorClearance, distance(point, anchor))
			}
		}
	}
	return score + clearance + anchorClearance
}
