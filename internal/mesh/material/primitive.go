package material

import (
	"image/color"

	"gonum.org/v1/gonum/spatial/r2"

	"tesslab/geom"
)

// PrimitiveMaterial is the colours, UVs and texture that one triangle or patch is drawn with. Its corners are in the
// order of geom.Shading, and a triangle repeats its third corner.
type PrimitiveMaterial struct {
	Colours [4]Linear
	UVs     [4]r2.Vec
	Sampler
}

// OfMesh returns how each triangle of a mesh with UVs is painted.
func (l *Library) OfMesh(mesh *geom.Mesh) []PrimitiveMaterial {
	painted := make([]PrimitiveMaterial, mesh.Triangles())
	for t := range painted {
		for corner := range painted[t].UVs {
			index := 3*t + min(corner, 2)
			painted[t].setCorner(corner, l.Of(mesh.Part(t)), mesh.UVs[mesh.Indices[index]], tint(mesh.Colours, index))
		}
	}
	return painted
}

// OfSurface returns how each patch is painted.
func (l *Library) OfSurface(surface *geom.Surface) []PrimitiveMaterial {
	painted := make([]PrimitiveMaterial, len(surface.Patches))
	for p := range painted {
		var part geom.Part
		if surface.Parts != nil {
			part = surface.Parts[p]
		}
		for corner := range painted[p].UVs {
			_, uv := surface.Shade(p, float64(corner%2), float64(corner/2))
			painted[p].setCorner(corner, l.Of(part), uv, tint(surface.Colours, len(painted[p].UVs)*p+corner))
		}
	}
	return painted
}

func tint(colours []color.RGBA, corner int) Linear {
	if colours == nil {
		return White
	}
	return LinearOf(colours[corner])
}

func (p *PrimitiveMaterial) setCorner(corner int, m *Material, uv r2.Vec, tint Linear) {
	p.Sampler = m.Sampler
	p.UVs[corner] = m.Place(uv)
	for channel, value := range tint {
		p.Colours[corner][channel] = value * m.Colour[channel]
	}
}
