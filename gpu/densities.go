package gpu

import (
	"math"

	"tesslab/geom"
	"tesslab/internal/mesh/density"
)

// densityTexels builds the table "densities" of layout.glsl, from which shaders choose levels under ByError.
func (g *Geometry) densityTexels(technique geom.Technique) (texels []texel, inStrips bool) {
	if g.input != patchInput {
		return g.levelTexels(density.Triangles(g.mesh.Curved(technique), g.seams())), false
	}
	if strips := density.InStrips(g.surface.Patches, g.seams()); strips != nil {
		return g.stripTexels(strips), true
	}
	return g.levelTexels(density.Patches(g.surface.Patches, g.seams())), false
}

func (g *Geometry) densityTexel(densities ...float64) (t texel) {
	for i, d := range densities {
		t[i] = float32(d / math.Sqrt(g.frame.unit))
	}
	return t
}

func (g *Geometry) levelTexels(primitives []density.Levels) []texel {
	texels := make([]texel, densityRecordTexels*len(primitives))
	for i, levels := range primitives {
		record := texels[densityRecordTexels*i:]
		record[densityOfEdges] = g.densityTexel(levels.Edges[:]...)
		record[densityOfInside] = g.densityTexel(levels.Inner[:]...)
	}
	return texels
}

func (g *Geometry) stripTexels(strips *density.Strips) []texel {
	texels := make([]texel, len(strips.Of))
	starts := []float32{float32(len(texels))}
	for _, samples := range strips.BoundingSamples {
		for _, sample := range samples {
			centre := narrow(g.frame.in(sample.Centre))
			record := make([]texel, boundingSampleTexels)
			record[0] = texel{centre[0], centre[1], centre[2], float32(sample.Radius / g.frame.unit)}
			record[boundingSampleDensity] = g.densityTexel(sample.Density)
			texels = append(texels, record...)
		}
		starts = append(starts, float32(len(texels)))
	}
	for p, of := range strips.Of {
		texels[p] = texel{starts[of[0]], starts[of[0]+1], starts[of[1]], starts[of[1]+1]}
	}
	return texels
}
