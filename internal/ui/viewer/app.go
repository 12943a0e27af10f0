// Package viewer is the window. Its event loop only lays out frames, as lists of shapes and layers that the GPU
// paints; a studio makes the pictures in them. The same lists make its screenshots and, through a Presenter, a
// talk and its recording.
package viewer

import (
	"cmp"
	"fmt"
	"image"
	"io"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/base/suggest"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/ui/worker"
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

// CheckLayout allows "", for the default.
func CheckLayout(name string) error {
	if name != "" && !slices.Contains(Layouts, name) {
		return fmt.Errorf("there is no layout %q%s", name, suggest.Choices(name, Layouts))
	}
	return nil
}

// Config is what the command line chose.
type Config struct {
	Source string // the scene's name or path
	// Load reads Source, with the command line's overrides. It is called in the background.
	Load    func(progress func(done, total int)) (*scenes.Scene, error)
	Size    image.Point
	Options scenes.Options // for other files
	Output  io.Writer
}

// Settings is what a presenter chooses of a view.
type Settings struct {
	Layout     string
	Heat       string
	Show       gpu.Show
	Wireframe  bool
	ControlNet bool
	Cracks     bool
}

// viewState is all that decides what the panes show.
type viewState struct {
	Settings
	scene   *scenes.Scene // nil until the first is read
	camera  geom.Orbit
	methods []lab.Method // A, B, and in a talk any more

	heatLimit float64     // 0 is automatic
	frozenLOD *geom.Orbit // the camera that levels follow, if it is frozen
	pick      *r3.Vec     // on the primitive that is lit up
	wipe      float64     // from 0 to 1
	lens      lens
	blinking  bool
}

const defaultWipe = 0.5

// The two sides, as indices of app.methods.
const (
	sideA = iota
	sideB
	sideCount
)

// app is the whole state of the window. It belongs to the event loop.
type app struct {
	viewState
	config   Config
	host     host
	context  *gpu.Context // that frames are painted in
	renderer string
	studio   *worker.Studio
	listener *studioListener
	inbox    *inbox

	// These are unset outside a talk.
	presenter    Presenter
	slide        *Slide
	slideIsDrawn bool
	wings        []*app
	front        *app // of a wing

	isOffscreen bool // so it waits for all work
	isBare      bool // it only lays out a screenshot

	edits      edits
	loading    *loading
	saving     int // screenshots on their way
	watcher    *watcher
	watched    []string
	opened     []string // the user's own scenes and microcodes
	lastFolder string
	quitting   bool
	fatal      error

	editedSide          int
	showPanel           bool
	showHelp            bool
	showProbe           bool
	question            *question
	browser             *browser
	keyIsText           bool // the last key was pressed in the browser
	notice              string
	problem             string
	problemIsInPictures bool // so good ones end it
	pointer             pointer
	tooltip             tooltip

	pictures  pictures
	frame     canvas.Canvas
	scale     canvas.Scale
	paneArea  image.Rectangle
	viewports []Viewport
	legends   []image.Rectangle // of the heatmaps
	title     string
	now       time.Time
	dirty     bool // the frame must be drawn again
}

func newApp(config Config) *app {
	return &app{
		viewState:  viewState{Settings: Settings{Layout: LayoutSide}, wipe: defaultWipe},
		config:     config,
		host:       noHost{},
		inbox:      new(inbox),
		watcher:    new(watcher),
		lastFolder: ".",
		showPanel:  true,
		dirty:      true,
	}
}

// newOffscreenApp works in a lab's context.
func newOffscreenApp(l *lab.Lab) (*app, error) {
	context, err := l.GL()
	if err != nil {
		return nil, err
	}
	a := newApp(Config{Size: DesignSize, Output: io.Discard})
	a.isOffscreen = true
	a.useContext(context)
	a.studio = worker.Inline(l, a.listen())
	return a, nil
}

func (a *app) useContext(context *gpu.Context) {
	a.context = context
	a.renderer = context.Driver().Renderer
}

// designPanePixels is about what the design's window has for each of three panes.
const designPanePixels = 200_000

// defaultMethods are those that a scene names, or else ones that suit it and the window.
func (a *app) defaultMethods(scene *scenes.Scene) (methods [sideCount]string) {
	window := a.config.Size
	pixels := designPanePixels * window.X * window.Y / DesignSize.X / DesignSize.Y
	methods[sideA], methods[sideB] = lab.MethodsForPixels(scene, pixels)
	return methods
}

// isDefault reports whether neither the user nor the scene has chosen a side's method.
func (a *app) isDefault(side int) bool {
	unnamed := *a.scene
	unnamed.A, unnamed.B = "", ""
	return a.methods[side].String() == a.defaultMethods(&unnamed)[side]
}

// open shows a scene as it describes itself.
func (a *app) open(scene *scenes.Scene) error {
	chosen, methods := *scene, a.defaultMethods(scene)
	chosen.A, chosen.B = methods[sideA], methods[sideB]
	setup, err := lab.SetUp(&chosen)
	if err := cmp.Or(err, CheckLayout(scene.Window.Layout)); err != nil {
		return err
	}

	w := scene.Window
	a.viewState = viewState{
		Settings: Settings{
			Layout:     cmp.Or(w.Layout, a.Layout),
			Heat:       setup.Heat,
			Show:       setup.Look.Show,
			Wireframe:  setup.Look.Wireframe,
			ControlNet: w.Net,
			Cracks:     w.Cracks,
		},
		camera:    scene.Camera,
		methods:   setup.Methods[:],
		heatLimit: w.Range,
		wipe:      *cmp.Or(w.Wipe, new(defaultWipe)),
	}
	if n := w.FreezeLOD; len(n) > 0 {
		a.frozenLOD = &geom.Orbit{Yaw: n[0], Pitch: n[1], Distance: n[2], Target: vector(n[3:]), FOV: scene.Camera.FOV}
	}
	if n := w.Magnify; len(n) > 0 {
		a.lens = lens{times: int(n[0]), corner: r2.Vec{X: n[1], Y: n[2]}}
	}
	if len(w.Pick) > 0 {
		a.pick = new(vector(w.Pick))
	}

	a.adopt(scene)
	a.notice = strings.Join(scene.Warnings, " · ")
	a.remember(a.config.Source)
	for _, method := range a.methods {
		a.remember(method.Value("ucode"))
	}
	return nil
}

func vector(n []float64) r3.Vec { return r3.Vec{X: n[0], Y: n[1], Z: n[2]} }

// adopt takes a scene that has just been read.
func (a *app) adopt(scene *scenes.Scene) {
	a.scene = scene
	a.edits = edits{saved: scene.Model}
	a.pointer.dragging = notDragging
	a.problem = ""
	a.watch(a.namedFiles())
}

// report asks for a new frame, with the error on it if there is one.
func (a *app) report(err error) {
	a.dirty = true
	if err != nil {
		a.problem = err.Error()
		a.problemIsInPictures = false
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

	w := scenes.Window{Layout: a.Layout, Range: a.heatLimit, Cracks: a.Cracks, Net: a.ControlNet}
	if a.wipe != defaultWipe {
		w.Wipe = new(a.wipe)
	}
	if f := a.frozenLOD; f != nil {
		w.FreezeLOD = []float64{f.Yaw, f.Pitch, f.Distance, f.Target.X, f.Target.Y, f.Target.Z}
	}
	if a.lens.times > 1 {
		w.Magnify = []float64{float64(a.lens.times), a.lens.corner.X, a.lens.corner.Y}
	}
	if a.pick != nil {
		w.Pick = []float64{a.pick.X, a.pick.Y, a.pick.Z}
	}
	scene.Window = w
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
	if !slices.ContainsFunc(levelRules, method.Has) && method.Reduction() == 0 {
		const generous = 5 * designPanePixels
		method = lab.FitToPixels(method, a.scene, generous)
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
