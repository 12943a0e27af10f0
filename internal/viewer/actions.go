package viewer

import (
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/gpu"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

// action is something that a key does. The panel and the help are made from these too.
type action struct {
	key   string
	label string // on its button, if it has one
	help  string
	do    func(*app, direction) // backwards with Shift
	isOn  func(*app) bool       // for a toggle
}

func toggle(key, label, help string, field func(*app) *bool) action {
	flip := command(key, label, help, func(a *app) { *field(a) = !*field(a) })
	flip.isOn = func(a *app) bool { return *field(a) }
	return flip
}

func command(key, label, help string, do func(*app)) action {
	return action{key: key, label: label, help: help, do: func(a *app, _ direction) { do(a) }}
}

var cycleActions = []action{
	{key: "A", help: "side A's next method (with Shift, the last)", do: cycleMethod(sideA)},
	{key: "B", help: "side B's next method", do: cycleMethod(sideB)},
	{key: "H", help: "next heatmap", do: (*app).cycleHeat},
	{key: "V", help: "next debugging view", do: (*app).cycleShow},
	{key: "M", help: "next built-in scene", do: (*app).cycleScene},
	{key: "U", help: "take the polygons for a subdivision cage, or not", do: (*app).cycleSurface},
}

var overlayActions = []action{
	toggle("W", "wireframe", "wireframe", func(a *app) *bool { return &a.Wireframe }),
	toggle("N", "control net", "control net; drag its points to edit", func(a *app) *bool { return &a.ControlNet }),
	toggle("C", "cracks", "cracks in red", func(a *app) *bool { return &a.Cracks }),
	{
		key:   "L",
		label: "freeze LOD",
		help:  "freeze the camera that levels follow",
		do:    (*app).toggleFrozenLOD,
		isOn:  func(a *app) bool { return a.frozenLOD != nil },
	},
	toggle("P", "probe", "probe under the pointer", func(a *app) *bool { return &a.showProbe }),
	command("F", "fit", "fit the model", (*app).fitModel),
}

var (
	panelAction      = toggle("Tab", "", "show or hide the panel", func(a *app) *bool { return &a.showPanel })
	quitAction       = command("Q", "", "quit", func(a *app) { a.host.quit() })
	fullScreenAction = command("F11", "full screen", "full screen", func(a *app) { a.host.toggleFullScreen() })
	helpAction       = toggle("F1", "help", "this help", func(a *app) *bool { return &a.showHelp })
)

// screenshotAction cannot be a variable: a screenshot draws the panel, which lists this action.
func screenshotAction() action {
	return command("S", "screenshot", "save a full-size screenshot", (*app).saveScreenshot)
}

func commandActions() []action {
	return []action{
		screenshotAction(),
		command("Y", "copy command", "copy the command line for this view", (*app).copyCommandLine),
		command("Ctrl+Z", "undo", "undo an edit", (*app).undoEdit),
		command("Ctrl+S", "save", "save the scene, with edits, to a new file", (*app).saveScene),
		fullScreenAction,
		helpAction,
	}
}

// actions lists what the keys do now, in the help's order.
func (a *app) actions() []action {
	if a.presenter == nil {
		return slices.Concat(cycleActions, []action{panelAction, quitAction}, overlayActions, commandActions())
	}

	var presenters []action
	for _, key := range a.presenter.Keys() {
		presenters = append(presenters, command(key.Name, "", key.Help, func(a *app) { key.Do(Stage{a}) }))
	}
	commands := []action{screenshotAction(), fullScreenAction, helpAction, quitAction}
	return slices.Concat(presenters, overlayActions, commands)
}

// pressKey takes a key's name, as the actions have it.
func (a *app) pressKey(name string, step direction) {
	a.dirty = true
	a.notice = ""

	if name == "Esc" {
		a.showHelp = false
		a.problem = ""
	}
	for i, layout := range Layouts {
		if name == strconv.Itoa(i+1) && a.presenter == nil {
			a.Layout = layout
		}
	}
	for _, action := range a.actions() {
		if action.key == name {
			action.do(a, step)
		}
	}
}

func cycleMethod(side int) func(*app, direction) {
	return func(a *app, step direction) {
		a.setMethod(side, cycle(lab.Methods, a.methods[side].Definition, step))
	}
}

func (a *app) cycleHeat(step direction) {
	a.Heat = cycle(lab.HeatKinds, a.Heat, step)
}

func (a *app) cycleShow(step direction) {
	name := cycle(lab.Shows, lab.Shows[a.Show], step)
	a.Show = gpu.Show(slices.Index(lab.Shows, name))
}

func (a *app) cycleScene(step direction) {
	a.drop(cycle(scenes.BuiltinNames(), a.config.Source, step))
}

func (a *app) cycleSurface(direction) {
	surface := scenes.SurfaceSubdivision
	if a.scene.Subdivision {
		surface = scenes.SurfacePolygons
	}
	scene := *a.scene
	if err := scene.SetSurface(surface); err != nil {
		a.report(err)
		return
	}
	a.scene = &scene
	a.notice = "Surface: " + surface
}

func (a *app) toggleFrozenLOD(direction) {
	if a.frozenLOD != nil {
		a.frozenLOD = nil
	} else {
		a.frozenLOD = new(a.view())
	}
}

func (a *app) fitModel() {
	const fittingDistance = 4
	a.camera.Distance = fittingDistance
	a.camera.Target = r3.Vec{}
}

func (a *app) undoEdit() {
	if len(a.undo) == 0 {
		return
	}
	last := len(a.undo) - 1
	a.scene = a.undo[last]
	a.undo = a.undo[:last]
}

// announce says something in the window and on the terminal.
func (a *app) announce(text string) {
	a.notice = text
	fmt.Fprintln(a.config.Output, text)
}
