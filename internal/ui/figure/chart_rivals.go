package figure

import (
	"cmp"
	"math"
	"slices"
)

// crackFreePoints returns a series' points that have no cracks, clamped as they are for plotting.
func (s Series) crackFreePoints() (points []Point) {
	for i, place := range places(s.Points...) {
		if !s.Points[i].Cracked {
			points = append(points, Point{Cost: place.X, Error: place.Y})
		}
	}
	return points
}

// leastWithin returns the least y that a line reaches with an x of at most limit, or infinity.
// Between its points, the line is straight on logarithmic axes.
func leastWithin(line []Point, limit float64, axes func(Point) (x, y float64)) float64 {
	least := math.Inf(1)
	for i, point := range line {
		x, y := axes(point)
		if x <= limit {
			least = min(least, y)
		}
		if i == 0 {
			continue
		}
		if lastX, lastY := axes(line[i-1]); (lastX < limit) != (x < limit) {
			least = min(least, lastY*math.Pow(y/lastY, math.Log(limit/lastX)/math.Log(x/lastX)))
		}
	}
	return least
}

func (s Series) errorFor(cost float64) float64 {
	return leastWithin(s.crackFreePoints(), cost, func(p Point) (x, y float64) { return p.Cost, p.Error })
}

func (s Series) costOf(allowedError float64) float64 {
	return leastWithin(s.crackFreePoints(), allowedError, func(p Point) (x, y float64) { return p.Error, p.Cost })
}

// frontier returns the Pareto frontier: for each cost, the least error that any series reaches without cracks. It
// ends where the winning series does, as past there a worse series would seem the best.
func (c Chart) frontier() (line []Point) {
	var all []Point
	for _, series := range c.Series {
		all = append(all, series.crackFreePoints()...)
	}
	if all == nil {
		return nil
	}
	first := slices.MinFunc(all, func(a, b Point) int { return cmp.Compare(a.Cost, b.Cost) }).Cost
	if c.Answer != nil {
		all = c.Series[c.Answer.Series].crackFreePoints()
	}
	last := slices.MinFunc(all, func(a, b Point) int { return cmp.Compare(a.Error, b.Error) }).Cost

	const steps = 200
	for step := range steps + 1 {
		point := Point{Cost: first * math.Pow(last/first, float64(step)/steps), Error: math.Inf(1)}
		for _, series := range c.Series {
			point.Error = min(point.Error, series.errorFor(point.Cost))
		}
		line = append(line, point)
	}
	return line
}

// rivals returns the indices of the series to highlight: the winner, and then the next best. Of series that overlap,
// only the first is chosen.
func (c Chart) rivals(most int) (chosen []int) {
	if c.Answer != nil {
		chosen = append(chosen, c.Answer.Series)
	}
	for i, series := range c.Series {
		hidesBehind := func(other int) bool { return other == i || series.overlaps(c.Series[other]) }
		isNew := !slices.ContainsFunc(chosen, hidesBehind) || series.Pinned && !slices.Contains(chosen, i)
		if len(series.Points) > 0 && isNew {
			chosen = append(chosen, i)
		}
	}
	slices.SortStableFunc(chosen, func(a, b int) int { return slices.Compare(c.sortKey(a), c.sortKey(b)) })
	return chosen[:min(len(chosen), most)]
}

// sortKey orders the series: a better one has a lexicographically smaller key.
func (c Chart) sortKey(i int) []float64 {
	if c.Answer != nil && c.Answer.Series == i {
		return nil
	}
	series := c.Series[i]
	if series.Pinned {
		return []float64{0}
	}
	leastError := series.errorFor(cmp.Or(c.MaxCost.Value, math.MaxFloat64))
	return []float64{series.costOf(c.MaxError.Value), leastError}
}

// overlaps reports whether most of a series lies on another's line, where it could not be told apart.
func (s Series) overlaps(other Series) bool {
	const apart = 1.06 // as a ratio of errors
	near := 0
	for _, point := range s.crackFreePoints() {
		ratio := point.Error / other.errorFor(point.Cost)
		if ratio < apart && ratio > 1/apart {
			near++
		}
	}
	return 3*near > 2*len(s.Points)
}
