package viewer

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"tesslab/internal/files/tomlfile"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

//go:embed talk.toml
var builtinTalk []byte

// script is a talk as its file has it.
type script struct {
	Version  int       `toml:"version"`
	Chapters []chapter `toml:"chapter"`
}

type chapter struct {
	Title     string      `toml:"title"`
	Caption   string      `toml:"caption"`
	Scene     string      `toml:"scene"`
	Layout    string      `toml:"layout"`
	Methods   []string    `toml:"methods"`
	Heat      string      `toml:"heat"`
	Show      string      `toml:"show"`
	Wireframe bool        `toml:"wireframe"`
	Net       bool        `toml:"net"`
	Cracks    bool        `toml:"cracks"`
	From      *[3]float64 `toml:"from"`
	To        *[3]float64 `toml:"to"`
	Move      float64     `toml:"move"`
	Hold      float64     `toml:"hold"`
	MaxError  float64     `toml:"max_error"`
}

// slide is a chapter, loaded and checked.
type slide struct {
	chapter
	scene   *scenes.Scene
	methods []lab.Method
	settings
}

// Talk is a script that is ready to show.
type Talk struct{ slides []slide }

// LoadTalk reads a script, or if path is "", the built-in one. Every mistake shows now, and not on stage.
func LoadTalk(path string) (*Talk, error) {
	data, err := builtinTalk, error(nil)
	if path != "" {
		data, err = os.ReadFile(path)
	}
	if err != nil {
		return nil, err
	}
	return parseTalk(path, data)
}

func parseTalk(path string, data []byte) (*Talk, error) {
	var file script
	if _, err := tomlfile.Decode(path, data, &file); err != nil {
		return nil, err
	}
	talk := &Talk{}
	for i, c := range file.Chapters {
		s, err := c.load(filepath.Dir(path))
		if err != nil {
			return nil, fmt.Errorf("%s: chapter %d, %q: %w", path, i+1, c.Title, err)
		}
		talk.slides = append(talk.slides, s)
	}
	if talk.slides == nil {
		return nil, fmt.Errorf("%s: it has no [[chapter]]", path)
	}
	return talk, nil
}

var chapterLayouts = []string{"row", "side", "wipe", "heat", "grid", "splits", "cycles", "budget"}

func (c chapter) load(folder string) (s slide, err error) {
	c.Layout, c.Move, c.Hold, c.MaxError = cmp.Or(c.Layout, "row"), cmp.Or(c.Move, 3), cmp.Or(c.Hold, 5), cmp.Or(c.MaxError, 1)
	beside := func(name string) string {
		if filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(folder, name)
	}
	switch {
	case !slices.Contains(chapterLayouts, c.Layout):
		return s, fmt.Errorf("there is no layout %q; there are %s", c.Layout, strings.Join(chapterLayouts, ", "))
	case !(c.Move > 0 && c.Move <= 600 && c.Hold > 0 && c.Hold <= 600 && c.MaxError >= 0.001 && c.MaxError <= 1000):
		return s, errors.New("move and hold must be up to 600 seconds, and max_error from 0.001 to 1000")
	case c.Scene == "":
		return s, errors.New("it needs a scene")
	case !slices.Contains(scenes.BuiltinNames(), c.Scene):
		c.Scene = beside(c.Scene)
	}
	if s.scene, err = scenes.Load(c.Scene, scenes.Options{}); err != nil {
		return s, err
	}
	s.scene.Heat, s.scene.Show = cmp.Or(c.Heat, s.scene.Heat), cmp.Or(c.Show, s.scene.Show)
	camera := &s.scene.Camera
	c.To = cmp.Or(c.To, &[3]float64{camera.Yaw, camera.Pitch, camera.Distance})
	c.From = cmp.Or(c.From, &[3]float64{c.To[0] - 40, c.To[1], c.To[2]})
	for _, place := range []*[3]float64{c.From, c.To} {
		camera.Yaw, camera.Pitch, camera.Distance = place[0], place[1], place[2]
		err = cmp.Or(err, s.scene.Check())
	}
	setup, setupErr := lab.SetUp(s.scene)
	for _, text := range c.Methods {
		method, parseErr := lab.ParseMethod(text)
		if err = cmp.Or(err, parseErr); err == nil && filepath.Ext(method.Value("ucode")) != "" {
			method, err = method.With("ucode", beside(method.Value("ucode")))
		}
		s.methods = append(s.methods, method)
	}
	if s.methods == nil {
		s.methods = setup.Methods[:]
	}
	if pair := c.Layout == "side" || c.Layout == "wipe" || c.Layout == "heat"; pair && len(s.methods) != 2 || len(s.methods) > 6 {
		err = cmp.Or(err, errors.New("side, wipe and heat take two methods, and a row up to six"))
	}
	s.chapter = c
	s.settings = settings{layout: c.Layout, heat: setup.Heat, show: setup.Look.Show, wireframe: c.Wireframe || s.scene.Wireframe, net: c.Net, cracks: c.Cracks}
	return s, cmp.Or(err, setupErr)
}
