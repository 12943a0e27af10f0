package compare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
)

// cell is a part of a patch that is flat enough to have only one locally nearest point to any query. It is bounded
// by a prism: a floor and a ceiling along its normal, and four walls.
type cell struct {
	patch          uint32
	u0, u1, v0, v1 float32
	floor          float64
	ceiling        plane
	walls          [4]plane
	breadth        float64 // from a collapsed side to the wall across from it
}

// plane is the set of points whose dot product with normal equals height.
type plane struct {
	normal r3.Vec
	height float64
}

const (
	maxChordDeviation = 0.04    // in chord lengths; a cell this flat spans an arc of about 14°
	maxHalvings       = 10      // of one patch, counting cuts in u and in v
	cellsAllowed      = 1 << 18 // for all patches together, which bounds the memory
)

// A net's corners, by (u, v), and a cell's walls, which run from each corner to the next.
const (
	corner00, corner10, corner11, corner01 = 0, 3, 15, 12
	wallV0, wallU1, wallV1, wallU0         = 0, 1, 2, 3
)

func wholePatch(patch int) cell { return cell{patch: uint32(patch), u1: 1, v1: 1} }

func cutIntoCells(patches []geom.Patch) ([]cell, []r3.Box) {
	const patchesPerTask, cellsPerTask = 16, 256
	halvings := maxHalvings
	for halvings > 0 && len(patches)<<halvings > cellsAllowed {
		halvings--
	}
	cells := make([]cell, len(patches))
	for i := range cells {
		cells[i] = wholePatch(i)
	}
	if halvings > 0 {
		parts := make([][]cell, len(patches)/patchesPerTask+1)
		parallel.For(len(patches), patchesPerTask, func(start, end int) {
			for i := start; i < end; i++ {
				parts[start/patchesPerTask] = cells[i].cut(parts[start/patchesPerTask], &patches[i], halvings)
			}
		})
		cells = slices.Concat(parts...)
	}

	boxes := make([]r3.Box, len(cells))
	parallel.For(len(cells), cellsPerTask, func(start, end int) {
		for i := start; i < end; i++ {
			net := cells[i].net(&patches[cells[i].patch])
			cells[i].enclose(&net)
			boxes[i] = geom.Bounds(net[:])
		}
	})
	return cells, boxes
}

func (c *cell) net(patch *geom.Patch) geom.Patch {
	if c.u1-c.u0 == 1 && c.v1-c.v0 == 1 {
		return *patch
	}
	return patch.Part(float64(c.u0), float64(c.u1), float64(c.v0), float64(c.v1))
}

// cut halves the cell until its parts are flat enough, and appends them to cells.
func (c cell) cut(cells []cell, patch *geom.Patch, halvings int) []cell {
	if halvings == 0 {
		return append(cells, c)
	}
	net := c.net(patch)
	alongU, alongV := chordDeviation(&net, 1, 4), chordDeviation(&net, 4, 1)
	twist := max(twist(&net), fold(&net))
	if !(max(alongU, alongV, twist) > maxChordDeviation) {
		return append(cells, c)
	}
	// Weighing by the extent keeps a cusp from using up every halving in one direction.
	first, second := c, c
	if max(alongU, twist)*float64(c.u1-c.u0) > max(alongV, twist)*float64(c.v1-c.v0) {
		first.u1 = (c.u0 + c.u1) / 2
		second.u0 = first.u1
	} else {
		first.v1 = (c.v0 + c.v1) / 2
		second.v0 = first.v1
	}
	return second.cut(first.cut(cells, patch, halvings-1), patch, halvings-1)
}

// chordDeviation returns how far the inner control points of the rows, or columns, lie from their chords, in chord
// lengths.
func chordDeviation(net *geom.Patch, along, across int) float64 {
	var stray, longest float64
	for line := range 4 {
		start := net[line*across]
		chord := r3.Sub(net[line*across+3*along], start)
		longest = max(longest, r3.Norm2(chord))
		for k := 1; k <= 2; k++ {
			offset := r3.Sub(net[line*across+k*along], start)
			if squaredLength := r3.Norm2(chord); squaredLength > 0 {
				offset = r3.Sub(offset, r3.Scale(clamp(r3.Dot(offset, chord)/squaredLength), chord))
			}
			stray = max(stray, r3.Norm2(offset))
		}
	}
	if stray == 0 {
		return 0
	}
	return math.Sqrt(stray / max(longest, stray))
}

// acrossDiagonals returns the cross product of a control net's diagonals: a normal whose length is twice the area
// between the corners.
func acrossDiagonals(net *geom.Patch) r3.Vec {
	return r3.Cross(r3.Sub(net[corner11], net[corner00]), r3.Sub(net[corner01], net[corner10]))
}

// twist is how far the corners are from one plane, on the scale of chordDeviation.
func twist(net *geom.Patch) float64 {
	normal := acrossDiagonals(net)
	area := length(normal)
	if area == 0 {
		return 0
	}
	return min(1, math.Abs(r3.Dot(r3.Sub(net[corner10], net[corner00]), normal))/(area*math.Sqrt(area))/2)
}

// fold is how far the surface turns over within the net, on the scale of chordDeviation. Rows and columns
// can all be straight and still cross.
func fold(net *geom.Patch) float64 {
	const row = 4
	up := acrossDiagonals(net)
	for _, i := range [...]int{0, 2, 2 * row, 2*row + 2} { // the net's quads at its corners
		if r3.Dot(up, r3.Cross(r3.Sub(net[i+row+1], net[i]), r3.Sub(net[i+row], net[i+1]))) < 0 {
			return 1
		}
	}
	return 0
}

// enclose fits the cell's bounding prism around its control points.
func (c *cell) enclose(net *geom.Patch) {
	touching := func(normal r3.Vec) plane {
		height := math.Inf(-1)
		for i := range net {
			if h := r3.Dot(net[i], normal); h > height {
				height = h
			}
		}
		return plane{normal: normal, height: height}
	}
	up := geom.UnitOrZero(acrossDiagonals(net))
	c.ceiling = touching(up)
	c.floor = -touching(r3.Scale(-1, up)).height
	corners := [5]int{corner00, corner10, corner11, corner01, corner00}
	for i := range c.walls {
		c.walls[i] = touching(geom.UnitOrZero(r3.Cross(r3.Sub(net[corners[i+1]], net[corners[i]]), up)))
	}
	for i, wall := range &c.walls {
		if across := c.walls[(i+2)%4]; wall.normal == (r3.Vec{}) {
			c.breadth = across.height - r3.Dot(net[corners[i]], across.normal)
		}
	}
}

// squaredDistance is a lower bound on the squared distance from p to the cell.
func (c *cell) squaredDistance(p r3.Vec) float64 {
	var outside float64
	for i := range c.walls {
		if beyond := r3.Dot(p, c.walls[i].normal) - c.walls[i].height; beyond > outside {
			outside = beyond
		}
	}
	above := gap(r3.Dot(p, c.ceiling.normal), c.floor, c.ceiling.height)
	return outside*outside + above*above
}

// guess returns the parameters under p, as if the cell were flat and evenly ruled.
func (c *cell) guess(p r3.Vec) (u, v float64) {
	inside := func(wall int) float64 { return c.walls[wall].height - r3.Dot(p, c.walls[wall].normal) }
	between := func(from, to int) float64 {
		a, b := inside(from), inside(to)
		if c.walls[from].normal == (r3.Vec{}) { // a collapsed side has no wall
			a = c.breadth - b
		} else if c.walls[to].normal == (r3.Vec{}) {
			b = c.breadth - a
		}
		if a+b > 0 {
			return clamp(a / (a + b))
		}
		return 0.5
	}
	u = float64(c.u0) + between(wallU0, wallU1)*float64(c.u1-c.u0)
	v = float64(c.v0) + between(wallV0, wallV1)*float64(c.v1-c.v0)
	return u, v
}

// surrounds reports whether a converged closest point lies in the cell or just beside it, so that a search from this
// cell would only find the same point again.
func (c *cell) surrounds(f *closestPoint) bool {
	const reach = 1.5 // in half-widths from the middle
	near := func(t float64, from, to float32) bool {
		return math.Abs(2*t-float64(from+to)) <= reach*float64(to-from)
	}
	return f.converged && f.patch == c.patch && near(f.u, c.u0, c.u1) && near(f.v, c.v0, c.v1)
}

// gap returns how far t lies outside an interval. It avoids branches, which would be unpredictable here.
func gap(t, low, high float64) float64 {
	below, above := low-t, t-high
	return (below + math.Abs(below) + (above + math.Abs(above))) / 2
}
