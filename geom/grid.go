package geom

import (
	"fmt"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/internal/base/parallel"
)

const verticesPerTask = 1024

// Tessellate cuts each patch into level×level quads, whose vertices come row by row.
// The cost is that of the positions alone, for the whole surface.
func (s *Surface) Tessellate(algorithm Algorithm, level int) (*Tessellation, Cost, error) {
	if err := algorithm.checkLevel(level); err != nil {
		return nil, Cost{}, err
	}
	side := level + 1
	perPatch := side * side
	pattern := gridIndices(level)
	vertices := len(s.Patches) * perPatch
	t := &Tessellation{
		Mesh: Mesh{
			Positions: make([]r3.Vec, vertices),
			Normals:   make([]r3.Vec, vertices),
			UVs:       make([]r2.Vec, vertices),
			Indices:   make([]uint32, len(s.Patches)*len(pattern)),
		},
		Sources: make([]Source, vertices),
	}

	costs := make([]Cost, len(s.Patches))
	parallel.For(len(s.Patches), 1+verticesPerTask/perPatch, func(start, end int) {
		for p := start; p < end; p++ {
			first := p * perPatch
			costs[p] = algorithm.fill(&s.Patches[p], level, t.Positions[first:first+perPatch])
			for k := range perPatch {
				u, v := float64(k%side)/float64(level), float64(k/side)/float64(level)
				t.Normals[first+k], t.UVs[first+k] = s.Shade(p, u, v)
				t.Sources[first+k] = Source{Primitive: uint32(p), U: float32(u), V: float32(v)}
			}
			for k, index := range pattern {
				t.Indices[p*len(pattern)+k] = uint32(first) + index
			}
		}
	})

	var total Cost
	for _, cost := range costs {
		total.Adds += cost.Adds
		total.Multiplies += cost.Multiplies
	}
	return t, total, nil
}

func (a Algorithm) checkLevel(level int) error {
	switch {
	case level < 1:
		return fmt.Errorf("level %d is less than 1", level)
	case a != Direct && level&(level-1) != 0:
		return fmt.Errorf("this algorithm works by halving, so its level must be a power of two, not %d", level)
	}
	return nil
}

func (a Algorithm) fill(patch *Patch, level int, grid []r3.Vec) (cost Cost) {
	switch a {
	case Casteljau:
		cost.casteljau(patch, level, grid)
	case Central:
		cost.central(patch, level, grid)
	default:
		cost.direct(patch, level, grid)
	}
	return cost
}

// gridIndices triangulates an n×n grid. Each quad's diagonal points at the patch's middle, as on most GPUs, so that
// a comparison with a GPU does not show a mere difference of diagonals.
func gridIndices(n int) []uint32 {
	indices := make([]uint32, 0, 6*n*n)
	for j := range n {
		for i := range n {
			// d c
			// a b
			a := uint32(j*(n+1) + i)
			d := a + uint32(n+1)
			b, c := a+1, d+1
			if (2*i < n) == (2*j < n) {
				indices = append(indices, a, b, c, a, c, d)
			} else {
				indices = append(indices, a, b, d, b, c, d)
			}
		}
	}
	return indices
}
