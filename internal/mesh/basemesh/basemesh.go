// Package basemesh cuts patches into the coarse mesh that the triangle techniques start from,
// and bakes the gap between that mesh and the patches into a texture.
package basemesh

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Base is a coarse mesh that remembers which piece of a patch each triangle stands for.
type Base struct {
	Mesh       geom.Mesh
	surface    *geom.Surface
	quads      int
	footprints []footprint
}

// footprint is a triangle's corners in its patch's parameters. The third corner comes twice,
// as seen from the first and from the second: at a pole those differ.
type footprint struct {
	patch   uint32
	corners [4]r2.Vec
}

// Cut makes quads×quads quads of each patch. A quad at a pole becomes one triangle.
func Cut(surface *geom.Surface, quads int) (*Base, error) {
	grid, _, err := surface.Tessellate(geom.Direct, quads)
	if err != nil {
		return nil, err
	}
	base := &Base{Mesh: grid.Mesh, surface: surface, quads: quads}
	base.Mesh.Indices = nil
	row := uint32(quads + 1)
	for twoTriangles := range slices.Chunk(grid.Indices, 6) {
		first := twoTriangles[0]
		ring := [4]uint32{first, first + 1, first + row + 1, first + row}
		if pole := poleOf(ring, grid.Positions); pole >= 0 {
			base.add(grid, [4]uint32{ring[(pole+2)%4], ring[(pole+3)%4], ring[(pole+1)%4], ring[pole]})
			continue
		}
		for corners := range slices.Chunk(twoTriangles, 3) {
			base.add(grid, [4]uint32{corners[0], corners[1], corners[2], corners[2]})
		}
	}
	shareNormals(&base.Mesh)
	return base, nil
}

// add adds a triangle, given its footprint's corners as vertices of the grid. It leaves out one that repeats a
// position.
func (b *Base) add(grid *geom.Tessellation, corners [4]uint32) {
	p, q, r := grid.Positions[corners[0]], grid.Positions[corners[1]], grid.Positions[corners[2]]
	if p == q || q == r || r == p {
		return
	}
	piece := footprint{patch: grid.Sources[corners[0]].Primitive}
	for k, corner := range corners {
		source := grid.Sources[corner]
		piece.corners[k] = r2.Vec{X: float64(source.U), Y: float64(source.V)}
	}
	b.Mesh.Indices = append(b.Mesh.Indices, corners[:3]...)
	b.footprints = append(b.footprints, piece)
}

// poleOf returns the corner of a quad that coincides with the next, or -1.
func poleOf(ring [4]uint32, positions []r3.Vec) int {
	for k := range ring {
		if positions[ring[k]] == positions[ring[(k+1)%4]] {
			return k
		}
	}
	return -1
}

// shareNormals makes nearly equal normals at one position equal, as a modeller's mesh has them.
// Otherwise PN would crack by a rounding error along every smooth seam.
func shareNormals(mesh *geom.Mesh) {
	const sameWithinDegrees = 2
	smooth := math.Cos(sameWithinDegrees * math.Pi / 180)
	distinct := map[uint32][]r3.Vec{}
vertices:
	for i, id := range geom.PositionIDs(mesh.Positions) {
		for _, normal := range distinct[id] {
			if cos := r3.Dot(normal, mesh.Normals[i]); math.Abs(cos) > smooth {
				mesh.Normals[i] = r3.Scale(math.Copysign(1, cos), normal)
				continue vertices
			}
		}
		distinct[id] = append(distinct[id], mesh.Normals[i])
	}
}

// Locate turns a place on a base triangle into the place on a patch that it stands for.
func (b *Base) Locate(source geom.Source) geom.Source {
	piece := &b.footprints[source.Primitive]
	on := source.OnPatch()
	lerp := func(a, b r2.Vec, t float32) r2.Vec { return r2.Add(a, r2.Scale(float64(t), r2.Sub(b, a))) }
	at := lerp(lerp(piece.corners[0], piece.corners[1], on.U), lerp(piece.corners[2], piece.corners[3], on.U), on.V)
	return geom.Source{Primitive: piece.patch, U: float32(at.X), V: float32(at.Y)}
}
