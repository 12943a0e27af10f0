package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tesslab/gpu"
	"tesslab/internal/viewer"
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
	var layout string
	flags.choice(&layout, "layout", "", "the panes' `KIND` of layout", viewer.Layouts)

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		layout = cmp.Or(layout, viewer.LayoutSide)
		if !slices.Contains(viewer.Layouts, layout) {
			return fmt.Errorf("there is no layout %q; there are %s", layout, strings.Join(viewer.Layouts, ", "))
		}

		source := firstOr(args, "teapot")
		load := func() (*scenes.Scene, error) {
			scene, _, err := flags.load(source)
			return scene, err
		}
		scene, err := load()
		if err != nil {
			return cmp.Or(mistypedCommand(cmd, source), err)
		}

		config := viewer.Config{
			Source:    source,
			Scene:     scene,
			Layout:    layout,
			HeatLimit: flags.limit,
			Size:      viewer.DesignSize,
			Reload:    load,
			Options:   flags.loadOptions(),
			Output:    cmd.OutOrStdout(),
		}
		if flags.size != "" {
			config.Size = scene.Size
		}
		return suggestInstead(viewer.View(config), "tesslab compare SCENE -o sheet.png")
	}
	return cmd
}

// mistypedCommand returns an error if what was taken for a scene is nearly a command's name.
func mistypedCommand(cmd *cobra.Command, source string) error {
	const maxEdits = 2
	cmd.SuggestionsMinimumDistance = maxEdits
	suggestions := cmd.SuggestionsFor(source)
	if len(suggestions) == 0 {
		return nil
	}
	return fmt.Errorf("there is no command or scene %q; did you mean %s?", source, suggestions[0])
}

// suggestInstead adds to the lack of a display a command that works without one.
func suggestInstead(err error, command string) error {
	if errors.Is(err, gpu.ErrNoDisplay) {
		return fmt.Errorf("%w; %s needs none", err, command)
	}
	return err
}
