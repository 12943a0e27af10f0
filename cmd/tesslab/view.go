package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/spf13/cobra"

	"tesslab/gpu"
	"tesslab/internal/ui/viewer"
	"tesslab/scenes"
)

func newViewCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "view [SCENE]",
		Short:   "Open the window: two methods and their difference",
		Args:    arguments(0, 1),
		Example: examples("view teapot -a n64:ucode=direct -b bezier:error=0.5 --layout wipe", "model.glb"),
	}
	flags := addSceneFlags(cmd).withSides()
	window := addWindowFlags(flags)

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		config := viewer.Config{
			Source:  firstOr(args, "teapot"),
			Size:    viewer.DesignSize,
			Options: flags.loadOptions(),
			Output:  cmd.OutOrStdout(),
		}
		config.Load = window.loader(config.Source)
		var sizeErr error
		if flags.given("size") {
			config.Size, sizeErr = scenes.ParseSize(flags.size)
		}
		if err := cmp.Or(sizeErr, viewer.CheckLayout(window.Layout)); err != nil {
			return err
		}
		return suggestInstead(viewer.View(cmd.Context(), config), "tesslab compare SCENE -o sheet.png")
	}
	return cmd
}

// windowFlags override what a scene says of the window.
type windowFlags struct {
	*sceneFlags
	scenes.Window
	wipe float64
}

func addWindowFlags(flags *sceneFlags) *windowFlags {
	f := &windowFlags{sceneFlags: flags}
	set := f.cmd.Flags()
	f.choice(&f.Layout, "layout", "", "the panes' `KIND` of layout", viewer.Layouts)
	set.BoolVar(&f.Cracks, "cracks", false, "draw cracks in red")
	set.BoolVar(&f.Net, "net", false, "draw the control net")
	set.Float64Var(&f.wipe, "wipe", 0.5, "the wipe's `PLACE`, from 0 to 1")
	set.String("freeze-lod", "", "`YAW,PITCH,DISTANCE,X,Y,Z` of the camera that levels follow")
	set.String("magnify", "", "`TIMES,X,Y`: magnify pixels, from a top left corner between 0 and 1")
	set.String("pick", "", "`X,Y,Z` of a point on the patch to light up")
	return f
}

func (f *windowFlags) loader(source string) viewer.Loader {
	var oneAtATime sync.Mutex // a load that was stopped may not have noticed yet
	return func(ctx context.Context, progress func(done, total int)) (*scenes.Scene, error) {
		oneAtATime.Lock()
		defer oneAtATime.Unlock()
		f.progress = progress
		f.options.Context = ctx
		scene, _, err := f.load(source)
		if err != nil {
			return nil, err
		}
		return scene, cmp.Or(f.override(&scene.Window), scene.Check())
	}
}

func (f *windowFlags) override(w *scenes.Window) error {
	w.Layout = cmp.Or(f.Layout, w.Layout)
	if f.given("range") {
		w.Range = f.limit
	}
	if f.given("cracks") {
		w.Cracks = f.Cracks
	}
	if f.given("net") {
		w.Net = f.Net
	}
	if f.given("wipe") {
		w.Wipe = &f.wipe
	}
	for flag, into := range map[string]*[]float64{"freeze-lod": &w.FreezeLOD, "magnify": &w.Magnify, "pick": &w.Pick} {
		if !f.given(flag) {
			continue
		}
		text := f.cmd.Flag(flag).Value.String()
		numbers, isList := parseNumbers(text)
		if !isList {
			return fmt.Errorf("--%s takes numbers parted by commas, not %q", flag, text)
		}
		*into = numbers
	}
	return nil
}

// suggestInstead adds, to an error about a missing display, a command that works without one.
func suggestInstead(err error, command string) error {
	if errors.Is(err, gpu.ErrNoDisplay) {
		return fmt.Errorf("%w; %s needs none", err, command)
	}
	return err
}
