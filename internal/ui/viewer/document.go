package viewer

import (
	"context"
	"slices"

	"tesslab/n64"
	"tesslab/scenes"
)

// document is the files behind the window's scene, and the user's edits to it.
type document struct {
	source  string // the scene's name or path
	read    Loader // Reloads source.
	options scenes.Options

	edits      edits
	loading    *loading
	watcher    watcher
	watched    []string
	opened     []string // the user's own scenes and microcodes
	lastFolder string
}

func (d *document) stopLoading() {
	if d.loading != nil {
		d.loading.cancel()
	}
	d.loading = nil
}

func (d *document) loaderOf(source string) Loader {
	options := d.options
	return func(ctx context.Context, progress func(done, total int)) (*scenes.Scene, error) {
		options := options
		options.Progress = progress
		options.Context = ctx
		return scenes.Load(source, options)
	}
}

// remember adds a user's own file to those that the browser and the panel offer.
func (d *document) remember(path string) {
	isBuiltin := slices.Contains(scenes.BuiltinNames(), path) || slices.Contains(n64.Names(), path)
	if path != "" && !isBuiltin && !slices.Contains(d.opened, path) {
		d.opened = append(d.opened, path)
	}
}

// ownFiles returns the microcode files that the user has opened or, if microcodes is false, the scene files.
func (d *document) ownFiles(microcodes bool) []string {
	isOtherKind := func(path string) bool { return (extension(path) == ".s") != microcodes }
	return slices.DeleteFunc(slices.Clone(d.opened), isOtherKind)
}

func (d *document) noteEdit(before *scenes.Scene) {
	d.edits.undo = append(d.edits.undo, before)
	d.edits.redo = nil
}
