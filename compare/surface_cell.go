package compare

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/parallel"
)

// cell is a part of a patch that is flat enough to have one locally nearest point,
// inside a prism: a slab along its normal, fenced by four walls.
type cell struct {
	patch          uint32
	u0, u1, v0, v1 float32
	floor          float64
	ceiling        plane
	walls          [4]plane
	breadth        float64 // from a collapsed side to the wall across from it
}

type plane struct {
	normal r3.Vec
	height float64
}

const (
	maxBend      = 0.04    // of a control point from its row's chord, in chords: an arc of about 14°
	maxHalvings  = 10      // of one patch, in u and v together
	cellsAllowed = 1 << 20 // for all patches together, which bounds the memory
)

func cutIntoCells(patches []geom.Patch) ([]cell, []r3.Box) {
	halvings := maxHalvings
	for halvings > 0 && len(patches)<<halvings > cellsAllowed {
		halvings--
	}
	const grain = 16
	runs := (len(patches) + grain - 1) / grain
	parts := make([][]cell, runs)
	cells := make([]cell, len(patches))
	if halvings == 0 {
		for i := range cells {
			cells[i] = cell{patch: uint32(i), u1: 1, v1: 1}
		}
	} else {
		parallel.For(len(patches), grain, func(start, end int) {
			for i := start; i < end; i++ {
				parts[start/grain] = cell{patch: uint32(i), u1: 1, v1: 1}.cut(parts[start/grain], &patches[i], halvings)
			}
		})
		cells = slices.Concat(parts...)
	}
	boxes := make([]r3.Box, len(cells))
	parallel.For(len(cells), 256, func(start, end int) {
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

// cut appends the cell's flat parts.
func (c cell) cut(cells []cell, patch *geom.Patch, halvings int) []cell {
	if halvings == 0 {
		return append(cells, c)
	}
	net := c.net(patch)
	alongU, alongV := bend(&net, 1, 4), bend(&net, 4, 1)
	twist := max(twist(&net), fold(&net))
	if !(max(alongU, alongV, twist) > maxBend) {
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

// bend is how far the inner control points of the rows, or columns, stray from the chords.
func bend(net *geom.Patch, along, across int) float64 {
	var stray, longest float64
	for line := range 4 {
		start := net[line*across]
		chord := r3.Sub(net[line*across+3*along], start)
		longest = max(longest, r3.Norm2(chord))
		for k := 1; k <= 2; k++ {
			offset := r3.Sub(net[line*across+k*along], start)
			if square := r3.Norm2(chord); square > 0 {
				offset = r3.Sub(offset, r3.Scale(clamp(r3.Dot(offset, chord)/square), chord))
			}
			stray = max(stray, r3.Norm2(offset))
		}
	}
	if stray == 0 {
		return 0
	}
	return math.Sqrt(stray / max(longest, stray))
}

// twist is how far the corners are from one plane, on the scale of bend.
func twist(net *geom.Patch) float64 {
	normal := r3.Cross(r3.Sub(net[15], net[0]), r3.Sub(net[12], net[3]))
	area := length(normal)
	if area == 0 {
		return 0
	}
	return min(1, math.Abs(r3.Dot(r3.Sub(net[3], net[0]), normal))/(area*math.Sqrt(area))/2)
}

// fold is how far the surface turns over within the net, on the scale of bend. Rows and columns
// can all be straight and still cross.
func fold(net *geom.Patch) float64 {
	up := r3.Cross(r3.Sub(net[15], net[0]), r3.Sub(net[12], net[3]))
	for _, i := range [...]int{0, 2, 8, 10} {
		if r3.Dot(up, r3.Cross(r3.Sub(net[i+5], net[i]), r3.Sub(net[i+4], net[i+1]))) < 0 {
			return 1
		}
	}
	return 0
}

func (c *cell) enclose(net *geom.Patch) {
	touching := func(normal r3.Vec) plane {
		height := math.Inf(-1)
		for i := range net {
			if h := r3.Dot(net[i], normal); h > height {
				height = h
			}
		}
		return plane{normal, height}
	}
	up := geom.UnitOrZero(r3.Cross(r3.Sub(net[15], net[0]), r3.Sub(net[12], net[3])))
	c.ceiling, c.floor = touching(up), -touching(r3.Scale(-1, up)).height
	corners := [5]int{0, 3, 15, 12, 0}
	for i := range c.walls {
		c.walls[i] = touching(geom.UnitOrZero(r3.Cross(r3.Sub(net[corners[i+1]], net[corners[i]]), up)))
	}
	for i, wall := range &c.walls {
		if across := c.walls[(i+2)%4]; wall.normal == (r3.Vec{}) {
			c.breadth = across.height - r3.Dot(net[corners[i]], across.normal)
		}
	}
}

// square is a lower bound on the squared distance from p to the cell.
func (c *cell) square(p r3.Vec) float64 {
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
	return float64(c.u0) + between(3, 1)*float64(c.u1-c.u0), float64(c.v0) + between(0, 2)*float64(c.v1-c.v0)
}

// surrounds reports whether a settled foot lies in the cell or just beside it, so that a walk from
// the cell would only find it again.
func (c *cell) surrounds(f *foot) bool {
	near := func(t float64, from, to float32) bool {
		return math.Abs(2*t-float64(from+to)) <= 1.5*float64(to-from)
	}
	return f.settled && f.patch == c.patch && near(f.u, c.u0, c.u1) && near(f.v, c.v0, c.v1)
}

// gap is how far t is outside an interval. It has no branch, for none could be predicted.
func gap(t, low, high float64) float64 {
	below, above := low-t, t-high
	return (below + math.Abs(below) + (above + math.Abs(above))) / 2
}
