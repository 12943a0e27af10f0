package n64

import (
	"math"
	"math/bits"

	"tesslab/geom"
)

// articleModel is the article's arithmetic on one axis, by recursion from its formulas.
// Every value is a whole number.
type articleModel struct {
	net       [4][4]float64
	saturated bool
	known     [9][9]bool
	grid      [9][9]modelVertex
}

type modelVertex struct{ q, uu, vv, uuvv float64 }

// modelled returns the positions that the article gives a patch of whole numbers.
func modelled(patch *geom.Patch) (positions [81][3]int16, saturated bool) {
	for axis := range 3 {
		var m articleModel
		for i, point := range patch {
			m.net[i/4][i%4] = m.clamp(axesOf(point)[axis])
		}
		for k := range positions {
			positions[k][axis] = int16(m.vertex(k%9, k/9).q)
		}
		saturated = saturated || m.saturated
	}
	return positions, saturated
}

func (m *articleModel) clamp(x float64) float64 {
	m.saturated = m.saturated || x < math.MinInt16 || x > math.MaxInt16
	return min(max(x, math.MinInt16), math.MaxInt16)
}

func (m *articleModel) vertex(i, j int) modelVertex {
	if !m.known[i][j] {
		m.grid[i][j] = m.derive(i, j)
		m.known[i][j] = true
	}
	return m.grid[i][j]
}

// spacing is that of the grid in which a column or row first appears: 8, 4, 2 or 1.
func spacing(line int) int { return 1 << bits.TrailingZeros(uint(line|8)) }

func (m *articleModel) derive(i, j int) modelVertex {
	du, dv := spacing(i), spacing(j)
	switch {
	case du == 8 && dv == 8:
		return m.corner(i, j)
	case du < dv:
		v := m.mean(m.vertex(i-du, j), m.vertex(i+du, j))
		v.q = m.lessSag(v.q, v.uu, du)
		v.vv = m.lessSag(v.vv, v.uuvv, du)
		return v
	default:
		v := m.mean(m.vertex(i, j-dv), m.vertex(i, j+dv))
		v.q = m.lessSag(v.q, v.vv, dv)
		v.uu = m.lessSag(v.uu, v.uuvv, dv)
		return v
	}
}

func (m *articleModel) corner(i, j int) modelVertex {
	// point counts columns and rows from this corner inwards.
	point := func(column, row int) float64 {
		if i == 8 {
			column = 3 - column
		}
		if j == 8 {
			row = 3 - row
		}
		return m.net[row][column]
	}
	bendOfRow := func(row int) float64 { return m.bend(point(0, row), point(1, row), point(2, row)) }
	return modelVertex{
		q:    point(0, 0),
		uu:   bendOfRow(0),
		vv:   m.bend(point(0, 0), point(0, 1), point(0, 2)),
		uuvv: m.bend(bendOfRow(0), bendOfRow(1), bendOfRow(2)),
	}
}

func (m *articleModel) bend(a, b, c float64) float64 {
	return m.clamp(6 * m.clamp(m.clamp(a+c)+m.clamp(-2*b)))
}

func (m *articleModel) mean(a, b modelVertex) modelVertex {
	mean := func(x, y float64) float64 { return math.Floor(m.clamp(x+y) / 2) }
	return modelVertex{q: mean(a.q, b.q), uu: mean(a.uu, b.uu), vv: mean(a.vv, b.vv), uuvv: mean(a.uuvv, b.uuvv)}
}

// lessSag turns the mean of a cubic's ends, each so many eighths away, into its middle.
func (m *articleModel) lessSag(mean, bend float64, eighths int) float64 {
	h := float64(eighths) / 8
	return m.clamp(mean - math.Floor(bend*h*h/2))
}
