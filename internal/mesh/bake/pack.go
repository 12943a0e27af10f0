package bake

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// gutter is the texels between charts: each side's filter reads one of them.
const gutter = 2

// pack places the charts as large as they fit, and returns their texels per model unit. That is 0 if the
// gutters would leave them too little of the map.
func pack(charts []*chart, size int) (texelsPerUnit float64) {
	const (
		shrink    = 0.98
		leastFill = 0.25
	)
	slices.SortStableFunc(charts, func(a, b *chart) int { return cmp.Compare(b.extent.Y, a.extent.Y) })
	var boxes, longest float64
	for _, c := range charts {
		boxes += c.extent.X * c.extent.Y
		longest = max(longest, c.extent.X)
	}

	largest := float64(size) / max(math.Sqrt(boxes), longest)
	for scale := largest; scale*scale > leastFill*largest*largest; scale *= shrink {
		if shelve(charts, size, scale) {
			return scale
		}
	}
	return 0
}

// shelve puts each chart, tallest first, on the first shelf that has room, and reports whether all fit.
func shelve(charts []*chart, size int, scale float64) bool {
	type shelf struct{ used, floor int }
	var shelves []shelf
	top := 0
	for _, c := range charts {
		width := int(math.Ceil(scale*c.extent.X)) + gutter
		height := int(math.Ceil(scale*c.extent.Y)) + gutter
		i := slices.IndexFunc(shelves, func(s shelf) bool { return s.used+width <= size })
		if i < 0 {
			i = len(shelves)
			shelves = append(shelves, shelf{floor: top})
			top += height
		}
		if top > size || width > size {
			return false
		}
		c.offset = r2.Vec{X: float64(shelves[i].used + gutter/2), Y: float64(shelves[i].floor + gutter/2)}
		shelves[i].used += width
	}
	return true
}
