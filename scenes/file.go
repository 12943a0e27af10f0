package scenes

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"tesslab/geom"
	"tesslab/internal/files/atomicfile"
	"tesslab/internal/files/textfile"
	"tesslab/internal/files/tomlfile"
	"tesslab/scenes/internal/formats"
)

// sceneFile is the TOML layout of a scene file, version 1.
type sceneFile struct {
	Version     int            `toml:"version"`
	Name        string         `toml:"name,omitempty"`
	Model       string         `toml:"model"`
	Reference   *string        `toml:"reference,omitempty"`
	Surface     string         `toml:"surface,omitempty"`
	Texture     string         `toml:"texture,omitempty"`
	Up          string         `toml:"up"`
	CreaseAngle float64        `toml:"crease_angle,omitempty"`
	A           string         `toml:"a,omitempty"`
	B           string         `toml:"b,omitempty"`
	Size        string         `toml:"size"`
	Heat        string         `toml:"heat,omitempty"`
	Show        string         `toml:"show,omitempty"`
	Wireframe   bool           `toml:"wireframe,omitempty"`
	Camera      cameraTable    `toml:"camera"`
	Light       lightTable     `toml:"light"`
	HeightMap   heightMapTable `toml:"height_map"`
	Window      Window         `toml:"window,omitempty"`
	Tolerance   Tolerance      `toml:"tolerance,omitempty"`
	Edits       []edit         `toml:"edit,omitempty"`
}

// cameraTable is the [camera] table of a scene file.
type cameraTable struct {
	Yaw      float64    `toml:"yaw"`
	Pitch    float64    `toml:"pitch"`
	Distance float64    `toml:"distance"`
	FOV      float64    `toml:"fov"`
	Target   [3]float64 `toml:"target"`
}

// lightTable is the [light] table of a scene file.
type lightTable struct {
	Yaw     float64 `toml:"yaw"`
	Pitch   float64 `toml:"pitch"`
	Ambient float64 `toml:"ambient"`
}

// heightMapTable is the [height_map] table of a scene file.
type heightMapTable struct {
	File       string  `toml:"file,omitempty"`
	Invert     bool    `toml:"invert"`
	TerrainRGB bool    `toml:"terrain_rgb"`
	Tiling     float64 `toml:"tiling"`
	MidLevel   float64 `toml:"mid_level"`
}

var sceneKey = regexp.MustCompile(`(?m)^\s*(version|model)\s*=`)

func isSceneFile(path string, data []byte) bool {
	const maxSearched = 1 << 20 // bytes; anything larger is a model
	couldBe := len(data) < maxSearched && !formats.IsForeign(data)
	return isTOMLName(path) || couldBe && sceneKey.Match(textfile.Decode(data))
}

func isTOMLName(path string) bool { return strings.EqualFold(filepath.Ext(path), ".toml") }

// describe returns the scene's settings as a scene file holds them, without the paths.
func (s *Scene) describe() sceneFile {
	return sceneFile{
		Version:     tomlfile.Version,
		Up:          AxisName(s.Up),
		CreaseAngle: s.creaseAngle,
		A:           s.A,
		B:           s.B,
		Size:        fmt.Sprintf("%dx%d", s.Size.X, s.Size.Y),
		Heat:        s.Heat,
		Show:        s.Show,
		Wireframe:   s.Wireframe,
		Camera: cameraTable{
			Yaw:      s.Camera.Yaw,
			Pitch:    s.Camera.Pitch,
			Distance: s.Camera.Distance,
			FOV:      s.Camera.FOV,
			Target:   triple(s.Camera.Target),
		},
		Window:    s.Window,
		Tolerance: s.Tolerance,
		Light:     lightTable(s.Light),
		HeightMap: heightMapTable{
			Invert:     s.HeightMap.Invert,
			TerrainRGB: s.HeightMap.TerrainRGB,
			Tiling:     s.HeightMap.Tiling,
			MidLevel:   s.HeightMap.MidLevel,
		},
	}
}

func loadSceneFile(path string, data []byte, options Options) (*Scene, error) {
	var f sceneFile
	file, err := tomlfile.Decode(path, data, &f)
	if err != nil {
		return nil, err
	}
	if !(f.CreaseAngle >= 0 && f.CreaseAngle <= 180) {
		return nil, file.At("crease_angle", errors.New("crease_angle must be from 0 to 180"))
	}
	options.CreaseAngle = cmp.Or(options.CreaseAngle, f.CreaseAngle)
	s, err := loadNamedModel(path, f.Model, options)
	if err != nil {
		return nil, file.At("model", err)
	}

	// Read over the model's own defaults, so that a key left out keeps them.
	f = s.describe()
	if _, err := tomlfile.Decode(path, data, &f); err != nil {
		return nil, err
	}
	s.adopt(f, path)
	s.Warnings = append(s.Warnings, file.Warnings...)
	s.Up, err = ParseAxis(f.Up)
	if err != nil {
		return nil, file.At("up", err)
	}
	s.Size, err = ParseSize(f.Size)
	if err != nil {
		return nil, file.At("size", err)
	}
	if dottedKey, err := s.outOfRange(); err != nil {
		table, key, _ := strings.Cut(dottedKey, ".")
		return nil, fromTable(file, table, 0).At(key, err)
	}

	if f.Surface != "" {
		if err := s.SetSurface(f.Surface); err != nil {
			return nil, file.At("surface", err)
		}
	}
	if f.Reference != nil {
		if err := s.LoadReference(modelBesideScene(path, *f.Reference), options); err != nil {
			return nil, file.At("reference", err)
		}
	}

	if err := s.LoadTexture(besideScene(path, f.Texture)); err != nil {
		return nil, file.At("texture", err)
	}

	for i, e := range f.Edits {
		s, err = s.Moved(vector(e.From), vector(e.To))
		if err != nil {
			return nil, fromTable(file, "edit", i).At("from", err)
		}
	}

	if err := s.HeightMap.Load(); err != nil {
		return nil, file.At("file", err)
	}
	s.Files = append(s.Files, path)
	if s.HeightMap.Path != "" {
		s.Files = append(s.Files, s.HeightMap.Path)
	}
	return s, nil
}

// loadNamedModel opens what a scene file gives as its model.
func loadNamedModel(scenePath, name string, options Options) (*Scene, error) {
	if name == "" {
		return nil, errors.New(`it needs model = "FILE", or the name of a built-in scene`)
	}
	if isBuiltin(name) {
		return loadBuiltin(name), nil
	}
	path := besideScene(scenePath, name)
	data, err := formats.ReadFile(path)
	if err != nil {
		return nil, suggestBuiltin(name, err)
	}
	return loadModel(path, data, options)
}

// adopt takes the settings of the scene file at path that need no parsing.
func (s *Scene) adopt(f sceneFile, path string) {
	resolve := func(name string) string { return besideScene(path, name) }
	s.Name = cmp.Or(f.Name, filepath.Base(path))
	s.A = movePath(f.A, resolve)
	s.B = movePath(f.B, resolve)
	s.Heat = f.Heat
	s.Show = f.Show
	s.Wireframe = f.Wireframe
	s.Camera = geom.Orbit{
		Yaw:      f.Camera.Yaw,
		Pitch:    f.Camera.Pitch,
		Distance: f.Camera.Distance,
		FOV:      f.Camera.FOV,
		Target:   vector(f.Camera.Target),
	}
	s.Light = Light(f.Light)
	s.Window = f.Window
	s.Tolerance = f.Tolerance
	s.HeightMap.Path = resolve(f.HeightMap.File)
	s.HeightMap.Invert = f.HeightMap.Invert
	s.HeightMap.TerrainRGB = f.HeightMap.TerrainRGB
	s.HeightMap.Tiling = f.HeightMap.Tiling
	s.HeightMap.MidLevel = f.HeightMap.MidLevel
}

// fromTable blanks the lines before a table's nth header, so that a key is found in that table.
func fromTable(file tomlfile.File, table string, nth int) tomlfile.File {
	header := regexp.MustCompile(`(?mi)^[ \t]*\[+[ \t]*` + table + `[ \t]*\]`)
	found := header.FindAllIndex(file.Text, nth+1)
	if nth < len(found) {
		start := found[nth][0]
		newline := []byte{'\n'}
		blanks := bytes.Repeat(newline, bytes.Count(file.Text[:start], newline))
		file.Text = append(blanks, file.Text[start:]...)
	}
	return file
}

// Save writes a scene file, with its edits, and with paths relative to it.
func (s *Scene) Save(path string) error {
	relative := func(name string) string { return relativeToScene(path, name) }
	f := s.describe()
	if !isTOMLName(s.Name) { // a scene file's own name is not handed on
		f.Name = s.Name
	}
	f.Model = s.source
	if s.Model.Format != builtinFormat {
		f.Model = relative(s.source)
	}
	if source := s.Reference.Source; isBuiltin(source) {
		f.Reference = &source
	} else if source != "" || s.Reference.Model == nil && s.bringsReference {
		f.Reference = new(relative(source))
	}
	if s.Subdivision {
		f.Surface = SurfaceSubdivision
	} else if isBuiltin(s.source) && s.Model.Polygons != nil {
		f.Surface = SurfacePolygons // this built-in model is a cage by default
	}
	f.A = movePath(s.A, relative)
	f.B = movePath(s.B, relative)
	f.HeightMap.File = relative(s.HeightMap.Path)
	f.Texture = relative(s.Texture.Path)
	f.Edits = s.edits
	return atomicfile.Write(path, func(w io.Writer) error { return toml.NewEncoder(w).Encode(f) })
}
