package density

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// inPlane is the weight of bending within the surface. It costs no distance, but rows far
// coarser than a curved rim would cross it.
const inPlane = 0.25

// curvature is how a patch bends at one point. uu, uv and vv are its second derivatives along the normal. leastUU
// and leastVV are lower limits for the cell's sides, which also count bending within the surface.
type curvature struct {
	at                           r3.Vec
	uu, uv, vv, leastUU, leastVV float64
}

// overCell returns the worst second difference of a cell that is h by k: on its diagonal, or on its sides
// along u or along v.
func (b *curvature) overCell(h, k float64) (alongU, alongV float64) {
	diagonal := math.Abs(b.uu*h*h+b.vv*k*k) + 2*math.Abs(b.uv)*h*k
	return max(b.leastUU*h*h, diagonal), max(b.leastVV*k*k, diagonal)
}

// curvatureGrid is a patch's curvature, sampled on a square grid, row by row.
type curvatureGrid struct {
	across  int // cells along each side
	samples []curvature
}

// newCurvatureGrid samples a patch. On an open border, bending within the surface counts in full, as it shows in the
// outline.
func newCurvatureGrid(p *geom.Patch, steps int, onBorder [4]bool) *curvatureGrid {
	weight := func(step, firstEdge int) float64 {
		if step == 0 && onBorder[firstEdge] || step == steps && onBorder[firstEdge+2] {
			return 1
		}
		return inPlane
	}
	side := steps + 1
	g := &curvatureGrid{across: steps, samples: make([]curvature, side*side)}
	for i := range g.samples {
		column, row := i%side, i/side
		u, v := float64(column)/float64(steps), float64(row)/float64(steps)
		jet, normal := p.Jet(u, v), p.Normal(u, v)
		b := curvature{at: jet.P, uu: r3.Dot(jet.Duu, normal), uv: r3.Dot(jet.Duv, normal), vv: r3.Dot(jet.Dvv, normal)}
		b.leastUU = max(math.Abs(b.uu), weight(row, 1)*across(jet.Duu, jet.Du))
		b.leastVV = max(math.Abs(b.vv), weight(column, 0)*across(jet.Dvv, jet.Dv))
		g.samples[i] = b
	}
	return g
}

// The shapes of cell that are tried, by the ratio of the density in u to that in v.
const (
	shapesPerOctave = 2
	squareShape     = 6 * shapesPerOctave
)

// errorByAspect is a patch's worst second difference over a grid cell of unit area, for each aspect ratio of the
// cell.
type errorByAspect [2*squareShape + 1]float64

// widthOf returns the width in u of a cell of unit area with this shape.
func widthOf(shape int) float64 { return math.Exp2(float64(squareShape-shape) / shapesPerOctave / 2) }

func (g *curvatureGrid) errorByAspect() (n errorByAspect) {
	for shape := range n {
		h := widthOf(shape)
		for i := range g.samples {
			alongU, alongV := g.samples[i].overCell(h, 1/h)
			n[shape] = max(n[shape], alongU, alongV)
		}
	}
	return n
}

// cheapest returns the densities in u and v that make the fewest cells, and among equals the squarest.
func (n *errorByAspect) cheapest() [2]float64 {
	best := squareShape
	for away := 1; away <= squareShape; away++ {
		for _, shape := range []int{squareShape - away, squareShape + away} {
			if n[shape] < n[best] {
				best = shape
			}
		}
	}
	return [2]float64{densityFor(n[best]) / widthOf(best), densityFor(n[best]) * widthOf(best)}
}

// at interpolates the error at any ratio of densities, and the share of it that is due to the cuts in u.
func (n *errorByAspect) at(ratio float64) (worst, shareOfU float64) {
	shape := squareShape + shapesPerOctave*math.Log2(ratio)
	below := min(max(int(shape), 0), len(n)-2)
	if n[below] == 0 || n[below+1] == 0 {
		return 0, 0
	}
	octavesPerShape := math.Log2(n[below+1] / n[below])
	worst = n[below] * math.Exp2(octavesPerShape*(shape-float64(below)))
	return worst, min(max((1-shapesPerOctave*octavesPerShape)/2, 0), 1)
}
