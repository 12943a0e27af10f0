package viewer

import (
	"errors"
	"fmt"
	"image"
	"io/fs"
	"os"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/gpu"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

// action is something that a key does. The panel and the help are made from these too.
type action struct {
	key, label, help string
	do               func(a *app, direction int) // -1 with Shift
	on               func(a *app) bool           // for a toggle
}

func toggle(key, label, help string, field func(*app) *bool) action {
	return action{key, label, help, func(a *app, _ int) { *field(a) = !*field(a) }, func(a *app) bool { return *field(a) }}
}

func command(key, label, help string, do func(*app)) action {
	return action{key: key, label: label, help: help, do: func(a *app, _ int) { do(a) }}
}

var overlays = []action{
	toggle("W", "wireframe", "wireframe", func(a *app) *bool { return &a.wireframe }),
	toggle("N", "control net", "control net; drag its points to edit", func(a *app) *bool { return &a.net }),
	toggle("C", "cracks", "cracks in red", func(a *app) *bool { return &a.cracks }),
	{"L", "freeze LOD", "freeze the camera that levels follow", (*app).freeze, func(a *app) bool { return a.frozen != nil }},
	toggle("P", "probe", "probe under the pointer", func(a *app) *bool { return &a.probe }),
	command("F", "fit", "fit the model", func(a *app) { a.camera.Distance, a.camera.Target = 4, r3.Vec{} }),
}

// commands is a function because a screenshot draws the panel, which lists them.
func commands() []action {
	return []action{
		command("S", "screenshot", "save a full-size screenshot", (*app).screenshot),
		command("Y", "copy command", "copy the command line for this view", func(a *app) {
			a.host.copy(a.commandLine())
			a.announce(a.commandLine())
		}),
		command("Ctrl+Z", "undo", "undo an edit", func(a *app) {
			if last := len(a.undo) - 1; last >= 0 {
				a.scene, a.undo = a.undo[last], a.undo[:last]
			}
		}),
		command("Ctrl+S", "save", "save the scene, with edits, to a new file", func(a *app) { a.writeNew("scene", ".toml", a.current().Save) }),
		command("F11", "full screen", "full screen", func(a *app) { a.host.toggleFullScreen() }),
		toggle("F1", "help", "this help", func(a *app) *bool { return &a.help }),
	}
}

var cycles = []action{
	{key: "A", help: "side A's next method (with Shift, the last)", do: func(a *app, by int) { a.setMethod(0, after(lab.Methods, a.methods[0].Definition, by)) }},
	{key: "B", help: "side B's next method", do: func(a *app, by int) { a.setMethod(1, after(lab.Methods, a.methods[1].Definition, by)) }},
	{key: "H", help: "next heatmap", do: func(a *app, by int) { a.heat = after(lab.HeatKinds, a.heat, by) }},
	{key: "V", help: "next debugging view", do: func(a *app, by int) {
		a.show = gpu.Show(slices.Index(lab.Shows, after(lab.Shows, lab.Shows[a.show], by)))
	}},
	{key: "M", help: "next built-in scene", do: func(a *app, by int) { a.drop(after(scenes.BuiltinNames(), a.config.Source, by)) }},
	toggle("Tab", "", "show or hide the panel", func(a *app) *bool { return &a.panel }),
	command("Q", "", "quit", func(a *app) { a.host.quit() }),
}

func (a *app) actions() []action {
	if a.demo != nil {
		return slices.Concat(demoActions, overlays, commands()[:1], commands()[4:], cycles[len(cycles)-1:])
	}
	return slices.Concat(cycles, overlays, commands())
}

// key takes a key's name, as the actions have it.
func (a *app) key(name string, shift bool) {
	a.dirty, a.notice = true, ""
	if n := int(name[0]) - '1'; len(name) == 1 && n >= 0 && n < len(Layouts) && a.demo == nil {
		a.layout = Layouts[n]
	}
	if name == "Esc" {
		a.help, a.problem = false, ""
	}
	for _, action := range a.actions() {
		if action.key == name && shift {
			action.do(a, -1)
		} else if action.key == name {
			action.do(a, 1)
		}
	}
}

func (a *app) freeze(int) {
	if a.frozen != nil {
		a.frozen = nil
	} else {
		a.frozen = new(a.view())
	}
}

func (a *app) announce(text string) {
	a.notice = text
	fmt.Fprintln(a.config.Output, text)
}

// writeNew writes to the first free name in the working folder.
func (a *app) writeNew(kind, extension string, write func(path string) error) {
	for n := 1; ; n++ {
		path := fmt.Sprintf("tesslab-%s-%d%s", kind, n, extension)
		_, err := os.Lstat(path)
		if errors.Is(err, fs.ErrNotExist) {
			if err = write(path); err == nil {
				a.announce("Saved " + path)
				return
			}
		}
		if err != nil {
			a.report(err)
			return
		}
	}
}

// screenshot is the panes alone, at least 1080 pixels high.
func (a *app) screenshot() {
	size := a.frame.Rect.Size()
	if size.Y < 1080 {
		size = image.Pt(min(size.X*1080/size.Y, 4096), 1080)
	}
	// A copy draws it, so that the frame in progress is left alone.
	twin := *a
	twin.panel, twin.probe, twin.help, twin.notice, twin.pointer, twin.screens = false, false, false, "", pointer{}, nil
	twin.frame.RGBA, twin.shots = nil, shots{measured: make(chan measured, 1)}
	a.writeNew("screenshot", ".png", func(path string) error { return imagefile.WritePNG(path, twin.finish(size)) })
}
