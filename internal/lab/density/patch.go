package density

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// inPlane is the weight of bending within the surface. It costs no distance, but rows far
// coarser than a curved rim would cross it.
const inPlane = 0.25

// patchInner picks the densities in u and v with the least product that bound the error everywhere.
func patchInner(p *geom.Patch, samples int) [2]float64 {
	type bend struct{ uu, uv, vv, leastUU, leastVV float64 }
	bends := make([]bend, (samples+1)*(samples+1))
	for k := range bends {
		u, v := float64(k%(samples+1))/float64(samples), float64(k/(samples+1))/float64(samples)
		jet, normal := p.Jet(u, v), p.Normal(u, v)
		uu, vv := r3.Dot(jet.Duu, normal), r3.Dot(jet.Dvv, normal)
		bends[k] = bend{uu, math.Abs(r3.Dot(jet.Duv, normal)), vv,
			max(math.Abs(uu), inPlane*across(jet.Duu, jet.Du)), max(math.Abs(vv), inPlane*across(jet.Dvv, jet.Dv))}
	}
	var best [2]float64
	least := math.Inf(1)
	for _, step := range [...]float64{0, 1, -1, 2, -2, 3, -3, 4, -4, 6, -6, 8, -8, 12, -12} {
		// Cells are h by k, times a common factor. A cell errs most on a side or on its diagonal.
		h := math.Exp2(step / 4)
		k := 1 / h
		var worst float64
		for _, b := range bends {
			worst = max(worst, b.leastUU*h*h, b.leastVV*k*k, math.Abs(b.uu*h*h+b.vv*k*k)+2*b.uv)
		}
		if worst < least {
			least, best = worst, [2]float64{math.Sqrt(worst/8) / h, math.Sqrt(worst/8) / k}
		}
	}
	return best
}
