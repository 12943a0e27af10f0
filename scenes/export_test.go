package scenes

import (
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestExportsComeBack(t *testing.T) {
	mesh := shapes.Octahedron(shapes.Random(1), 0.3)
	for i := range mesh.Positions {
		mesh.Positions[i].X += 1e7 // too far for float32
	}
	for extension, tolerance := range map[string]float64{".obj": 0, ".ply": 0, ".glb": 1e-7} {
		t.Run(extension, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "out"+extension)
			must.Do(WriteMesh(path, mesh))
			back := must.Get(Load(path, Options{})).Model.Mesh
			for corner, i := range mesh.Indices {
				j := back.Indices[corner]
				moved := shapes.Distance(back.Positions[j], mesh.Positions[i])
				turned := shapes.Distance(back.Normals[j], mesh.Normals[i])
				slid := r2.Norm(r2.Sub(back.UVs[j], mesh.UVs[i]))
				if moved > tolerance || turned > 1e-6 || slid > 1e-6 {
					t.Fatalf("corner %d is off by %g, its normal by %g and its UV by %g", corner, moved, turned, slid)
				}
			}
			if got := assimpTriangles(t, path); got != mesh.Triangles() {
				t.Errorf("assimp finds %d triangles", got)
			}
		})
	}
}

func TestBadExportsAreRefused(t *testing.T) {
	mesh := shapes.Grid(1)
	if WriteMesh(filepath.Join(t.TempDir(), "out.fbx"), mesh) == nil {
		t.Error("an unknown extension was accepted")
	}
	mesh.Indices = nil
	if WriteMesh(filepath.Join(t.TempDir(), "out.glb"), mesh) == nil {
		t.Error("a mesh with no triangle was written")
	}
}
