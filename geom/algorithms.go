package geom

import "gonum.org/v1/gonum/spatial/r3"

// Algorithm is a way to evaluate a patch on a grid. These are the three that DeLoura compares in the extended
// "Putting Curved Surfaces to Work on the Nintendo 64". All three give neighbouring patches bit-equal edges.
type Algorithm int

// Casteljau and Central work by halving, so their level must be a power of two.
const (
	Direct    Algorithm = iota // the Bernstein sum
	Casteljau                  // splitting the control net
	Central                    // central differencing
)

// direct sums along the rows once for each column of the grid, then down that column.
func (c *Cost) direct(p *Patch, n int, grid []r3.Vec) {
	weights := make([][4]float64, n+1)
	for i := range weights {
		weights[i] = c.bernstein(float64(n-i)/float64(n), float64(i)/float64(n))
	}
	for i, u := range weights {
		column := Curve{c.blend(p.row(0), u), c.blend(p.row(1), u), c.blend(p.row(2), u), c.blend(p.row(3), u)}
		for j, v := range weights {
			grid[j*(n+1)+i] = c.blend(column, v)
		}
	}
}

// casteljau splits the four rows, then each column curve that their points make.
func (c *Cost) casteljau(p *Patch, n int, grid []r3.Vec) {
	var rows [4][]r3.Vec
	for j := range rows {
		rows[j] = make([]r3.Vec, n+1)
		c.halve(p.row(j), n, rows[j], 1)
	}
	for i := range n + 1 {
		c.halve(Curve{rows[0][i], rows[1][i], rows[2][i], rows[3][i]}, n, grid[i:], n+1)
	}
}

// halve writes n+1 points of a curve, stride apart, by splitting it in half recursively.
func (c *Cost) halve(p Curve, n int, points []r3.Vec, stride int) {
	if n == 1 {
		points[0] = p[0]
		points[stride] = p[3]
		return
	}
	left, middle, right := c.mean(p[0], p[1]), c.mean(p[1], p[2]), c.mean(p[2], p[3])
	before, after := c.mean(left, middle), c.mean(middle, right)
	split := c.mean(before, after)
	c.halve(Curve{p[0], left, before, split}, n/2, points, stride)
	c.halve(Curve{split, after, right, p[3]}, n/2, points[n/2*stride:], stride)
}

// differences is a grid point in central differencing: its position, which DeLoura calls Q, and its second
// derivatives.
type differences struct{ q, quu, qvv, quuvv r3.Vec }

// central sets up the corners, then halves the step again and again: first in u along the rows
// that exist, then in v along every column.
func (c *Cost) central(p *Patch, n int, grid []r3.Vec) {
	nodes := make([]differences, len(grid))
	at := func(i, j int) *differences { return &nodes[j*(n+1)+i] }
	for _, v := range [2]int{0, 1} {
		for _, u := range [2]int{0, 1} {
			*at(u*n, v*n) = c.corner(p, 3*u, 3*v)
		}
	}

	for step := n / 2; step >= 1; step /= 2 {
		halfWidth := float64(step) / float64(n)
		sag := halfWidth * halfWidth / 2
		for j := 0; j <= n; j += 2 * step {
			for i := step; i < n; i += 2 * step {
				*at(i, j) = c.splitInU(*at(i-step, j), *at(i+step, j), sag)
			}
		}
		for j := step; j < n; j += 2 * step {
			for i := 0; i <= n; i += step {
				*at(i, j) = c.splitInU(at(i, j-step).transposed(), at(i, j+step).transposed(), sag).transposed()
			}
		}
	}

	for i := range grid {
		grid[i] = nodes[i].q
	}
}

func (d differences) transposed() differences {
	d.quu, d.qvv = d.qvv, d.quu
	return d
}

// corner returns the position and second derivatives at the patch corner in column i and row j, each 0 or 3.
func (c *Cost) corner(p *Patch, i, j int) differences {
	point := func(du, dv int) r3.Vec { return p[4*abs(j-dv)+abs(i-du)] }
	second := func(a, b, d r3.Vec) r3.Vec { return c.scale(6, c.sub(c.add(a, d), c.scale(2, b))) }
	var alongRows [3]r3.Vec
	for dv := range alongRows {
		alongRows[dv] = second(point(0, dv), point(1, dv), point(2, dv))
	}
	return differences{
		q:     point(0, 0),
		quu:   alongRows[0],
		qvv:   second(point(0, 0), point(0, 1), point(0, 2)),
		quuvv: second(alongRows[0], alongRows[1], alongRows[2]),
	}
}

func abs(i int) int { return max(i, -i) }

// splitInU finds the midpoint of a and b. sag is half the square of the distance to it.
func (c *Cost) splitInU(a, b differences, sag float64) (middle differences) {
	middle.quu = c.mean(a.quu, b.quu)
	middle.quuvv = c.mean(a.quuvv, b.quuvv)
	middle.q = c.sub(c.mean(a.q, b.q), c.scale(sag, middle.quu))
	middle.qvv = c.sub(c.mean(a.qvv, b.qvv), c.scale(sag, middle.quuvv))
	return middle
}
