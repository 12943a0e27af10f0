package scenes

import (
	"cmp"
	"math"
	"sync"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/mesh/repair"
)

// Facts is a model's statistics: its counts, and the edges and faults that matter when it is tessellated.
type Facts struct {
	Patches          int           `json:"patches"`
	Triangles        int           `json:"triangles"`
	Polygons         int           `json:"polygons"` // the faces as the file has them
	Quads            int           `json:"quads"`
	Positions        int           `json:"positions"` // distinct vertices or control points
	Box              [2][3]float64 `json:"box"`       // of the surface
	HasUVs           bool          `json:"has_uvs"`
	SharedEdges      int           `json:"shared_edges"`
	OpenEdges        int           `json:"open_edges"`
	NonManifoldEdges int           `json:"non_manifold_edges"`
	CollapsedEdges   int           `json:"collapsed_edges"`
	HardEdges        int           `json:"hard_edges"`
	UVSeams          int           `json:"uv_seams"`
	BadCorners       int           `json:"bad_corners"`   // of patches, where the tangents give no normal
	FlippedEdges     int           `json:"flipped_edges"` // between neighbours that face opposite ways
	TJunctions       int           `json:"t_junctions"`   // corners that lie inside a neighbour's open edge
	// Facing says which way most of the surface faces: "out", "in", or "neither" for a sheet.
	Facing string `json:"facing"`
}

// Facts measures the model, in linear time.
func (m *Model) Facts() Facts {
	f := Facts{Patches: len(m.Patches), HasUVs: true}
	if m.Mesh != nil {
		f.Triangles = m.Mesh.Triangles()
		f.Polygons = cmp.Or(len(m.Polygons), f.Triangles)
		f.HasUVs = m.Mesh.UVs != nil
	}
	for _, polygon := range m.Polygons {
		f.Quads += oneIf(len(polygon) == 4)
	}

	var outwardness float64
	var background sync.WaitGroup
	background.Go(func() {
		box := geom.Bounds(m.samples(cellsForBox))
		f.Box = [2][3]float64{triple(box.Min), triple(box.Max)}
		f.Positions = countDistinct(m.Points())
		outwardness = m.outwardness()
	})
	m.countEdges(&f)
	f.BadCorners = m.badCorners()
	background.Wait()

	f.Facing = facing(outwardness, f.OpenEdges == 0)
	return f
}

func countDistinct(points []r3.Vec) (distinct int) {
	for i, id := range geom.PositionIDs(points) {
		distinct += oneIf(int(id) == i)
	}
	return distinct
}

func (m *Model) countEdges(f *Facts) {
	seams := geom.PatchSeams(m.Patches)
	differ := m.patchSidesDiffer
	f.TJunctions = repair.PatchJunctions(m.Patches, seams, m.Bounds)
	if m.Mesh != nil {
		seams = geom.MeshSeams(m.Mesh)
		differ = m.meshSidesDiffer
		f.TJunctions = repair.MeshJunctions(m.Mesh, seams)
	}

	f.CollapsedEdges = len(seams.Collapsed)
	for _, sides := range seams.Edges {
		f.OpenEdges += oneIf(len(sides) == 1)
		f.SharedEdges += oneIf(len(sides) > 1)
		f.NonManifoldEdges += oneIf(len(sides) > 2)
		if len(sides) == 2 {
			hard, seam := differ(sides[0], sides[1])
			f.HardEdges += oneIf(hard)
			f.UVSeams += oneIf(seam)
			f.FlippedEdges += oneIf(repair.IsFlipped(seams, sides))
		}
	}
}

func (m *Model) badCorners() (bad int) {
	noArea := 1e-12 * m.Bounds.Radius * m.Bounds.Radius
	for i := range m.Patches {
		for _, corner := range [...]r2.Vec{{}, {X: 1}, {Y: 1}, {X: 1, Y: 1}} {
			jet := m.Patches[i].Jet(corner.X, corner.Y)
			bad += oneIf(r3.Norm(r3.Cross(jet.Du, jet.Dv)) <= noArea)
		}
	}
	return bad
}

// edgeMiddles is the (u, v) of the midpoint of each edge of a patch, in the order of geom.Side's Edge.
var edgeMiddles = [4]r2.Vec{{X: 0, Y: 0.5}, {X: 0.5, Y: 0}, {X: 1, Y: 0.5}, {X: 0.5, Y: 1}}

// outwardness is the signed volume as a share of the most that it could be: 1 for a sphere that faces out.
func (m *Model) outwardness() float64 {
	var outward, most float64
	add := func(p, area r3.Vec) {
		p = r3.Sub(p, m.Bounds.Centre)
		outward += r3.Dot(p, area)
		most += math.Sqrt(r3.Norm2(p) * r3.Norm2(area))
	}

	if m.Mesh != nil {
		for t := range m.Mesh.Triangles() {
			triangle := r3.Triangle(m.Mesh.Corners(t))
			add(triangle.Centroid(), triangle.Normal())
		}
	}
	cellMiddles := [...]float64{0.125, 0.375, 0.625, 0.875}
	for i := range m.Patches {
		for _, v := range cellMiddles {
			for _, u := range cellMiddles {
				jet := m.Patches[i].Jet(u, v)
				add(jet.P, r3.Cross(jet.Du, jet.Dv))
			}
		}
	}
	return outward / most
}

// facing names the way that a surface faces, given its outwardness. An open surface must enclose a good deal to have
// an inside.
func facing(outward float64, closed bool) string {
	enough := 1.0 / 3
	if closed {
		enough = 1e-6
	}
	switch {
	case outward > enough:
		return "out"
	case outward < -enough:
		return "in"
	}
	return "neither"
}

func oneIf(yes bool) int {
	if yes {
		return 1
	}
	return 0
}

func (m *Model) meshSidesDiffer(a, b geom.Side) (hard, seam bool) {
	const sameNormal, sameUV = 1e-6, 1e-12 // squared distances
	mesh := m.Mesh
	endsOfB := sideEnds(mesh, b)
	for end, i := range sideEnds(mesh, a) {
		j := endsOfB[end]
		if i == j {
			continue
		}
		hard = hard || r3.Norm2(r3.Sub(mesh.Normals[i], mesh.Normals[j])) > sameNormal
		seam = seam || mesh.UVs != nil && r2.Norm2(r2.Sub(mesh.UVs[i], mesh.UVs[j])) > sameUV
	}
	return hard, seam
}

// sideEnds returns a side's vertices, in the order of its edge's first side.
func sideEnds(mesh *geom.Mesh, s geom.Side) [2]uint32 {
	triangle := mesh.Indices[3*int(s.Primitive):]
	from, to := triangle[s.Edge], triangle[(s.Edge+1)%3]
	if s.Reversed {
		return [2]uint32{to, from}
	}
	return [2]uint32{from, to}
}

// patchSidesDiffer looks for a crease of over 2° at the edge's middle. Each patch has UVs of its own.
func (m *Model) patchSidesDiffer(a, b geom.Side) (hard, seam bool) {
	const sinOfTwoDegrees = 0.035
	normal := func(s geom.Side) r3.Vec {
		middle := edgeMiddles[s.Edge]
		return m.Patches[s.Primitive].Normal(middle.X, middle.Y)
	}
	return r3.Norm(r3.Cross(normal(a), normal(b))) > sinOfTwoDegrees, true
}
