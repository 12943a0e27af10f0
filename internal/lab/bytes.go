package lab

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// What an engine would store, in bytes. docs/heatmaps.md has the rules.
const (
	vectorBytes       = 3 * 4
	uvBytes           = 2 * 4
	fixedPointBytes   = 4 * 2 // a control point as the RSP loads it
	heightBytes       = 2
	offsetBytes       = 3 * 2
	packedPointBytes  = 3 * 2
	packedUVBytes     = 2 * 2
	packedNormalBytes = 2

	pointsPerPatch   = len(geom.Patch{})
	cornersPerPatch  = 4
	adjacencyIndices = 12
)

// storage is the size of what a method stores.
type storage struct {
	bytes       int        // of its geometry, as it is uploaded here
	packedBytes func() int // of the same, packed; this is too slow to count for every frame
	mapBytes    int
}

func indexBytes(vertices int) int {
	if vertices <= math.MaxUint16 {
		return 2
	}
	return 4
}

// meshStorage counts a mesh that is curved by a technique, and perhaps displaced.
func meshStorage(mesh *geom.Mesh, technique geom.Technique, displaced bool) storage {
	perVertex, packed := 2*vectorBytes, packedPointBytes+packedNormalBytes
	if mesh.UVs != nil || displaced {
		perVertex += uvBytes
		packed += packedUVBytes
	}
	perTriangle := 3
	if technique == geom.PNAEN || displaced {
		perTriangle = adjacencyIndices
	}
	vertices := len(mesh.Positions)
	indices := indexBytes(vertices) * perTriangle * mesh.Triangles()
	return storage{bytes: perVertex*vertices + indices, packedBytes: func() int { return packed*vertices + indices }}
}

func (m *model) patchStorage(perPoint int) storage {
	surface := m.surface()
	return storage{
		bytes: len(surface.Patches)*pointsPerPatch*perPoint +
			len(surface.Shading)*cornersPerPatch*(vectorBytes+uvBytes),
		packedBytes: func() int {
			return packedPatchBytes(surface, m.patchSeams(), m.Mesh != nil && m.Mesh.UVs != nil)
		},
	}
}

// packedPatchBytes stores each control point once, and sixteen indices for each patch.
func packedPatchBytes(surface *geom.Surface, seams geom.Seams, hasUVs bool) int {
	const insideAnEdge, insideAPatch = 2, 4
	corners := map[r3.Vec]bool{}
	for p := range surface.Patches {
		for edge := range cornersPerPatch {
			curve := surface.Patches[p].Edge(edge)
			corners[curve[0]], corners[curve[3]] = true, true
		}
	}
	points := len(corners) + insideAnEdge*len(seams.Edges) + insideAPatch*len(surface.Patches)

	perPatch := pointsPerPatch * indexBytes(points)
	if hasUVs {
		perPatch += cornersPerPatch * packedUVBytes
	}
	if surface.Shading != nil && surface.Shading[0].Normals != [cornersPerPatch]r3.Vec{} {
		perPatch += cornersPerPatch * packedNormalBytes
	}
	return packedPointBytes*points + perPatch*len(surface.Patches)
}

// bakedBytes counts the input's own map, if it has one. One that only lights the surface needs no heights.
func (in *glInput) bakedBytes(displaced bool) int {
	switch {
	case in.heights != nil && displaced:
		return len(in.heights.Normals) * (heightBytes + packedNormalBytes)
	case in.heights != nil:
		return len(in.heights.Normals) * packedNormalBytes
	case in.atlas != nil:
		return len(in.atlas.Offsets) * (offsetBytes + packedNormalBytes)
	}
	return 0
}
