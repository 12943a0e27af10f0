package formats

import (
	"runtime/metrics"
	"slices"
	"testing"

	"tesslab/geom"
)

func bytesAllocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func fuzz(f *testing.F, parser string) {
	for _, text := range slices.Concat(saddles[parser], flats[parser]) {
		f.Add(text)
	}
	for _, c := range placements[parser] {
		f.Add(c.text)
	}
	f.Setenv("PATH", "") // assimp is not ours to fuzz
	f.Fuzz(func(t *testing.T, text string) {
		allowed := 64*megabyte + 4096*uint64(len(text))
		before := bytesAllocated()
		model, err := read(text)
		if used := bytesAllocated() - before; used > allowed {
			t.Errorf("%d bytes allocated %d MB", len(text), used/megabyte)
		}
		if err != nil || len(model.Patches) > 0 {
			return
		}
		mesh := model.Mesh
		if int(slices.Max(mesh.Indices)) >= len(mesh.Normals) || !isInRange(geom.Bounds(mesh.Positions).Max) {
			t.Errorf("a broken mesh: %+v", mesh)
		}
	})
}

func FuzzNumericPatches(f *testing.F) { fuzz(f, "numeric") }
func FuzzGeomview(f *testing.F)       { fuzz(f, "geomview") }
func FuzzRIB(f *testing.F)            { fuzz(f, "rib") }
func FuzzOBJ(f *testing.F)            { fuzz(f, "obj") }
func FuzzPLY(f *testing.F)            { fuzz(f, "ply") }
func FuzzSTL(f *testing.F)            { fuzz(f, "stl") }
func FuzzGLTF(f *testing.F)           { fuzz(f, "gltf") }
