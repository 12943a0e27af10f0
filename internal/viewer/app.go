// Package viewer is the window and the demo. Each frame is composed on the CPU from lab's
// results, so the same code draws the window, its screenshots and a recording.
package viewer

import (
	"fmt"
	"image"
	"io"
	"slices"
	"strings"
	"time"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

// Layouts names the ways to lay out the panes.
var Layouts = []string{"side", "wipe", "blink", "heat", "grid"}

// Config is what the command line chose.
type Config struct {
	Source string // the scene's name or path
	Scene  *scenes.Scene
	Layout string
	Limit  float64 // of the heatmap; 0 is automatic
	Size   image.Point
	// Reload reads Source again, with the command line's overrides.
	Reload  func() (*scenes.Scene, error)
	Options scenes.Options // for dropped files
	Output  io.Writer
}

// settings is everything but the scene and the camera that decides the pictures.
type settings struct {
	layout, heat           string
	limit                  float64
	show                   gpu.Show
	wireframe, net, cracks bool
	frozen                 *geom.View
}

type app struct {
	settings
	config  Config
	lab     *lab.Lab
	scene   *scenes.Scene
	camera  geom.Orbit
	methods []lab.Method // A, B, and in a demo any more
	undo    []*scenes.Scene

	side               int     // that the panel edits
	wipe               float64 // from 0 to 1
	blinking           bool
	panel, help, probe bool
	notice, problem    string
	pointer            pointer
	demo               *demo

	shots   shots
	frame   canvas.Canvas
	scale   canvas.Scale
	stage   image.Rectangle   // where the panes go
	screens []image.Rectangle // where their pictures are
	now     time.Time
	dirty   bool
	host    host
}

// host is the window's services.
type host struct {
	wake, quit, toggleFullScreen func()
	copy                         func(string)
	present                      func(*image.RGBA)
}

func newApp(l *lab.Lab, config Config) *app {
	nothing := func() {}
	return &app{
		settings: settings{layout: config.Layout, limit: config.Limit}, config: config, lab: l, wipe: 0.5, panel: true, dirty: true,
		host: host{nothing, nothing, nothing, func(string) {}, func(*image.RGBA) {}}, shots: shots{measured: make(chan measured, 1)},
	}
}

// open shows a scene as it describes itself.
func (a *app) open(scene *scenes.Scene) error {
	setup, err := lab.SetUp(scene)
	if err != nil {
		return err
	}
	a.scene, a.camera, a.methods, a.frozen = scene, scene.Camera, setup.Methods[:], nil
	a.heat, a.show, a.wireframe = setup.Heat, setup.Look.Show, setup.Look.Wireframe
	a.notice, a.problem = strings.Join(scene.Warnings, " · "), ""
	return nil
}

func (a *app) report(err error) {
	if a.dirty = true; err != nil {
		a.problem = err.Error()
	}
}

// current is the scene with all that has been changed in the window.
func (a *app) current() *scenes.Scene {
	s := *a.scene
	s.Camera, s.A, s.B, s.Heat, s.Show, s.Wireframe = a.camera, a.methods[0].String(), a.methods[1].String(), a.heat, lab.Shows[a.show], a.wireframe
	return &s
}

func (a *app) commandLine() string {
	c, h := a.camera, a.scene.HeightMap
	words := []string{"view", a.config.Source, "-a", a.methods[0].String(), "-b", a.methods[1].String(), "--heat", a.heat, "--layout", a.layout,
		fmt.Sprintf("--camera=%.5g,%.5g,%.5g", c.Yaw, c.Pitch, c.Distance), "--up=" + scenes.AxisName(a.scene.Up)}
	add := func(needed bool, word string) {
		if needed {
			words = append(words, word)
		}
	}
	add(c.Target != a.scene.Camera.Target || c.Target != geom.Orbit{}.Target, fmt.Sprintf("--target=%.5g,%.5g,%.5g", c.Target.X, c.Target.Y, c.Target.Z))
	add(a.limit != 0, fmt.Sprint("--range=", a.limit))
	add(a.show != gpu.ShowLit, "--show="+lab.Shows[a.show])
	add(a.wireframe, "--wireframe")
	add(h.Path != "", "--height-map="+h.Path)
	add(h.Invert, "--invert")
	add(h.TerrainRGB, "--terrain-rgb")
	add(h.Tiling != 1, fmt.Sprint("--tiling=", h.Tiling))
	add(h.MidLevel != 0.5, fmt.Sprint("--mid-level=", h.MidLevel))
	add(a.config.Options.CreaseAngle != 0, fmt.Sprint("--crease-angle=", a.config.Options.CreaseAngle))
	add(a.config.Options.AllowOutside, "--allow-outside")
	return lab.CommandLine(words...)
}

// setMethod changes a side's method, and keeps the options that the new one has too.
func (a *app) setMethod(side int, definition *lab.Definition) {
	old, method := a.methods[side], lab.Method{Definition: definition}
	for _, option := range definition.Options {
		if with, err := method.With(option.Key, old.Value(option.Key)); err == nil && old.Has(option.Key) {
			method = with
		}
	}
	a.methods[side], a.side = method, side
}

func (a *app) setOption(key, value string) {
	method, err := a.methods[a.side].With(key, value)
	if a.report(err); err == nil {
		a.methods[a.side] = method
	}
}

// after returns the item so many places on from current, round and round.
func after[Item comparable](items []Item, current Item, places int) Item {
	return items[(slices.Index(items, current)+places+len(items))%len(items)]
}
