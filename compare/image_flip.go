package compare

// This is LDR-FLIP, from Andersson and others, "FLIP: A Difference Evaluator for Alternating Images".

import (
	"image"
	"math"
	"slices"
	"sync"

	"tesslab/compare/internal/lanes"
	"tesslab/internal/parallel"
)

// Work goes tile by tile, so that it stays in the cache and equal tiles cost nothing.
const tileWidth, tileHeight = lanes.Width, 64

// line is one row of a tile.
type line = [tileWidth]float32

// DefaultPPD is the paper's viewer: 0.7 m from a 4K screen that is 0.7 m wide.
const DefaultPPD = 67.0206

// FLIP returns the difference that a viewer sees, from 0 to 1, at so many pixels per degree (held
// between 1 and 1,000). With alpha, it is the larger of those over black and over white.
func (p *Pair) FLIP(ppd float64) *Field {
	if !(ppd >= 1) {
		ppd = 1
	}
	a, b, filters := &p.a, &p.b, newFLIPFilters(min(ppd, 1000))
	f := newField(a.width, a.height, "FLIP", false)
	backdrops := []float64{0}
	if !p.opaque() {
		backdrops = append(backdrops, 1)
	}
	across, down := (a.width+tileWidth-1)/tileWidth, (a.height+tileHeight-1)/tileHeight
	parallel.For(across*down, 1, func(tile, _ int) {
		area := image.Rect(0, 0, tileWidth, tileHeight).Add(image.Pt(tile%across*tileWidth, tile/across*tileHeight))
		area = area.Intersect(image.Rect(0, 0, a.width, a.height))
		// Rows that see no difference have no error.
		sees := func(y int) bool {
			return !a.equalIn(b, image.Rect(area.Min.X-filters.radius, y, area.Max.X+filters.radius, y+1))
		}
		first, last := area.Min.Y-filters.radius, area.Max.Y+filters.radius-1
		for first <= last && !sees(first) {
			first++
		}
		if first > last {
			return
		}
		for !sees(last) {
			last--
		}
		area.Min.Y, area.Max.Y = max(area.Min.Y, first-filters.radius), min(area.Max.Y, last+filters.radius+1)
		bench := flipBenches.Get().(*flipBench)
		defer flipBenches.Put(bench)
		for _, backdrop := range backdrops {
			bench.sides[0].filterAcross(a, area, backdrop, filters)
			bench.sides[1].filterAcross(b, area, backdrop, filters)
			for y := range area.Dy() {
				bench.sides[0].filterDown(y, filters)
				bench.sides[1].filterDown(y, filters)
				bench.compare(f.Values[(area.Min.Y+y)*a.width+area.Min.X:][:area.Dx()], backdrop != 0)
			}
		}
	})
	return f
}

// flipBench is the memory for one tile.
type flipBench struct {
	sides           [2]flipSide
	colour, feature line
}

var flipBenches = sync.Pool{New: func() any { return new(flipBench) }}

func resize(s []float32, n int) []float32 { return slices.Grow(s[:0], n)[:n] }

type flipSide struct {
	opponent [3][]float32 // one row with its margins: Y, X-Y and Y-Z, relative to white
	across   [7][]float32 // the tile and its margins above and below, filtered across
	filtered [8]line      // the three opponents, the second part of the last, edges, points
	xyz      [3 * tileWidth]float32
	roots    [3 * tileWidth]float32
}

// read fills the opponents from x0 on. The picture's border repeats beyond it.
func (s *flipSide) read(p *picture, x0, y int, backdrop float64) {
	n := len(s.opponent[0])
	from, to := max(x0, 0), min(x0+n, p.width)
	pix := p.row(min(max(y, 0), p.height-1), from, to)
	ys, cxs, czs := s.opponent[0][from-x0:to-x0], s.opponent[1][from-x0:to-x0], s.opponent[2][from-x0:to-x0]
	if p.deep {
		table := linear16()
		for i := range ys {
			c := deepPixel(pix[8*i:])
			shown := func(k int) float32 { return table[uint16(0xffff*(c[k]*c[3]+backdrop*(1-c[3]))+0.5)] }
			ys[i], cxs[i], czs[i] = opponents(shown(0), shown(1), shown(2))
		}
	} else {
		for i := range ys {
			c := pix[4*i : 4*i+3]
			ys[i], cxs[i], czs[i] = opponents(linear8[c[0]], linear8[c[1]], linear8[c[2]])
		}
	}
	for _, plane := range s.opponent {
		for i := range from - x0 {
			plane[i] = plane[from-x0]
		}
		for i := to - x0; i < n; i++ {
			plane[i] = plane[to-x0-1]
		}
	}
}

func (s *flipSide) filterAcross(p *picture, area image.Rectangle, backdrop float64, f *flipFilters) {
	rows := area.Dy() + 2*f.radius
	for k := range s.opponent {
		s.opponent[k] = resize(s.opponent[k], tileWidth+2*f.radius)
	}
	for k := range s.across {
		s.across[k] = resize(s.across[k], rows*tileWidth)
	}
	filters := [7][]float32{f.luminance, f.redGreen, f.blueYellowWide, f.blueYellowNarrow, f.edge, f.point, f.smooth}
	inputs := [7]int{0, 1, 2, 2, 0, 0, 0}
	for row := range rows {
		s.read(p, area.Min.X-f.radius, area.Min.Y-f.radius+row, backdrop)
		for k, weights := range &filters {
			lanes.Weigh(s.across[k][row*tileWidth:][:tileWidth], s.opponent[inputs[k]][f.radius-len(weights)/2:], 1, weights)
		}
	}
}

// filterDown finishes the filters for one row, and brings its colours to the cube roots of XYZ.
func (s *flipSide) filterDown(y int, f *flipFilters) {
	filters := [8][]float32{f.luminance, f.redGreen, f.blueYellowWide, f.blueYellowNarrow, f.smooth, f.edge, f.smooth, f.point}
	inputs := [8]int{0, 1, 2, 3, 4, 6, 5, 6}
	for k, weights := range &filters {
		lanes.Weigh(s.filtered[k][:], s.across[inputs[k]][(y+f.radius-len(weights)/2)*tileWidth:], tileWidth, weights)
	}
	rgb := &s.roots
	for i := range tileWidth {
		y := s.filtered[0][i]
		x, z := 0.95042854*(y+s.filtered[1][i]), 1.08890037*(y-s.filtered[2][i]-s.filtered[3][i])
		rgb[i] = inGamut(3.241003275*x - 1.537398934*y - 0.498615861*z)
		rgb[tileWidth+i] = inGamut(-0.969224334*x + 1.875930071*y + 0.041554224*z)
		rgb[2*tileWidth+i] = inGamut(0.055639423*x - 0.204011202*y + 1.057148933*z)
	}
	for k := range toXYZ {
		lanes.Weigh(s.xyz[k*tileWidth:][:tileWidth], rgb[:], tileWidth, toXYZ[k][:])
	}
	s.roots = s.xyz
	lanes.Power(s.roots[:], thirds[:])
	for i, t := range &s.xyz {
		if t < labKnee*labKnee*labKnee {
			s.roots[i] = t*(1/(3*labKnee*labKnee)) + 4.0/29
		}
	}
}

// compare turns the two sides' current rows into errors.
func (b *flipBench) compare(errors []float32, keepGreater bool) {
	m, n := &b.sides[0], &b.sides[1]
	for i := range tileWidth {
		l0, a0, b0 := hunt(m.roots[i], m.roots[tileWidth+i], m.roots[2*tileWidth+i])
		l1, a1, b1 := hunt(n.roots[i], n.roots[tileWidth+i], n.roots[2*tileWidth+i])
		// The conversions round, so that no fused multiply-add makes equal colours differ.
		b.colour[i] = hyAB(float32(l0)-float32(l1), float32(a0)-float32(a1), float32(b0)-float32(b1))
		edges, points := magnitude(m.strength(4, i)-n.strength(4, i)), magnitude(m.strength(6, i)-n.strength(6, i))
		b.feature[i] = 1 - root(max(edges, points)*(1/math.Sqrt2))
	}
	lanes.Power(b.colour[:], colourExponents[:])
	scale := 1 / greatestColourDifference
	for i, difference := range &b.colour {
		if share := difference * scale; share < colourKnee {
			b.colour[i] = share * (errorAtKnee / colourKnee)
		} else {
			b.colour[i] = errorAtKnee + (share-colourKnee)*((1-errorAtKnee)/(1-colourKnee))
		}
	}
	lanes.Power(b.colour[:], b.feature[:])
	if keepGreater {
		for i, earlier := range errors {
			b.colour[i] = max(b.colour[i], earlier)
		}
	}
	copy(errors, b.colour[:])
}

// strength is the length of a feature's response, whose two parts start at filtered[k].
func (s *flipSide) strength(k, i int) float32 {
	x, y := s.filtered[k][i], s.filtered[k+1][i]
	return root(x*x + y*y)
}
