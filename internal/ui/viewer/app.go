// Package viewer is the window. Its event loop only lays out frames, as lists of shapes and layers that the GPU
// paints; a worker makes the pictures in them. A Stage is the part that shows methods side by side, and is all that
// a talk uses. An app adds the panel, the user's input and their files.
package viewer

import (
	"cmp"
	"context"
	"image"
	"io"
	"slices"
	"strings"

	"tesslab/internal/lab"
	"tesslab/scenes"
)

// Config is what the command line chose.
type Config struct {
	Source string // the scene's name or path
	// Load reads Source, with the command line's overrides. It is called in the background.
	Load    Loader
	Size    image.Point
	Options scenes.Options // Used for files that are opened later.
	Output  io.Writer
}

// app is the window: a stage, and the user's input and files around it. It belongs to the event loop.
type app struct {
	*Stage
	input
	document

	host        host
	output      io.Writer
	title       string
	isOffscreen bool // it has no window, and so waits for all work
	quitting    bool
	fatal       error
}

func newApp(ctx context.Context, config Config) *app {
	a := &app{
		Stage:    newStage(newEventLoop(ctx), config.Size),
		input:    input{showPanel: true},
		document: document{source: config.Source, read: config.Load, options: config.Options, lastFolder: "."},
		host:     noHost{},
		output:   config.Output,
	}
	a.onPictures = a.watchFilesOf
	return a
}

// open shows a scene with its own camera, methods and layout.
func (a *app) open(scene *scenes.Scene) error {
	chosen, methods := *scene, a.defaultMethods(scene)
	chosen.A, chosen.B = methods[sideA], methods[sideB]
	setup, err := lab.SetUp(&chosen)
	if err := cmp.Or(err, CheckLayout(scene.Window.Layout)); err != nil {
		return err
	}

	a.viewState = newViewState(scene, setup, a.Layout)
	a.adopt(scene)
	a.notice = strings.Join(scene.Warnings, " · ")
	a.remember(a.source)
	for _, method := range a.methods {
		a.remember(method.Value("ucode"))
	}
	return nil
}

// adopt makes a newly read scene the current one: it clears the undo history and watches the scene's files.
func (a *app) adopt(scene *scenes.Scene) {
	a.scene = scene
	a.edits = edits{saved: scene.Model}
	a.pointer.dragging = notDragging
	a.problem = ""
	a.watch(a.namedFiles())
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

// cycle returns the item after or before current, wrapping round. If current is not listed, it starts at an end.
func cycle[Item comparable](items []Item, current Item, step direction) Item {
	index := slices.Index(items, current)
	if index < 0 && step == backwards {
		return items[len(items)-1]
	}
	return items[(index+int(step)+len(items))%len(items)]
}

func clamp(value, low, high float64) float64 { return min(max(value, low), high) }
