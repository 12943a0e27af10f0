// Package scenes loads what tesslab looks at: built-in scenes, scene files and model files.
package scenes

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/files/atomicfile"
	"tesslab/internal/suggest"
	"tesslab/scenes/internal/formats"
)

// Scene is a surface, a camera and a light.
type Scene struct {
	Name      string
	Model     *Model
	Up        r3.Vec // one of the six axes
	Camera    geom.Orbit
	Light     Light
	HeightMap HeightMap
	A, B      string      // the two methods, or "" for the defaults
	Size      image.Point // of a picture
	Heat      string      // the heatmap, or ""
	Show      string      // the debugging view, or ""
	Wireframe bool
	Files     []string // every file that was read
	Warnings  []string

	source      string // the model: a built-in name or a path
	creaseAngle float64
	edits       []edit
}

// Light is the key light. Its angles are in degrees from the camera's own direction.
type Light struct{ Yaw, Pitch, Ambient float64 }

// Model is patches or a mesh with normals, in its file's own coordinates. It never changes.
type Model struct {
	Format  string
	Degrees []string // of the file's patches, before they were made bicubic
	Patches []geom.Patch
	Mesh    *geom.Mesh
	Bounds  geom.Sphere
}

// Options are choices for reading a model.
type Options struct {
	CreaseAngle  float64 // degrees; 0 for the scene's, or 60
	AllowOutside bool    // let a model refer to files outside its folder
	Progress     func(done, total int)
}

const defaultCreaseAngle = 60

// Load opens a built-in scene by name, a scene file or a model file.
func Load(nameOrPath string, options Options) (*Scene, error) {
	if build := builtins[nameOrPath]; build != nil {
		return loadBuiltin(nameOrPath), nil
	}
	data, err := formats.ReadFile(nameOrPath)
	if err != nil {
		return nil, suggestBuiltin(nameOrPath, err)
	}
	if isSceneFile(nameOrPath, data) {
		return loadSceneFile(nameOrPath, data, options)
	}
	return loadModel(nameOrPath, data, options)
}

// suggestBuiltin adds to the error for a missing file whose name could be meant as a built-in one.
func suggestBuiltin(name string, err error) error {
	if !errors.Is(err, fs.ErrNotExist) || strings.ContainsAny(name, `./\`) {
		return err
	}
	return fmt.Errorf("%w; did you mean %s? The built-in scenes are %s", err, suggest.Nearest(name, BuiltinNames()), strings.Join(BuiltinNames(), ", "))
}

func loadModel(path string, data []byte, options Options) (*Scene, error) {
	read, err := formats.Read(path, data, formats.Options{
		CreaseAngle: cmp.Or(options.CreaseAngle, defaultCreaseAngle), AllowOutside: options.AllowOutside, Progress: options.Progress,
	})
	if err != nil {
		return nil, err
	}
	s := newScene(filepath.Base(path), &Model{Format: read.Format, Degrees: read.Degrees, Patches: read.Patches, Mesh: read.Mesh})
	if radius := s.Model.Bounds.Radius; !(radius > 1e-30) {
		return nil, fmt.Errorf("%s: it has no surface: all its points coincide", path)
	}
	if s.Up = read.Up; !read.SureOfUp {
		s.Up = guessUp(geom.Bounds(s.Model.samples(4)), read.Up)
	}
	s.source, s.creaseAngle, s.Files, s.Warnings = path, options.CreaseAngle, append([]string{path}, read.Files...), read.Warnings
	return s, nil
}

func newScene(name string, model *Model) *Scene {
	model.Bounds = geom.BoundingSphere(model.samples(8))
	return &Scene{
		Name: name, Model: model, Up: r3.Vec{Z: 1}, source: name, Size: image.Pt(800, 600),
		Camera: geom.Orbit{Yaw: 30, Pitch: 20, Distance: 4, FOV: 30}, Light: Light{-35, 40, 0.25},
		HeightMap: HeightMap{Tiling: 1, MidLevel: 0.5, builtin: ripples},
	}
}

// samples are points on the surface: for patches, a grid of n×n cells each.
func (m *Model) samples(n int) (points []r3.Vec) {
	if m.Mesh != nil {
		return m.Mesh.Positions
	}
	if len(m.Patches) > 10_000 {
		n = 2
	}
	for i := range m.Patches {
		for k := range (n + 1) * (n + 1) {
			points = append(points, m.Patches[i].Point(float64(k%(n+1))/float64(n), float64(k/(n+1))/float64(n)))
		}
	}
	return points
}

// guessUp keeps a format's usual axis, Y or Z, unless the model stands on the other or is flat across it.
func guessUp(box r3.Box, usual r3.Vec) r3.Vec {
	other, size := r3.Vec{Y: usual.Z, Z: usual.Y}, box.Size()
	near := func(p, axis r3.Vec) bool { return max(r3.Dot(p, axis), -r3.Dot(p, axis)) <= 0.05*r3.Dot(size, axis) }
	if near(box.Min, other) && near(box.Center(), usual) || r3.Dot(size, other) < 0.4*min(size.X, r3.Dot(size, usual)) {
		return other
	}
	return usual
}

var axes = map[string]r3.Vec{"x": {X: 1}, "y": {Y: 1}, "z": {Z: 1}, "-x": {X: -1}, "-y": {Y: -1}, "-z": {Z: -1}}

// ParseAxis reads x, y, z, -x, -y or -z.
func ParseAxis(name string) (r3.Vec, error) {
	if axis, known := axes[strings.TrimPrefix(strings.ToLower(name), "+")]; known {
		return axis, nil
	}
	return r3.Vec{}, fmt.Errorf("%q is not an axis; they are x, y, z, -x, -y and -z", name)
}

// AxisName undoes ParseAxis.
func AxisName(axis r3.Vec) string {
	for name, known := range axes {
		if known == axis {
			return name
		}
	}
	return ""
}

// ParseSize reads WIDTHxHEIGHT.
func ParseSize(text string) (size image.Point, err error) {
	const maxSide = 8192
	var rest string
	n, _ := fmt.Sscanf(strings.NewReplacer("X", "x", "×", "x").Replace(text), "%dx%d%s", &size.X, &size.Y, &rest)
	if n != 2 || min(size.X, size.Y) < 1 || max(size.X, size.Y) > maxSide {
		return size, fmt.Errorf("%q is not a size such as 800x600, of 1 to %d a side", text, maxSide)
	}
	return size, nil
}

// WriteMesh writes a mesh that has normals and UVs as OBJ, PLY or GLB, by the path's extension.
func WriteMesh(path string, mesh *geom.Mesh) error {
	write := formats.Writers[strings.ToLower(filepath.Ext(path))]
	if write == nil || mesh.Normals == nil || mesh.UVs == nil {
		return fmt.Errorf("%s: the name must end in .obj, .ply or .glb, and the mesh have normals and UVs", path)
	}
	if mesh.Triangles() == 0 {
		return fmt.Errorf("%s: there is no triangle to write", path)
	}
	return atomicfile.Write(path, func(w io.Writer) error { return write(w, mesh) })
}
