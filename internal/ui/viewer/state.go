package viewer

import (
	"cmp"
	"fmt"
	"image"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/base/suggest"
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

// Layouts lists the layouts that the user can choose, in the order of their keys.
var Layouts = []string{LayoutSide, LayoutWipe, LayoutBlink, LayoutHeat, LayoutGrid}

// CheckLayout returns an error unless name is one of Layouts, or "" for the default.
func CheckLayout(name string) error {
	if name != "" && !slices.Contains(Layouts, name) {
		return fmt.Errorf("there is no layout %q%s", name, suggest.Choices(name, Layouts))
	}
	return nil
}

// Settings is the layout and display options, which the user or a slide chooses.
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
	pick      *r3.Vec     // A point on the highlighted primitive, or nil.
	wipe      float64     // The wipe line's place across the pane, from 0 to 1.
	magnifier magnifier
	blinking  bool
}

const defaultWipe = 0.5

// The two sides, as indices of viewState.methods.
const (
	sideA = iota
	sideB
	sideCount
)

// newViewState returns the view that a scene asks for, leaving the field scene unset. It uses layout if the scene
// names none.
func newViewState(scene *scenes.Scene, setup lab.Setup, layout string) viewState {
	w := scene.Window
	v := viewState{
		Settings: Settings{
			Layout:     cmp.Or(w.Layout, layout),
			Heat:       setup.Heat,
			Show:       setup.Settings.Show,
			Wireframe:  setup.Settings.Wireframe,
			ControlNet: w.Net,
			Cracks:     w.Cracks,
		},
		camera:    scene.Camera,
		methods:   setup.Methods[:],
		heatLimit: w.Range,
		wipe:      *cmp.Or(w.Wipe, new(defaultWipe)),
	}
	if n := w.FreezeLOD; len(n) > 0 {
		v.frozenLOD = &geom.Orbit{Yaw: n[0], Pitch: n[1], Distance: n[2], Target: vector(n[3:]), FOV: scene.Camera.FOV}
	}
	if n := w.Magnify; len(n) > 0 {
		v.magnifier = magnifier{times: int(n[0]), corner: r2.Vec{X: n[1], Y: n[2]}}
	}
	if len(w.Pick) > 0 {
		v.pick = new(vector(w.Pick))
	}

	return v
}

func vector(n []float64) r3.Vec { return r3.Vec{X: n[0], Y: n[1], Z: n[2]} }

// currentScene is the scene with all that has been changed in the window.
func (v *viewState) currentScene() *scenes.Scene {
	scene := *v.scene
	scene.Camera = v.camera
	scene.A = v.methods[sideA].String()
	scene.B = v.methods[sideB].String()
	scene.Heat = v.Heat
	scene.Show = lab.Shows[v.Show]
	scene.Wireframe = v.Wireframe

	w := scenes.Window{Layout: v.Layout, Range: v.heatLimit, Cracks: v.Cracks, Net: v.ControlNet}
	if v.wipe != defaultWipe {
		w.Wipe = new(v.wipe)
	}
	if f := v.frozenLOD; f != nil {
		w.FreezeLOD = []float64{f.Yaw, f.Pitch, f.Distance, f.Target.X, f.Target.Y, f.Target.Z}
	}
	if v.magnifier.times > 1 {
		w.Magnify = []float64{float64(v.magnifier.times), v.magnifier.corner.X, v.magnifier.corner.Y}
	}
	if v.pick != nil {
		w.Pick = []float64{v.pick.X, v.pick.Y, v.pick.Z}
	}
	scene.Window = w
	return &scene
}

func (v *viewState) cycleHeat(step direction) {
	v.setHeat(cycle(lab.HeatKinds, v.Heat, step))
}

func (v *viewState) setHeat(kind string) {
	if kind != v.Heat {
		v.heatLimit = 0 // The old limit was in another heatmap's units.
	}
	v.Heat = kind
}

func (v *viewState) cycleShow(step direction) {
	name := cycle(lab.Shows, lab.Shows[v.Show], step)
	v.Show = gpu.Show(slices.Index(lab.Shows, name))
}

func (v *viewState) toggleFrozenLOD(direction) {
	if v.frozenLOD != nil {
		v.frozenLOD = nil
	} else {
		v.frozenLOD = new(v.camera)
	}
}

// paneGrid is how the layout divides the panes' area.
func (v *viewState) paneGrid() (columns, rows int) {
	heatPerSide := v.Heat == "error"
	switch {
	case v.Layout == LayoutSide && heatPerSide:
		return sideCount, 2
	case v.Layout == LayoutSide:
		return sideCount + 1, 1
	case v.Layout == LayoutHeat && heatPerSide:
		return sideCount, 1
	case v.Layout == LayoutGrid:
		return (len(lab.Methods) + 1) / 2, 2
	case v.Layout == LayoutRow:
		return len(v.methods), 1
	}
	return 1, 1
}

// sideOf returns the side that a pane shows: sideA, sideB, or a higher number for neither.
func (v *viewState) sideOf(shown *worker.Pictures, pane int) int {
	if !shown.IsolateErrors {
		return pane
	}
	definition := shown.Methods[pane].Definition
	side := slices.IndexFunc(v.methods, func(m lab.Method) bool { return m.Definition == definition })
	if side < 0 {
		return sideCount
	}
	return side
}

func (v *viewState) setHeatLimit(limit float64) {
	const least, most = 1e-20, 1e20
	if limit > 0 {
		v.heatLimit = roundedTo(clamp(limit, least, most), 2)
	}
}

func (v *viewState) wipeLineX(area image.Rectangle) int {
	return area.Min.X + int(v.wipe*float64(area.Dx()))
}
