package scenes

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"tesslab/geom"
	"tesslab/internal/files/atomicfile"
	"tesslab/scenes/internal/formats"
)

// WriteMesh writes a mesh that has normals and UVs as OBJ, PLY or GLB, by the path's extension.
func WriteMesh(path string, mesh *geom.Mesh) error {
	write := formats.Writers[strings.ToLower(filepath.Ext(path))]
	if write == nil {
		return fmt.Errorf("%s: the name must end in .obj, .ply or .glb", path)
	}
	if mesh.Normals == nil || mesh.UVs == nil {
		return fmt.Errorf("%s: the mesh must have normals and UVs", path)
	}
	if mesh.Triangles() == 0 {
		return fmt.Errorf("%s: there is no triangle to write", path)
	}
	return atomicfile.Write(path, func(w io.Writer) error { return write(w, mesh) })
}

// WritePatches writes bicubic patches as a BPT file, which holds their shape and nothing else.
func WritePatches(path string, patches []geom.Patch) error {
	if !strings.EqualFold(filepath.Ext(path), ".bpt") {
		return fmt.Errorf("%s: the name of a file of patches must end in .bpt", path)
	}
	text := fmt.Appendln(nil, len(patches))
	for p := range patches {
		text = fmt.Appendln(text, "3 3")
		for _, point := range &patches[p] {
			text = fmt.Appendln(text, point.X, point.Y, point.Z)
		}
	}
	return atomicfile.WriteBytes(path, text)
}
