// Package viewer is the window. Each frame is composed on the CPU from lab's results, so the same
// code draws the window, its screenshots and, through a Presenter, a talk and its recording.
package viewer

import (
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

// The ways to lay out the panes.
const (
	LayoutSide  = "side"  // A, B and their heatmap
	LayoutWipe  = "wipe"  // A left of a line, B right of it
	LayoutBlink = "blink" // A, or B while Space is held
	LayoutHeat  = "heat"  // the heatmap alone
	LayoutGrid  = "grid"  // every method
	LayoutRow   = "row"   // any number of methods; for a presenter only
)

// Layouts is those that the user chooses from, in the order of their keys.
var Layouts = []string{LayoutSide, LayoutWipe, LayoutBlink, LayoutHeat, LayoutGrid}

// Config is what the command line chose.
type Config struct {
	Source    string // the scene's name or path
	Scene     *scenes.Scene
	Layout    string
	HeatLimit float64 // 0 is automatic
	Size      image.Point
	// Reload reads Source again, with the command line's overrides.
	Reload  func() (*scenes.Scene, error)
	Options scenes.Options // for dropped files
	Output  io.Writer
}

// Settings is everything but the scene, the methods and the camera that decides the pictures.
type Settings struct {
	Layout     string
	Heat       string
	Show       gpu.Show
	Wireframe  bool
	ControlNet bool
	Cracks     bool

	heatLimit float64
	frozenLOD *geom.View // the camera that levels follow, if it is frozen
}

// The two sides, as indices of app.methods.
const (
	sideA = iota
	sideB
	sideCount
)

// app is the whole state of the window.
type app struct {
	Settings
	config    Config
	host      host
	lab       *lab.Lab
	presenter Presenter // nil outside a talk

	scene   *scenes.Scene
	camera  geom.Orbit
	methods []lab.Method // A, B, and in a talk any more
	undo    []*scenes.Scene

	editedSide int
	wipe       float64 // from 0 to 1
	blinking   bool
	showPanel  bool
	showHelp   bool
	showProbe  bool
	notice     string
	problem    string
	pointer    pointer

	pictures  pictures
	frame     canvas.Canvas
	scale     canvas.Scale
	paneArea  image.Rectangle
	viewports []image.Rectangle // where the panes' pictures are
	now       time.Time
	dirty     bool // the frame must be drawn again
}

func newApp(l *lab.Lab, config Config) *app {
	return &app{
		Settings:  Settings{Layout: config.Layout, heatLimit: config.HeatLimit},
		config:    config,
		host:      noHost{},
		lab:       l,
		wipe:      0.5,
		showPanel: true,
		pictures:  newPictures(),
		dirty:     true,
	}
}

// open shows a scene as it describes itself.
func (a *app) open(scene *scenes.Scene) error {
	setup, err := lab.SetUp(scene)
	if err != nil {
		return err
	}

	a.scene = scene
	a.camera = scene.Camera
	a.methods = setup.Methods[:]
	a.Heat = setup.Heat
	a.Show = setup.Look.Show
	a.Wireframe = setup.Look.Wireframe
	a.frozenLOD = nil
	a.notice = strings.Join(scene.Warnings, " · ")
	a.problem = ""
	return nil
}

// report asks for a new frame, with the error on it if there is one.
func (a *app) report(err error) {
	a.dirty = true
	if err != nil {
		a.problem = err.Error()
	}
}

// currentScene is the scene with all that has been changed in the window.
func (a *app) currentScene() *scenes.Scene {
	scene := *a.scene
	scene.Camera = a.camera
	scene.A = a.methods[sideA].String()
	scene.B = a.methods[sideB].String()
	scene.Heat = a.Heat
	scene.Show = lab.Shows[a.Show]
	scene.Wireframe = a.Wireframe
	return &scene
}

// setMethod changes a side's method, and keeps the options that the new one has too.
func (a *app) setMethod(side int, definition *lab.Definition) {
	old := a.methods[side]
	method := lab.Method{Definition: definition}
	for _, option := range definition.Options {
		if !old.Has(option.Key) {
			continue
		}
		if kept, err := method.With(option.Key, old.Value(option.Key)); err == nil {
			method = kept
		}
	}

	a.methods[side] = method
	a.editedSide = side
}

func (a *app) setOption(key, value string) {
	method, err := a.methods[a.editedSide].With(key, value)
	if err == nil {
		a.methods[a.editedSide] = method
	}
	a.report(err)
}

// direction is which way to step through a list.
type direction int

const (
	forwards  direction = 1
	backwards direction = -1
)

// cycle returns the neighbour of current, round and round. From outside the list it enters at an end.
func cycle[Item comparable](items []Item, current Item, step direction) Item {
	index := slices.Index(items, current)
	if index < 0 && step == backwards {
		return items[len(items)-1]
	}
	return items[(index+int(step)+len(items))%len(items)]
}

func clamp(value, low, high float64) float64 { return min(max(value, low), high) }
