// Package scenes loads what tesslab looks at: built-in scenes, scene files and model files.
package scenes

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io/fs"
	"math"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/suggest"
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

	Reference   Reference
	Subdivision bool // the model's polygons are a Catmull-Clark cage
	Texture     Texture
	Window      Window
	Tolerance   Tolerance

	source          string // the model: a built-in name or a path
	bringsReference bool   // the built-in scene has one of its own
	creaseAngle     float64
	edits           []edit
}

// Light is the key light. Its angles are in degrees from the camera's own direction.
type Light struct{ Yaw, Pitch, Ambient float64 }

// Options are choices for reading a model.
type Options struct {
	CreaseAngle  float64 // degrees; 0 for the scene's, or else 60, or 30 for a CAD part
	AllowOutside bool    // let a model refer to files outside its folder
	Progress     func(done, total int)
	Context      context.Context // if it is not nil, cancelling it ends the reading
}

const minRadius = 1e-30 // of a model that is more than a point

// Load opens a built-in scene by name, a scene file or a model file.
func Load(nameOrPath string, options Options) (*Scene, error) {
	if isBuiltin(nameOrPath) {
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
	return fmt.Errorf("%w, and no built-in scene of that name%s", err, suggest.Choices(name, BuiltinNames()))
}

func loadModel(path string, data []byte, options Options) (*Scene, error) {
	read, err := formats.Read(cmp.Or(options.Context, context.Background()), path, data, formats.Options{
		CreaseAngle:  options.CreaseAngle,
		AllowOutside: options.AllowOutside,
		Progress:     options.Progress,
	})
	if err != nil {
		return nil, err
	}

	model := &Model{Format: read.Format, Degrees: read.Degrees, Patches: read.Patches, Mesh: read.Mesh}
	model.Polygons = read.Polygons
	model.Objects = read.Objects
	model.appearance = read.Appearance
	s := newScene(model)
	if !(model.Bounds.Radius > minRadius) {
		return nil, fmt.Errorf("%s: it has no surface: all its points coincide", path)
	}
	s.Name = filepath.Base(path)
	s.source = path
	s.creaseAngle = options.CreaseAngle
	s.Files = append([]string{path}, read.Files...)
	s.Warnings = read.Warnings
	s.Up = read.Up
	if !read.SureOfUp {
		s.Up = guessUp(geom.Bounds(model.samples(cellsForUp)), read.Up)
	}
	if read.TowardsCamera != (r3.Vec{}) {
		s.lookFrom(read.TowardsCamera)
	}
	if warning := s.framingWarning(); warning != "" {
		s.Warnings = append(s.Warnings, warning)
	}
	return s, nil
}

// newScene measures the model's bounds, and gives it the default view.
func newScene(model *Model) *Scene {
	model.Bounds = geom.BoundingSphere(model.samples(cellsForSphere))
	return &Scene{
		Model:     model,
		Up:        r3.Vec{Z: 1},
		Size:      image.Pt(800, 600),
		Camera:    geom.Orbit{Yaw: 30, Pitch: 20, Distance: 4, FOV: 30},
		Light:     Light{Yaw: -35, Pitch: 40, Ambient: 0.25},
		HeightMap: HeightMap{Tiling: 1, MidLevel: 0.5},
	}
}

// guessUp keeps a format's usual axis, Y or Z, unless the model stands on the other or is flat across it.
func guessUp(box r3.Box, usual r3.Vec) r3.Vec {
	other := r3.Vec{Y: usual.Z, Z: usual.Y}
	size := box.Size()
	nearZero := func(p, axis r3.Vec) bool { return math.Abs(r3.Dot(p, axis)) <= 0.05*r3.Dot(size, axis) }
	standsOnOther := nearZero(box.Min, other) && nearZero(box.Center(), usual)
	flatAcrossOther := r3.Dot(size, other) < 0.4*min(size.X, r3.Dot(size, usual))
	if standsOnOther || flatAcrossOther {
		return other
	}
	return usual
}
