package scenes

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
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

// sceneFile is version 1 of the format.
type sceneFile struct {
	Version     int     `toml:"version"`
	Name        string  `toml:"name,omitempty"`
	Model       string  `toml:"model"`
	Up          string  `toml:"up"`
	CreaseAngle float64 `toml:"crease_angle,omitempty"`
	A           string  `toml:"a,omitempty"`
	B           string  `toml:"b,omitempty"`
	Size        string  `toml:"size"`
	Heat        string  `toml:"heat,omitempty"`
	Show        string  `toml:"show,omitempty"`
	Wireframe   bool    `toml:"wireframe,omitempty"`
	Camera      struct {
		Yaw      float64    `toml:"yaw"`
		Pitch    float64    `toml:"pitch"`
		Distance float64    `toml:"distance"`
		FOV      float64    `toml:"fov"`
		Target   [3]float64 `toml:"target"`
	} `toml:"camera"`
	Light struct {
		Yaw     float64 `toml:"yaw"`
		Pitch   float64 `toml:"pitch"`
		Ambient float64 `toml:"ambient"`
	} `toml:"light"`
	HeightMap struct {
		File       string  `toml:"file,omitempty"`
		Invert     bool    `toml:"invert"`
		TerrainRGB bool    `toml:"terrain_rgb"`
		Tiling     float64 `toml:"tiling"`
		MidLevel   float64 `toml:"mid_level"`
	} `toml:"height_map"`
	Edits []edit `toml:"edit,omitempty"`
}

var sceneKey = regexp.MustCompile(`(?m)^\s*(version|model)\s*=`)

func isSceneFile(path string, data []byte) bool {
	return strings.EqualFold(filepath.Ext(path), ".toml") || len(data) < 1<<20 && sceneKey.Match(textfile.Decode(data))
}

// describe is the scene as a file would have it, but for its paths.
func (s *Scene) describe() (f sceneFile) {
	f.Version, f.Up, f.CreaseAngle, f.A, f.B = tomlfile.Version, AxisName(s.Up), s.creaseAngle, s.A, s.B
	f.Size, f.Heat, f.Show, f.Wireframe = fmt.Sprintf("%dx%d", s.Size.X, s.Size.Y), s.Heat, s.Show, s.Wireframe
	c, l, h := &f.Camera, &f.Light, &f.HeightMap
	c.Yaw, c.Pitch, c.Distance, c.FOV, c.Target = s.Camera.Yaw, s.Camera.Pitch, s.Camera.Distance, s.Camera.FOV, triple(s.Camera.Target)
	l.Yaw, l.Pitch, l.Ambient = s.Light.Yaw, s.Light.Pitch, s.Light.Ambient
	h.Invert, h.TerrainRGB, h.Tiling, h.MidLevel = s.HeightMap.Invert, s.HeightMap.TerrainRGB, s.HeightMap.Tiling, s.HeightMap.MidLevel
	return f
}

func loadSceneFile(path string, data []byte, options Options) (*Scene, error) {
	var f sceneFile
	file, err := tomlfile.Decode(path, data, &f)
	if err != nil {
		return nil, err
	}
	beside := func(name string) string {
		if name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/")); name == "" || filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(filepath.Dir(path), name)
	}
	if !(f.CreaseAngle >= 0 && f.CreaseAngle <= 180) {
		return nil, file.At("crease_angle", errors.New("crease_angle must be from 0 to 180"))
	}
	options.CreaseAngle = cmp.Or(options.CreaseAngle, f.CreaseAngle)
	var s *Scene
	if f.Model == "" {
		err = errors.New(`it needs model = "FILE", or the name of a built-in scene`)
	} else if builtins[f.Model] != nil {
		s = loadBuiltin(f.Model)
	} else if model, readErr := formats.ReadFile(beside(f.Model)); readErr != nil {
		err = suggestBuiltin(f.Model, readErr)
	} else {
		s, err = loadModel(beside(f.Model), model, options)
	}
	if err != nil {
		return nil, file.At("model", err)
	}

	// Read over the model's own defaults, so that a key left out keeps them.
	f = s.describe()
	if _, err := tomlfile.Decode(path, data, &f); err != nil {
		return nil, err
	}
	c, l, h := f.Camera, f.Light, &s.HeightMap
	s.Name, s.Files = cmp.Or(f.Name, filepath.Base(path)), append(s.Files, path)
	s.A, s.B, s.Heat, s.Show, s.Wireframe = movePath(f.A, beside), movePath(f.B, beside), f.Heat, f.Show, f.Wireframe
	s.Camera, s.Light = geom.Orbit{Yaw: c.Yaw, Pitch: c.Pitch, Distance: c.Distance, FOV: c.FOV, Target: vector(c.Target)}, Light(l)
	h.Path, h.Invert, h.TerrainRGB, h.Tiling, h.MidLevel = beside(f.HeightMap.File), f.HeightMap.Invert, f.HeightMap.TerrainRGB, f.HeightMap.Tiling, f.HeightMap.MidLevel
	if s.Up, err = ParseAxis(f.Up); err != nil {
		return nil, file.At("up", err)
	}
	if s.Size, err = ParseSize(f.Size); err != nil {
		return nil, file.At("size", err)
	}
	if key, err := s.outOfRange(); err != nil {
		table, key, _ := strings.Cut(key, ".")
		return nil, fromTable(file, table, 0).At(key, err)
	}
	for i, e := range f.Edits {
		if s, err = s.Moved(vector(e.From), vector(e.To)); err != nil {
			return nil, fromTable(file, "edit", i).At("from", err)
		}
	}
	if err := s.HeightMap.Load(); err != nil {
		return nil, file.At("file", err)
	}
	if s.HeightMap.Path != "" {
		s.Files = append(s.Files, s.HeightMap.Path)
	}
	return s, nil
}

// fromTable blanks the lines before a table's nth header, so that a key is found in that table.
func fromTable(file tomlfile.File, table string, nth int) tomlfile.File {
	headers := regexp.MustCompile(`(?mi)^[ \t]*\[+[ \t]*`+table+`[ \t]*\]`).FindAllIndex(file.Text, nth+1)
	if nth < len(headers) {
		start, newline := headers[nth][0], []byte{'\n'}
		file.Text = append(bytes.Repeat(newline, bytes.Count(file.Text[:start], newline)), file.Text[start:]...)
	}
	return file
}

// Check reports a camera, light or height map setting that is out of range.
func (s *Scene) Check() error {
	_, err := s.outOfRange()
	return err
}

func (s *Scene) outOfRange() (key string, err error) {
	c, t := s.Camera, s.Camera.Target
	for _, r := range []struct {
		key              string
		value, low, high float64
	}{
		{"camera.yaw", c.Yaw, -1e6, 1e6}, {"camera.pitch", c.Pitch, -360, 360}, {"camera.distance", c.Distance, 0, 1e4}, {"camera.fov", c.FOV, 0.1, 170},
		{"camera.target", math.Abs(t.X) + math.Abs(t.Y) + math.Abs(t.Z), 0, 1e4},
		{"light.yaw", s.Light.Yaw, -360, 360}, {"light.pitch", s.Light.Pitch, -360, 360}, {"light.ambient", s.Light.Ambient, 0, 1},
		{"height_map.tiling", s.HeightMap.Tiling, 0.001, 1000}, {"height_map.mid_level", s.HeightMap.MidLevel, 0, 1},
	} {
		if !(r.value >= r.low && r.value <= r.high) {
			return r.key, fmt.Errorf("%s is %g, and must be from %g to %g", r.key, r.value, r.low, r.high)
		}
	}
	return "", nil
}

var microcodePath = regexp.MustCompile(`(?i)(ucode=)([^,]*\.s)\b`)

// movePath rewrites the file that a method may name.
func movePath(method string, move func(string) string) string {
	if at := microcodePath.FindStringSubmatchIndex(method); at != nil {
		return method[:at[4]] + move(method[at[4]:at[5]]) + method[at[5]:]
	}
	return method
}

// Save writes a scene file, with its edits, and with paths relative to it.
func (s *Scene) Save(path string) error {
	relative := func(name string) string {
		folder, folderErr := filepath.Abs(filepath.Dir(path))
		target, targetErr := filepath.Abs(name)
		if name == "" || folderErr != nil || targetErr != nil {
			return name
		}
		if short, err := filepath.Rel(folder, target); err == nil {
			target = short
		}
		if builtins[target] != nil {
			return "./" + target
		}
		return filepath.ToSlash(target)
	}
	f := s.describe()
	f.Model, f.HeightMap.File, f.A, f.B, f.Edits = s.source, relative(s.HeightMap.Path), movePath(s.A, relative), movePath(s.B, relative), s.edits
	if !strings.EqualFold(filepath.Ext(s.Name), ".toml") { // a scene file's own name is not handed on
		f.Name = s.Name
	}
	if s.Model.Format != builtinFormat {
		f.Model = relative(s.source)
	}
	return atomicfile.Write(path, func(w io.Writer) error { return toml.NewEncoder(w).Encode(f) })
}
