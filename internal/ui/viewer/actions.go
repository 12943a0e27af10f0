package viewer

import (
	"fmt"
	"slices"
	"strconv"

	"tesslab/internal/lab"
	"tesslab/internal/ui/worker"
	"tesslab/scenes"
)

// action is something that a key does. The panel and the help are made from these too.
type action struct {
	key   string
	label string // The text on its button, if it has one.
	help  string
	do    func(*app, direction) // The direction is backwards if Shift is held.
	isOn  func(*app) bool       // Set only for a toggle.

	repeats bool // The action repeats while its key is held.
}

func toggle(key, label, help string, field func(*app) *bool) action {
	flip := command(key, label, help, func(a *app) { *field(a) = !*field(a) })
	flip.isOn = func(a *app) bool { return *field(a) }
	return flip
}

func command(key, label, help string, do func(*app)) action {
	return action{key: key, label: label, help: help, do: func(a *app, _ direction) { do(a) }}
}

func cycleActions() []action {
	return []action{
		{key: "A", help: "side A's next method (with Shift, the last)", do: cycleMethod(sideA)},
		{key: "B", help: "side B's next method", do: cycleMethod(sideB)},
		{key: "H", help: "next heatmap", do: (*app).cycleHeat},
		{key: "V", help: "next view", do: (*app).cycleShow},
		{key: "M", help: "next scene, of yours or built in", do: (*app).cycleScene},
		{key: "U", help: "take the polygons for a subdivision cage, or not", do: (*app).cycleSurface},
		{key: "]", help: "a finer level on both sides", do: stepLevels(forwards), repeats: true},
		{key: "[", help: "a coarser level on both sides", do: stepLevels(backwards), repeats: true},
		{key: "Z", help: "magnify pixels (with Shift, less)", do: (*app).magnify},
	}
}

var lockAction = action{
	key:   "K",
	label: "lock heat",
	help:  "lock the heat's scale; drag its legend to set it",
	do:    (*app).toggleHeatLock,
	isOn:  func(a *app) bool { return a.heatLimit != 0 },
}

var overlayActions = []action{
	toggle("W", "wireframe", "draw the triangles' edges", func(a *app) *bool { return &a.Wireframe }),
	toggle("N", "net", "control net; drag its points to edit", func(a *app) *bool { return &a.ControlNet }),
	toggle("C", "cracks", "cracks in red", func(a *app) *bool { return &a.Cracks }),
	{
		key:   "L",
		label: "freeze",
		help:  "freeze the camera that levels follow",
		do:    (*app).toggleFrozenLOD,
		isOn:  func(a *app) bool { return a.frozenLOD != nil },
	},
	toggle("P", "probe", "probe under the pointer", func(a *app) *bool { return &a.isProbing }),
	command("F", "fit", "fit the model", (*app).fitModel),
}

var (
	panelAction      = toggle("Tab", "", "show or hide the panel", func(a *app) *bool { return &a.showPanel })
	quitAction       = command("Q", "", "quit", (*app).quit)
	fullScreenAction = command("F11", "full screen", "full screen", func(a *app) { a.host.toggleFullScreen() })
	helpAction       = toggle("F1", "help", "this help", func(a *app) *bool { return &a.showHelp })
)

// screenshotAction cannot be a variable: a screenshot draws the panel, which lists this action.
func screenshotAction() action {
	return command("S", "screenshot", "save a full-size screenshot", (*app).saveScreenshot)
}

func openAction() action {
	return command("O", "open", "open a model, scene, picture or microcode", (*app).openBrowser)
}

func commandActions() []action {
	return []action{
		openAction(),
		command("Ctrl+S", "save", "save the view and its edits to a new scene file", func(a *app) { a.saveScene() }),
		{key: "Ctrl+Z", label: "undo", help: "undo an edit", do: (*app).undoEdit},
		command("Ctrl+Y", "redo", "redo it, as Ctrl+Shift+Z does too", (*app).redoEdit),
		screenshotAction(),
		command("Y", "copy command", "copy the command line for this view", (*app).copyCommandLine),
		fullScreenAction,
		helpAction,
	}
}

// actions lists what the keys do now, in the help's order.
func (a *app) actions() []action {
	switch {
	case a.question != nil:
		return a.question.answers
	case a.scene == nil:
		return []action{openAction(), fullScreenAction, helpAction, quitAction}
	case a.presenter == nil:
		others := []action{lockAction, panelAction, quitAction}
		return slices.Concat(cycleActions(), cameraActions(), overlayActions, others, commandActions())
	}

	var presenters []action
	for _, key := range a.presenter.Keys() {
		presenters = append(presenters, command(key.Name, "", key.Help, func(a *app) { key.Do(a.Stage) }))
	}
	commands := []action{screenshotAction(), fullScreenAction, helpAction, quitAction}
	return slices.Concat(presenters, overlayActions, commands)
}

// pressKey handles a key, named as in action.key.
func (a *app) pressKey(name string, step direction) {
	a.dirty = true
	a.notice = ""
	layout := slices.IndexFunc(Layouts, func(layout string) bool { return name == layoutKey(layout) })

	switch {
	case a.question == nil && a.browser != nil:
		a.browserKey(name)
	case a.question == nil && name == "Esc":
		a.escape()
	case a.question == nil && layout >= 0 && a.presenter == nil:
		a.Layout = Layouts[layout]
	default:
		if action := a.actionOf(name); action != nil {
			action.do(a, step)
		}
	}
}

func layoutKey(layout string) string { return strconv.Itoa(slices.Index(Layouts, layout) + 1) }

func (a *app) actionOf(key string) *action {
	actions := a.actions()
	if i := slices.IndexFunc(actions, func(action action) bool { return action.key == key }); i >= 0 {
		return &actions[i]
	}
	return nil
}

// escape handles Esc: it closes or cancels only the topmost thing.
func (a *app) escape() {
	switch {
	case a.showHelp:
		a.showHelp = false
	case a.pointer.dragging == movingPoint:
		a.scene = a.scene.WithModelOf(a.pointer.unedited)
		a.pointer.dragging = notDragging
	case a.problem != "":
		a.problem = ""
	case a.work().Stage != "":
		a.stopLoading()
		a.pictures.worker.Stop()
		a.pictures.busy = worker.Progress{}
		a.returnToShownMethods()
		a.announce("Stopped")
	default:
		a.pick = nil
		a.magnifier = magnifier{}
	}
}

// returnToShownMethods resets the panel to the methods on show, after the work on new ones was stopped.
func (a *app) returnToShownMethods() {
	shown := a.pictures.shown
	if shown != nil && shown.Scene == a.scene && !shown.IsolateErrors && len(shown.Methods) == len(a.methods) {
		a.methods = slices.Clone(shown.Methods)
	}
}

func (a *app) quit() { a.unlessEditsWouldBeLost("quitting", func() { a.quitting = true }) }

func (a *app) toggleHeatLock(direction) {
	if a.heatLimit != 0 {
		a.heatLimit = 0
	} else {
		a.heatLimit = a.shownHeatLimit()
	}
}

// stepLevels makes every method that has a level one step finer or coarser, by whichever rule it follows.
func stepLevels(finer direction) func(*app, direction) {
	return func(a *app, _ direction) {
		for side, method := range a.methods {
			key, step := levelRuleOf(method), finer
			if key != "level" {
				step = -finer // lod and error are in pixels, so smaller is finer.
			}
			if option := method.Option(key); option != nil {
				a.methods[side] = stepped(method, option, step)
			}
		}
	}
}

func cycleMethod(side int) func(*app, direction) {
	return func(a *app, step direction) {
		a.setMethod(side, cycle(lab.Methods, a.methods[side].Definition, step))
	}
}

func (a *app) cycleScene(step direction) {
	a.drop(cycle(append(scenes.BuiltinNames(), a.ownFiles(false)...), a.source, step))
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
	hadDefaults := a.isDefault(sideA) && a.isDefault(sideB)
	a.scene = &scene
	a.notice = "Surface: " + surface
	if hadDefaults {
		scene.A, scene.B = "", ""
		for side, text := range a.defaultMethods(&scene) {
			a.methods[side], _ = lab.ParseMethod(text) // The default methods always parse.
		}
	} else if scene.Subdivision {
		a.notice += ", which n64, cpu, exact and bezier follow"
	}
}

// announce says something in the window and on the terminal.
func (a *app) announce(text string) {
	a.notice = text
	fmt.Fprintln(a.output, text)
}
