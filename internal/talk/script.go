// Package talk is the demo: a script of chapters, which the viewer shows live or records.
package talk

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"tesslab/geom"
	"tesslab/internal/files/tomlfile"
	"tesslab/internal/lab"
	"tesslab/internal/viewer"
	"tesslab/scenes"
)

//go:embed talk.toml
var builtinScript []byte

// The layouts that a talk has beside the viewer's.
const (
	layoutSplits = "splits"
	layoutCycles = "cycles"
	layoutBudget = "budget"
)

var (
	pairLayouts = []string{viewer.LayoutSide, viewer.LayoutWipe, viewer.LayoutHeat}
	layouts     = slices.Concat(
		[]string{viewer.LayoutRow},
		pairLayouts,
		[]string{viewer.LayoutGrid, layoutSplits, layoutCycles, layoutBudget},
	)
)

const (
	defaultMoveSeconds = 3
	defaultHoldSeconds = 5
	defaultMaxErrorPx  = 1
	defaultTurnDegrees = 40

	maxSeconds      = 600
	leastMaxErrorPx = 0.001
	mostMaxErrorPx  = 1000
	maxMethods      = 6
)

// script is a talk as its file has it.
type script struct {
	Version  int             `toml:"version"`
	Chapters []chapterScript `toml:"chapter"`
}

type chapterScript struct {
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

// chapter is a chapter's script, loaded and checked.
type chapter struct {
	chapterScript
	slide      viewer.Slide
	start, end geom.Orbit // of the camera's move
}

// Talk is a script that is ready to show.
type Talk struct{ chapters []chapter }

// Load reads a script, or if path is "", the built-in one. Every mistake shows now, and not on stage.
func Load(path string) (*Talk, error) {
	if path == "" {
		return parse(path, builtinScript)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return parse(path, data)
}

func parse(path string, data []byte) (*Talk, error) {
	var file script
	if _, err := tomlfile.Decode(path, data, &file); err != nil {
		return nil, err
	}
	if len(file.Chapters) == 0 {
		return nil, fmt.Errorf("%s: it has no [[chapter]]", path)
	}

	talk := &Talk{}
	for i, written := range file.Chapters {
		loaded := chapter{chapterScript: written}
		if err := loaded.load(filepath.Dir(path)); err != nil {
			return nil, fmt.Errorf("%s: chapter %d, %q: %w", path, i+1, written.Title, err)
		}
		talk.chapters = append(talk.chapters, loaded)
	}
	return talk, nil
}

// load fills in the chapter from its script, whose files are relative to folder.
func (c *chapter) load(folder string) error {
	c.fillDefaults()
	if err := c.check(); err != nil {
		return err
	}

	scene, err := c.loadScene(folder)
	if err != nil {
		return err
	}
	if err := c.planMove(scene); err != nil {
		return err
	}
	methods, err := c.parseMethods(folder)
	if err != nil {
		return err
	}
	setup, err := lab.SetUp(scene)
	if err != nil {
		return err
	}
	if methods == nil {
		methods = setup.Methods[:]
	}

	c.slide = viewer.Slide{
		Scene:   scene,
		Methods: methods,
		Settings: viewer.Settings{
			Layout:     c.paneLayout(),
			Heat:       setup.Heat,
			Show:       setup.Look.Show,
			Wireframe:  c.Wireframe || scene.Wireframe,
			ControlNet: c.Net,
			Cracks:     c.Cracks,
		},
	}
	return nil
}

func (c *chapterScript) fillDefaults() {
	c.Layout = cmp.Or(c.Layout, viewer.LayoutRow)
	c.Move = cmp.Or(c.Move, defaultMoveSeconds)
	c.Hold = cmp.Or(c.Hold, defaultHoldSeconds)
	c.MaxError = cmp.Or(c.MaxError, defaultMaxErrorPx)
}

func (c *chapterScript) check() error {
	goodTimes := c.Move > 0 && c.Move <= maxSeconds && c.Hold > 0 && c.Hold <= maxSeconds
	goodBudget := c.MaxError >= leastMaxErrorPx && c.MaxError <= mostMaxErrorPx
	isPair := len(c.Methods) == 0 || len(c.Methods) == 2 // a scene names two of its own

	switch {
	case !slices.Contains(layouts, c.Layout):
		return fmt.Errorf("there is no layout %q; there are %s", c.Layout, strings.Join(layouts, ", "))
	case !goodTimes || !goodBudget:
		return fmt.Errorf("move and hold must be up to %d seconds, and max_error from %g to %d",
			maxSeconds, leastMaxErrorPx, mostMaxErrorPx)
	case c.Scene == "":
		return errors.New("it needs a scene")
	case slices.Contains(pairLayouts, c.Layout) && !isPair, len(c.Methods) > maxMethods:
		return errors.New("side, wipe and heat take two methods, and a row up to six")
	}
	return nil
}

// paneLayout is the chapter's layout as the viewer knows it.
func (c *chapterScript) paneLayout() string {
	switch c.Layout {
	case layoutSplits, layoutCycles, layoutBudget:
		return viewer.LayoutRow
	}
	return c.Layout
}

func (c *chapterScript) loadScene(folder string) (*scenes.Scene, error) {
	source := c.Scene
	if !slices.Contains(scenes.BuiltinNames(), source) {
		source = resolve(folder, source)
	}
	scene, err := scenes.Load(source, scenes.Options{})
	if err != nil {
		return nil, err
	}

	scene.Heat = cmp.Or(c.Heat, scene.Heat)
	scene.Show = cmp.Or(c.Show, scene.Show)
	return scene, nil
}

// planMove checks both ends of the camera's move, and leaves the scene's camera at the last.
func (c *chapter) planMove(scene *scenes.Scene) error {
	c.end = placed(scene.Camera, c.To)
	turned := c.end
	turned.Yaw -= defaultTurnDegrees
	c.start = placed(turned, c.From)

	for _, camera := range []geom.Orbit{c.start, c.end} {
		scene.Camera = camera
		if err := scene.Check(); err != nil {
			return err
		}
	}
	return nil
}

// placed moves a camera to a script's [yaw, pitch, distance], if there is one.
func placed(camera geom.Orbit, place *[3]float64) geom.Orbit {
	if place != nil {
		camera.Yaw = place[0]
		camera.Pitch = place[1]
		camera.Distance = place[2]
	}
	return camera
}

func (c *chapterScript) parseMethods(folder string) ([]lab.Method, error) {
	var methods []lab.Method
	for _, text := range c.Methods {
		method, err := lab.ParseMethod(text)
		if err != nil {
			return nil, err
		}
		if microcode := method.Value("ucode"); filepath.Ext(microcode) != "" {
			method, err = method.With("ucode", resolve(folder, microcode))
			if err != nil {
				return nil, err
			}
		}
		methods = append(methods, method)
	}
	return methods, nil
}

func resolve(folder, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(folder, path)
}
