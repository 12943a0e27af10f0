package compare

// This is LDR-FLIP, from Andersson and others, "FLIP: A Difference Evaluator for Alternating Images".

import (
	"image"
	"math"
	"sync"

	"tesslab/compare/internal/lanes"
	"tesslab/internal/base/parallel"
)

// Work goes tile by tile, so that it stays in the cache and equal tiles cost nothing.
const (
	tileWidth  = lanes.Width
	tileHeight = 64
)

// tileRow is a value for each pixel in one row of a tile.
type tileRow = [tileWidth]float32

// DefaultPPD is the paper's viewer: 0.7 m from a 4K screen that is 0.7 m wide.
const DefaultPPD = 67.0206

const (
	lowestPPD  = 1
	highestPPD = 1000
)

// The greys that a picture with alpha is seen over.
const (
	blackBackdrop = 0
	whiteBackdrop = 1
)

// FLIP returns the difference that a viewer sees, from 0 to 1, at so many pixels per degree (held
// between 1 and 1,000). With alpha, it is the larger of those over black and over white.
func (p *Pair) FLIP(ppd float64) *Field {
	if ppd < lowestPPD || math.IsNaN(ppd) {
		ppd = lowestPPD
	}
	filters := newFLIPFilters(min(ppd, highestPPD))
	backdrops := []float64{blackBackdrop}
	if !p.opaque() {
		backdrops = append(backdrops, whiteBackdrop)
	}

	f := newField(p.a.width, p.a.height, "FLIP", false)
	across := (f.Width + tileWidth - 1) / tileWidth
	down := (f.Height + tileHeight - 1) / tileHeight
	parallel.For(across*down, 1, func(index, _ int) {
		x, y := index%across*tileWidth, index/across*tileHeight
		tile := image.Rect(x, y, x+tileWidth, y+tileHeight).Intersect(p.a.bounds())
		area := p.rowsNearDifferences(tile, filters.radius)
		if area.Empty() {
			return
		}

		scratch := flipScratchPool.Get().(*flipScratch)
		defer flipScratchPool.Put(scratch)
		for _, backdrop := range backdrops {
			scratch.measure(p, area, backdrop, filters, f)
		}
	})
	return f
}

// rowsNearDifferences trims from a tile the top and bottom rows that have no difference within
// radius, and so no error.
func (p *Pair) rowsNearDifferences(tile image.Rectangle, radius int) image.Rectangle {
	seen := tile.Inset(-radius)
	differs := func(y int) bool { return !p.a.equalIn(&p.b, image.Rect(seen.Min.X, y, seen.Max.X, y+1)) }

	first, last := seen.Min.Y, seen.Max.Y-1
	for first <= last && !differs(first) {
		first++
	}
	if first > last {
		return image.Rectangle{}
	}
	for !differs(last) {
		last--
	}

	tile.Min.Y = max(tile.Min.Y, first-radius)
	tile.Max.Y = min(tile.Max.Y, last+radius+1)
	return tile
}

// flipScratch is the working memory for computing FLIP on one tile.
type flipScratch struct {
	reference, test flipImage
	errors          tileRow
	exponents       tileRow // 1 minus the feature difference, to which the colour error is raised
}

var flipScratchPool = sync.Pool{New: func() any { return new(flipScratch) }}

// measure writes an area's FLIP errors to the field. Over a white backdrop, it keeps the larger of its own error and
// the one already found over black.
func (b *flipScratch) measure(p *Pair, area image.Rectangle, backdrop float64, filters *flipFilters, into *Field) {
	b.reference.filterAcross(&p.a, area, backdrop, filters)
	b.test.filterAcross(&p.b, area, backdrop, filters)
	for y := range area.Dy() {
		b.reference.finishRow(y, filters)
		b.test.finishRow(y, filters)
		b.compareRows()

		row := into.Values[(area.Min.Y+y)*into.Width+area.Min.X:][:area.Dx()]
		if backdrop == whiteBackdrop {
			for i, overBlack := range row {
				b.errors[i] = max(b.errors[i], overBlack)
			}
		}
		copy(row, b.errors[:])
	}
}

// compareRows turns the two images' current rows into FLIP errors.
func (b *flipScratch) compareRows() {
	reference, test := &b.reference, &b.test
	for i := range tileWidth {
		l0, a0, b0 := hunt(reference.roots[i], reference.roots[tileWidth+i], reference.roots[2*tileWidth+i])
		l1, a1, b1 := hunt(test.roots[i], test.roots[tileWidth+i], test.roots[2*tileWidth+i])
		// The conversions round, so that no fused multiply-add makes equal colours differ.
		b.errors[i] = hyAB(float32(l0)-float32(l1), float32(a0)-float32(a1), float32(b0)-float32(b1))

		edges := abs32(reference.edgeStrength(i) - test.edgeStrength(i))
		points := abs32(reference.pointStrength(i) - test.pointStrength(i))
		b.exponents[i] = 1 - sqrt32(max(edges, points)*(1/math.Sqrt2))
	}

	lanes.Power(b.errors[:], colourExponents[:])
	scale := 1 / greatestColourDifference
	for i, difference := range &b.errors {
		b.errors[i] = colourError(difference * scale)
	}
	lanes.Power(b.errors[:], b.exponents[:])
}
