package lab

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/scenes"
)

func thinnestAxis(box r3.Box) r3.Vec {
	size := box.Size()
	sizes := []float64{size.X, size.Y, size.Z}
	return [3]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}[slices.Index(sizes, slices.Min(sizes))]
}

// planarAxes returns the directions of u and v in which a map reads rightly from the side that a sheet faces:
// upright on a wall, and on a floor as the camera sees it at a yaw of 0.
func planarAxes(mesh *geom.Mesh, up r3.Vec) (u, v r3.Vec) {
	facing := thinnestAxis(geom.Bounds(mesh.Positions))
	var towards, most float64
	for t := range mesh.Triangles() {
		shadow := r3.Dot(r3.Triangle(mesh.Corners(t)).Normal(), facing)
		towards += shadow
		most += math.Abs(shadow)
	}
	if towards < -most/2 {
		facing = r3.Scale(-1, facing)
	}

	v = up
	if r3.Dot(facing, up) != 0 {
		v = r3.Scale(-1, geom.Orbit{Distance: 1}.View(geom.Sphere{}, up, 1, 1).Back)
	}
	return r3.Cross(v, facing), v
}

// withUVs gives a mesh that has none a planar projection along its thinnest axis, which has no
// seams and is right for terrain.
func withUVs(mesh *geom.Mesh, up r3.Vec) *geom.Mesh {
	if mesh.UVs != nil {
		return mesh
	}
	u, v := planarAxes(mesh, up)
	flatten := func(p r3.Vec) r2.Vec { return r2.Vec{X: r3.Dot(p, u), Y: r3.Dot(p, v)} }
	box := geom.Bounds(mesh.Positions)
	a, b := flatten(box.Min), flatten(box.Max)
	flat := r2.NewBox(a.X, a.Y, b.X, b.Y)
	size := flat.Size()

	mapped := *mesh
	mapped.UVs = make([]r2.Vec, len(mesh.Positions))
	for i, p := range mesh.Positions {
		mapped.UVs[i] = r2.Scale(1/max(size.X, size.Y), r2.Sub(flatten(p), flat.Min))
	}
	return &mapped
}

func (m *model) whyNoUVs() string {
	if m.original.Patches != nil {
		return "a mesh that is simplified from patches has no UVs"
	}
	return "the mesh has no UVs"
}

// findUnmappedShare returns the share of the mesh's area whose triangles have almost no area in UV space.
func (m *model) findUnmappedShare() float64 {
	const leastUVArea = 1e-6 // for the whole surface
	mesh := m.Mesh
	if mesh == nil || mesh.UVs == nil {
		return 0
	}
	areaOf := func(t int) float64 { return math.Sqrt(r3.Norm2(r3.Triangle(mesh.Corners(t)).Normal())) }
	var total, unmapped float64
	for t := range mesh.Triangles() {
		total += areaOf(t)
	}
	for t := range mesh.Triangles() {
		a, b, c := mesh.UVs[mesh.Indices[3*t]], mesh.UVs[mesh.Indices[3*t+1]], mesh.UVs[mesh.Indices[3*t+2]]
		if math.Abs(r2.Cross(r2.Sub(b, a), r2.Sub(c, a))) < leastUVArea*areaOf(t)/total {
			unmapped += areaOf(t)
		}
	}
	return unmapped / total
}

// applyMapping chooses how the scene's height map lies on the model.
func (p *drawPlan) applyMapping(m *model, method Method) {
	const someOfIt, allOfIt = 0.1, 0.99
	triplanar := method.Value("mapping") == "triplanar"
	switch {
	case triplanar:
	case m.Mesh != nil && m.Mesh.UVs == nil:
		axis := scenes.AxisName(thinnestAxis(geom.Bounds(m.Mesh.Positions)))
		p.warn(fmt.Sprintf("%s, so the height map is projected along %s; "+
			"mapping=triplanar would not streak down its sides", m.whyNoUVs(), strings.ToUpper(axis)))
	case m.unmappedShare() > allOfIt && !method.Has("mapping"):
		triplanar = true
		p.warn("the mesh's UVs have no area, so the height map is laid on by mapping=triplanar")
	case m.unmappedShare() > someOfIt:
		p.warn(fmt.Sprintf("%.0f%% of the mesh has UVs with no area, and gets no relief; mapping=triplanar needs none",
			100*m.unmappedShare()))
	}
	if triplanar {
		p.tessellator.Displacement.Triplanar = m.up
	}
}
