package lab

import (
	"math"

	"tesslab/geom"
)

// What an engine would store, in bytes. docs/heatmaps.md has the rules.
const (
	vectorBytes       = 3 * 4
	uvBytes           = 2 * 4
	fixedPointBytes   = 4 * 2 // a control point as the RSP loads it
	heightBytes       = 2
	offsetBytes       = 3 * 2
	packedNormalBytes = 2

	pointsPerPatch   = len(geom.Patch{})
	adjacencyIndices = 12
)

// meshBytes counts a mesh that is curved by a technique, and perhaps displaced.
func meshBytes(mesh *geom.Mesh, technique geom.Technique, displaced bool) int {
	perVertex := 2 * vectorBytes
	if mesh.UVs != nil || displaced {
		perVertex += uvBytes
	}
	perTriangle := 3
	if technique == geom.PNAEN || displaced {
		perTriangle = adjacencyIndices
	}
	perIndex := 4
	if len(mesh.Positions) <= math.MaxUint16 {
		perIndex = 2
	}
	return perVertex*len(mesh.Positions) + perIndex*perTriangle*mesh.Triangles()
}

func patchBytes(surface *geom.Surface, perPoint int) int {
	const corners = 4
	return len(surface.Patches)*pointsPerPatch*perPoint + len(surface.Shading)*corners*(vectorBytes+uvBytes)
}

// bakedBytes counts the input's own map, if it has one.
func (in *glInput) bakedBytes() int {
	switch {
	case in.heights != nil:
		return len(in.heights.Normals) * (heightBytes + packedNormalBytes)
	case in.atlas != nil:
		return len(in.atlas.Offsets) * (offsetBytes + packedNormalBytes)
	}
	return 0
}
