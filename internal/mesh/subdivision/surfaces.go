package subdivision

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

func (n *halfEdgeMesh) allQuads() []int32 {
	quads := make([]int32, n.halfEdges()/4)
	for quad := range quads {
		quads[quad] = int32(quad)
	}
	return quads
}

// Limit returns the limit surface, to about a millionth of the cage's size. Its patches meet in T-junctions:
// round an irregular point they get smaller and smaller, until the last is all but flat.
func (c *Cage) Limit() (patches []geom.Patch) {
	const (
		flatEnough = 4e-5 // of the size; an approximate patch errs by a small part of its thickness
		mostSteps  = 14
	)
	n := c.quads()
	quads := n.allQuads()
	for step := 0; ; step++ {
		b := newBicubics(n)
		var unfinished []int32
		for _, quad := range quads {
			patch := b.patch(4 * quad)
			if b.isExact(quad) || step == mostSteps || b.thickness(quad, &patch) < flatEnough*c.size {
				patches = append(patches, patch)
			} else {
				unfinished = append(unfinished, quad)
			}
		}
		if unfinished == nil {
			return patches
		}

		n, unfinished = n.around(unfinished)
		n = n.subdivided()
		quads = quads[:0]
		for _, quad := range unfinished {
			quads = append(quads, 4*quad, 4*quad+1, 4*quad+2, 4*quad+3)
		}
	}
}

// thickness is how far a quad and its patch are from lying in one plane.
func (b *bicubics) thickness(quad int32, patch *geom.Patch) (farthest float64) {
	normal := patch.Normal(0.5, 0.5)
	measure := func(p r3.Vec) { farthest = max(farthest, math.Abs(r3.Dot(r3.Sub(p, patch[0]), normal))) }
	for _, p := range patch {
		measure(p)
	}
	for h := 4 * quad; h < 4*quad+4; h++ {
		measure(b.at(h))
	}
	return farthest
}

// Patches returns watertight patches within 0.2% of the cage's size of its limit, after as few steps as will do.
func (c *Cage) Patches() *geom.Surface {
	const (
		allowed   = 0.0012 // the gap to the next step's patches, which still have a little error
		mostSteps = 3
	)
	b := newBicubics(c.quads())
	for step := 0; step < mostSteps && len(b.origins) <= maxCorners/4; step++ {
		finer := newBicubics(b.subdivided())
		if b.gapTo(finer) <= allowed*c.size {
			break
		}
		b = finer
	}

	surface := &geom.Surface{}
	rowByRow := []int32{0, 1, 3, 2} // as Shading goes, whereas a quad goes round
	surface.Parts, surface.Colours = b.attributesOf(rowByRow)
	normals := b.normals()
	for _, quad := range b.allQuads() {
		shading := geom.Shading{UVs: [4]r2.Vec{{}, {X: 1}, {Y: 1}, {X: 1, Y: 1}}}
		for corner, side := range rowByRow {
			shading.Normals[corner] = normals[b.origins[4*quad+side]]
			if b.uvs != nil {
				shading.UVs[corner] = b.uvs[4*quad+side]
			}
		}
		surface.Patches = append(surface.Patches, b.patch(4*quad))
		surface.Shading = append(surface.Shading, shading)
	}
	return surface
}

// gapTo returns how far the patches of the next step lie from these, along the normal.
func (b *bicubics) gapTo(finer *bicubics) (widest float64) {
	for h := range b.halfEdges() {
		if b.isExact(h / 4) {
			continue
		}
		whole, quarter := b.patch(h), finer.patch(4*h)
		for _, at := range [...]r2.Vec{{X: 0.5}, {X: 1}, {X: 0.5, Y: 0.5}, {X: 1, Y: 0.5}, {X: 1, Y: 1}} {
			gap := r3.Sub(quarter.Point(at.X, at.Y), whole.Point(at.X/2, at.Y/2))
			widest = max(widest, math.Abs(r3.Dot(gap, whole.Normal(at.X/2, at.Y/2))))
		}
	}
	return widest
}

// Shrunk returns the cage's own triangles, with each vertex moved to its limit and given the normal there.
func (c *Cage) Shrunk() *geom.Mesh {
	b := newBicubics(c.polygons.subdivided()) // its first points correspond to the cage's
	normals := b.normals()
	pointAt := map[r3.Vec]int32{}
	for _, point := range c.polygons.origins {
		pointAt[c.polygons.points[point]] = point
	}

	shrunk := *c.mesh
	shrunk.Positions = slices.Clone(c.mesh.Positions)
	shrunk.Normals = slices.Clone(c.mesh.Normals)
	for vertex, position := range c.mesh.Positions {
		if point, used := pointAt[position]; used {
			shrunk.Positions[vertex] = b.corners[point]
			shrunk.Normals[vertex] = normals[point]
		}
	}
	return &shrunk
}

// Mesh returns watertight triangles whose corners are on the limit surface: at least 100,000 of them.
func (c *Cage) Mesh() *geom.Mesh {
	const leastQuads = 50_000
	n := c.quads()
	for n.halfEdges()/4 < leastQuads {
		n = n.subdivided()
	}
	b := newBicubics(n)
	mesh := &geom.Mesh{Positions: b.corners, Normals: b.normals()}
	mesh.Parts, mesh.Colours = n.attributesOf([]int32{0, 1, 2}, []int32{0, 2, 3})
	vertices := make([]uint32, n.halfEdges())
	for h, point := range n.origins {
		vertices[h] = uint32(point)
	}
	if n.uvs != nil {
		splitAtSeams(mesh, vertices, n.uvs)
	}
	for h := 0; h < len(vertices); h += 4 {
		quad := vertices[h:]
		mesh.Indices = append(mesh.Indices, quad[0], quad[1], quad[2], quad[0], quad[2], quad[3])
	}
	return mesh
}

// splitAtSeams gives each vertex a UV, and a copy for each further one that its corners have.
func splitAtSeams(mesh *geom.Mesh, vertices []uint32, uvs []r2.Vec) {
	mesh.UVs = make([]r2.Vec, len(mesh.Positions))
	for h, vertex := range vertices {
		mesh.UVs[vertex] = uvs[h]
	}
	type wedge struct {
		vertex uint32
		uv     r2.Vec
	}
	copies := map[wedge]uint32{}
	for h, vertex := range vertices {
		if uvs[h] == mesh.UVs[vertex] {
			continue
		}
		key := wedge{vertex: vertex, uv: uvs[h]}
		if _, known := copies[key]; !known {
			copies[key] = uint32(len(mesh.Positions))
			mesh.Positions = append(mesh.Positions, mesh.Positions[vertex])
			mesh.Normals = append(mesh.Normals, mesh.Normals[vertex])
			mesh.UVs = append(mesh.UVs, uvs[h])
		}
		vertices[h] = copies[key]
	}
}
