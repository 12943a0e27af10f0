package lab

import (
	"fmt"
	"sync"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/mesh/bake"
	"tesslab/internal/mesh/basemesh"
	"tesslab/internal/mesh/material"
	"tesslab/n64"
)

// glInput is the geometry and maps that a method uploads to GL. It is cached, as it is costly to make and seldom
// depends on the camera.
type glInput struct {
	// Exactly one of these is set: triangles that are already tessellated, patches, or a mesh.
	finished *geom.Tessellation
	patches  *geom.Surface
	mesh     *geom.Mesh

	unbaked *geom.Mesh // mesh, with the UVs that it had before any baking

	level int // The level that finished was tessellated at.
	cost  geom.Cost
	n64   *n64.Result
	// At most one of these baked displacement maps is set.
	atlas   *basemesh.Atlas
	heights *bake.Map

	seams func() geom.Seams
	// Maps a source onto the true patches. It is nil if sources are on them already.
	locate func(geom.Source) geom.Source

	paintedFrom *material.Library
	geometry    *gpu.Geometry
	baked       *gpu.Map
}

func meshInput(mesh *geom.Mesh, locate func(geom.Source) geom.Source) *glInput {
	seams := sync.OnceValue(func() geom.Seams { return geom.MeshSeams(mesh) })
	return &glInput{mesh: mesh, unbaked: mesh, locate: locate, seams: seams}
}

// maxBaseTriangles is the most that base= may make.
const maxBaseTriangles = 4_000_000

func (m *model) cutBase(quads int) (*basemesh.Base, error) {
	if m.cut != nil && m.cutQuads == quads {
		return m.cut, nil
	}
	if GridTriangles(len(m.Patches), quads) > maxBaseTriangles {
		return nil, fmt.Errorf("base=%d passes the limit of %g million base triangles", quads, maxBaseTriangles/1e6)
	}
	base, err := basemesh.Cut(m.surface(), quads)
	if err != nil {
		return nil, err
	}
	if base.Mesh.Triangles() == 0 {
		return nil, fmt.Errorf("at base=%d no triangle has any area; raise it", quads)
	}
	base.Mesh = *m.stored(&base.Mesh)
	m.cut = base
	m.cutQuads = quads
	return base, nil
}

// baseInput cuts the model's patches into a coarse mesh. If baked is set, it adds a map of offsets to the patches.
func (m *model) baseInput(quads int, technique geom.Technique, baked bool) (*glInput, error) {
	key := fmt.Sprint("base ", quads)
	if baked {
		key += fmt.Sprint(" baked for ", technique)
	}
	return m.input(key, func() (*glInput, error) {
		base, err := m.cutBase(quads)
		if err != nil {
			return nil, err
		}
		if !baked {
			return meshInput(&base.Mesh, base.Locate), nil
		}
		mesh, atlas, err := base.Bake(technique)
		if err != nil {
			return nil, err
		}
		input := meshInput(mesh, base.Locate)
		input.unbaked = &base.Mesh
		input.atlas = atlas
		return input, nil
	})
}

func (in *glInput) upload(gl *gpu.Context, bounds geom.Sphere) (err error) {
	switch {
	case in.baked != nil:
	case in.atlas != nil:
		in.baked, err = gl.UploadBake(in.atlas.Size, in.atlas.Offsets, in.atlas.Normals, bounds)
	case in.heights != nil:
		in.baked, err = gl.UploadLitHeights(&in.heights.Heights, in.heights.Normals)
	}
	if err != nil {
		return err
	}
	switch {
	case in.geometry != nil:
	case in.finished != nil:
		in.geometry, err = gl.UploadTriangles(in.finished, in.level, bounds)
	case in.patches != nil:
		in.geometry, err = gl.UploadPatches(in.patches, bounds)
	default:
		in.geometry, err = gl.UploadMesh(in.mesh, bounds)
	}
	return err
}

func (in *glInput) release() {
	if in.geometry != nil {
		in.geometry.Delete()
	}
	if in.baked != nil {
		in.baked.Delete()
	}
}

// vertices estimates the input's memory, in vertices, for the cache's limit.
func (in *glInput) vertices() int {
	switch {
	case in.finished != nil:
		return len(in.finished.Positions)
	case in.patches != nil:
		return pointsPerPatch * len(in.patches.Patches)
	}
	const mapBytesPerVertex = 16 // Our texels are wider than the packed ones that bakedBytes counts.
	return len(in.mesh.Positions) + in.bakedBytes(true)/mapBytesPerVertex
}
