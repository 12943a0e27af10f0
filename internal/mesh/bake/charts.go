package bake

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// chart is a UV island: neighbouring triangles that face about the same way, projected onto a plane.
type chart struct {
	triangles   []int
	origin      r3.Vec
	right, up   r3.Vec // unit axes in that plane
	low, extent r2.Vec // its bounding box in that plane
	offset      r2.Vec // of the box's corner in the map, in texels
}

func (c *chart) project(p r3.Vec) r2.Vec {
	offset := r3.Sub(p, c.origin)
	return r2.Vec{X: r3.Dot(offset, c.right), Y: r3.Dot(offset, c.up)}
}

// unwrap gives a mesh new UVs for a map of at least this size. It returns nil if no size has room.
func unwrap(mesh *geom.Mesh, size int, coneDegrees float64) (unwrapped *geom.Mesh, fittingSize int) {
	charts := growCharts(mesh, math.Cos(coneDegrees*math.Pi/180))
	texelsPerUnit := pack(charts, size)
	for texelsPerUnit == 0 {
		size = nextSize(size)
		if size > MostSize {
			return nil, 0
		}
		texelsPerUnit = pack(charts, size)
	}

	unwrapped = &geom.Mesh{Indices: make([]uint32, len(mesh.Indices)), Parts: mesh.Parts, Colours: mesh.Colours}
	for _, c := range charts {
		copies := map[uint32]uint32{}
		for _, triangle := range c.triangles {
			for corner := 3 * triangle; corner < 3*triangle+3; corner++ {
				vertex := mesh.Indices[corner]
				if _, copied := copies[vertex]; !copied {
					copies[vertex] = uint32(len(unwrapped.Positions))
					inBox := r2.Sub(c.project(mesh.Positions[vertex]), c.low)
					texel := r2.Add(c.offset, r2.Scale(texelsPerUnit, inBox))
					unwrapped.Positions = append(unwrapped.Positions, mesh.Positions[vertex])
					unwrapped.Normals = append(unwrapped.Normals, mesh.Normals[vertex])
					unwrapped.UVs = append(unwrapped.UVs, r2.Scale(1/float64(size), texel))
				}
				unwrapped.Indices[corner] = copies[vertex]
			}
		}
	}
	return unwrapped, size
}

// growCharts floods out from one triangle after another, over those whose normals are within a cone of its own.
func growCharts(mesh *geom.Mesh, cosCone float64) (charts []*chart) {
	neighbours := neighboursOf(mesh)
	normals := make([]r3.Vec, mesh.Triangles())
	var wholeArea float64
	for t := range normals {
		normals[t] = geom.UnitOrZero(r3.Triangle(mesh.Corners(t)).Normal())
		wholeArea += area(mesh, t)
	}
	// Without a limit on its radius, a chart grows long and thin, and leaves most of its box empty.
	const squaredReach = 0.02 // a hit beyond this share of the reach is checked against the closest point area
	belongs := func(triangle, seed int) bool {
		away := r3.Sub(r3.Triangle(mesh.Corners(triangle)).Centroid(), r3.Triangle(mesh.Corners(seed)).Centroid())
		return r3.Dot(normals[triangle], normals[seed]) > cosCone && r3.Norm2(away) < squaredReach*wholeArea
	}

	taken := make([]bool, mesh.Triangles())
	for seed := range taken {
		if taken[seed] {
			continue
		}
		taken[seed] = true
		c := &chart{triangles: []int{seed}, origin: mesh.Corners(seed)[0]}
		for next := 0; next < len(c.triangles); next++ {
			for _, other := range neighbours[c.triangles[next]] {
				if !taken[other] && belongs(other, seed) {
					taken[other] = true
					c.triangles = append(c.triangles, other)
				}
			}
		}
		c.fit(mesh, normals[seed])
		charts = append(charts, c)
	}
	return charts
}

func neighboursOf(mesh *geom.Mesh) [][]int {
	neighbours := make([][]int, mesh.Triangles())
	for _, sides := range geom.MeshSeams(mesh).Edges {
		if len(sides) == 2 {
			a, b := int(sides[0].Primitive), int(sides[1].Primitive)
			neighbours[a] = append(neighbours[a], b)
			neighbours[b] = append(neighbours[b], a)
		}
	}
	return neighbours
}

// fit turns the chart about its normal to where its box is smallest, and lies on its long side.
func (c *chart) fit(mesh *geom.Mesh, normal r3.Vec) {
	const turns = 24
	helper := r3.Vec{X: 1}
	if math.Abs(normal.X) > math.Sqrt2/2 {
		helper = r3.Vec{Y: 1}
	}
	first := geom.UnitOrZero(r3.Cross(helper, normal))
	second := r3.Cross(normal, first)

	trial := *c
	leastArea := math.Inf(1)
	for turn := range turns {
		sin, cos := math.Sincos(math.Pi * float64(turn) / turns)
		trial.right = r3.Add(r3.Scale(cos, first), r3.Scale(sin, second))
		trial.up = r3.Cross(normal, trial.right)
		trial.measure(mesh)
		if boxArea := trial.extent.X * trial.extent.Y; trial.extent.X >= trial.extent.Y && boxArea < leastArea {
			leastArea = boxArea
			*c = trial
		}
	}
}

// measure finds the chart's box. The origin is one of its points, so the box starts there.
func (c *chart) measure(mesh *geom.Mesh) {
	var low, high r2.Vec
	for _, triangle := range c.triangles {
		for _, corner := range mesh.Corners(triangle) {
			p := c.project(corner)
			low = r2.Vec{X: min(low.X, p.X), Y: min(low.Y, p.Y)}
			high = r2.Vec{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
		}
	}
	c.low = low
	c.extent = r2.Sub(high, low)
}
