package gpu

import (
	"math"

	"github.com/go-gl/gl/v4.1-core/gl"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

const (
	// Between patches, the direction is a cubic through unit vectors, which can be this long.
	longestDirection = 1.64
	// Smooth seams add the mismatches of corners and edges to a direction, which can make it this much longer.
	mostSpreadDirection = 2
	// seamReach is how far a seam's mismatch is spread, in the model's mean edges.
	seamReach, leastSeamReach = 0.45, 1e-6
	// errorSegment is the pixels between vertices that mips assume under ByError, which has no such figure.
	errorSegment = 8
	// followCamera is a value of the uniform fixedMip.
	followCamera = -1
	// leastTexelsPerUnit keeps the mip finite on a model with no UVs.
	leastTexelsPerUnit = 1e-6
)

// reach is the farthest that a point can move, in model units.
func (d *Displacement) reach() float64 {
	switch {
	case d.Map == nil:
		return 0
	case d.Map.kind == byBake:
		return d.Map.longestOffset
	default:
		farthestHeight := max(math.Abs(d.MidLevel), math.Abs(1-d.MidLevel))
		if d.SmoothSeams {
			farthestHeight *= mostSpreadDirection
		}
		return longestDirection * math.Abs(d.Amount) * farthestHeight
	}
}

func (d *Drawing) bindDisplacement(p *program) {
	g := d.Geometry
	displacement := &d.Tessellator.Displacement
	bindTexture(bakedNormalsUnit, gl.TEXTURE_2D, displacement.Map.normals)
	if displacement.Map.kind == byBake {
		bindTexture(bakedOffsetsUnit, gl.TEXTURE_2D, displacement.Map.offsets)
		return
	}
	if g.mapping == nil {
		g.mapping = g.measureMapping()
	}

	// A map that covers the model once must not bleed from one border into the other.
	wrap := int32(gl.REPEAT)
	laid := *g.mapping
	if displacement.Triplanar != (r3.Vec{}) {
		laid = mapping{uvPerUnit: 1 / g.mapping.longestSide(), highest: 1}
		p.setMatrix("toMap", g.toUnitCube(displacement.Triplanar))
	}
	if laid.lowest >= 0 && laid.highest*displacement.Tiling <= 1 {
		wrap = gl.CLAMP_TO_EDGE
	}
	bindTexture(heightsUnit, gl.TEXTURE_2D, displacement.Map.heights)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, wrap)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, wrap)

	texelsPerUV := math.Sqrt(float64(displacement.Map.texels)) * displacement.Tiling
	p.setFloat("texelsPerUnit", max(texelsPerUV*laid.uvPerUnit*g.frame.unit, leastTexelsPerUnit))
	p.setFloat("seamReach", max(seamReach*g.mapping.meanEdge/g.frame.unit, leastSeamReach))
	p.setFloat("segment", d.segment())
	p.setFloat("fixedMip", d.Tessellator.fixedMip())
	p.setFloat("amount", displacement.Amount/g.frame.unit)
	p.setFloat("midLevel", displacement.MidLevel)
	p.setFloat("tiling", displacement.Tiling)
}

// toUnitCube takes the frame's coordinates to those of a cube round the model, with z along up.
func (g *Geometry) toUnitCube(up r3.Vec) geom.Mat4 {
	level := geom.Orbit{Distance: 1}.View(geom.Sphere{}, geom.UnitOrZero(up), 1, 1)
	centre := g.frame.in(g.mapping.box.Center())
	m := geom.Ident4()
	for row, axis := range [3]r3.Vec{level.Right, r3.Scale(-1, level.Back), level.Up} {
		axis = r3.Scale(g.frame.unit/g.mapping.longestSide(), axis)
		for column, value := range [4]float64{axis.X, axis.Y, axis.Z, 0.5 - r3.Dot(axis, centre)} {
			m[4*column+row] = value
		}
	}
	return m
}

// segment returns the distance between vertices: in the frame's units under Uniform, and otherwise in pixels.
func (d *Drawing) segment() float64 {
	switch d.Tessellator.Rule {
	case Uniform:
		return d.Geometry.mapping.meanEdge / d.Geometry.frame.unit / d.Tessellator.Detail
	case ByError:
		return errorSegment
	default:
		return d.Tessellator.Detail
	}
}

func (t *Tessellator) fixedMip() float64 {
	switch {
	case t.Displacement.FixedMip:
		return t.Displacement.Mip
	case t.Rule == Uniform:
		return 0
	default:
		return followCamera
	}
}

// mapping summarises a model's size and UVs, for choosing a height map's mip level and wrap mode.
type mapping struct {
	meanEdge, uvPerUnit float64
	lowest, highest     float64 // The range of the UV coordinates.
	box                 r3.Box  // of the vertices or the control points
}

func (m *mapping) longestSide() float64 {
	size := m.box.Size()
	return max(size.X, size.Y, size.Z)
}

func (g *Geometry) measureMapping() *mapping {
	mesh := g.mesh
	if g.input == patchInput {
		corners, _, _ := g.surface.Tessellate(geom.Direct, 1) // level 1 suits every algorithm
		mesh = &corners.Mesh
	}
	m := &mapping{box: geom.Bounds(mesh.Positions)}
	if g.input == patchInput {
		var points []r3.Vec
		for p := range g.surface.Patches {
			box := geom.Bounds(g.surface.Patches[p][:])
			points = append(points, box.Min, box.Max)
		}
		m.box = geom.Bounds(points)
	}

	var length, uvLength float64
	for triangle := range mesh.Triangles() {
		corners := mesh.Indices[3*triangle:][:3]
		for i, from := range corners {
			to := corners[(i+1)%3]
			length += math.Sqrt(r3.Norm2(r3.Sub(mesh.Positions[from], mesh.Positions[to])))
			if mesh.UVs == nil {
				continue
			}
			uv := mesh.UVs[from]
			uvLength += r2.Norm(r2.Sub(uv, mesh.UVs[to]))
			m.lowest = min(m.lowest, uv.X, uv.Y)
			m.highest = max(m.highest, uv.X, uv.Y)
		}
	}
	if length > 0 {
		m.meanEdge = length / float64(len(mesh.Indices))
		m.uvPerUnit = uvLength / length
	}
	return m
}
