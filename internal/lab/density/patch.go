package density

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// inPlane is the weight of bending within the surface. It costs no distance, but rows far
// coarser than a curved rim would cross it.
const inPlane = 0.25

// aspects are the shapes of cell to try, squarest first: the ratio of the sides, in half octaves.
var aspects = [...]float64{0, 1, -1, 2, -2, 3, -3, 4, -4, 6, -6, 8, -8, 12, -12}

// bend is a point's second derivatives along its normal, and the least that rows and columns may count on.
type bend struct{ uu, uv, vv, leastUU, leastVV float64 }

func bendAt(p *geom.Patch, u, v float64) bend {
	jet, normal := p.Jet(u, v), p.Normal(u, v)
	b := bend{uu: r3.Dot(jet.Duu, normal), uv: r3.Dot(jet.Duv, normal), vv: r3.Dot(jet.Dvv, normal)}
	b.leastUU = max(math.Abs(b.uu), inPlane*across(jet.Duu, jet.Du))
	b.leastVV = max(math.Abs(b.vv), inPlane*across(jet.Dvv, jet.Dv))
	return b
}

// patchInner picks the densities in u and v with the least product that bound the error everywhere.
func patchInner(p *geom.Patch, samples int) (best [2]float64) {
	side := samples + 1
	bends := make([]bend, side*side)
	for i := range bends {
		bends[i] = bendAt(p, float64(i%side)/float64(samples), float64(i/side)/float64(samples))
	}

	least := math.Inf(1)
	for _, aspect := range aspects {
		// Cells are h by k, times a common factor. A cell errs most on a side or on its diagonal.
		h := math.Exp2(aspect / 4)
		k := 1 / h
		var worst float64
		for _, b := range bends {
			diagonal := math.Abs(b.uu*h*h+b.vv*k*k) + 2*math.Abs(b.uv)
			worst = max(worst, b.leastUU*h*h, b.leastVV*k*k, diagonal)
		}
		if worst < least {
			least = worst
			best = [2]float64{densityFor(worst) / h, densityFor(worst) / k}
		}
	}
	return best
}
