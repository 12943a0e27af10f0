package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"tesslab/internal/ui/talk"
	"tesslab/scenes"
)

const maxFPS = 60

func newDemoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "demo [FILE]",
		Short:   "Give the talk live, or your own from a script; F1 lists its keys",
		Args:    arguments(0, 1),
		Example: examples("demo", "demo --chapter 8", "demo my-talk.toml --record talk.mp4 --size 1920x1080"),
	}
	flags := cmd.Flags()
	record := flags.String("record", "", "with no display, write `OUT`: a .gif, an .mp4, or a folder of PNG frames")
	sizeText := flags.String("size", "1280x720", "`WxH` of the window or the recording")
	fps := flags.Int("fps", 20, "frames a second of the recording")
	autoplay := flags.Bool("autoplay", false, "go on to the next chapter unasked, round and round")
	chapter := flags.Int("chapter", 1, "start at chapter `N`; with --record, record only that one")

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		const builtinTalk = ""
		size, sizeErr := scenes.ParseSize(*sizeText)
		script, scriptErr := talk.Load(firstOr(args, builtinTalk))
		if err := cmp.Or(sizeErr, scriptErr, checkRange("fps", float64(*fps), 1, maxFPS)); err != nil {
			return err
		}
		warn(cmd, script.Warnings...)
		if flags.Changed("chapter") {
			if err := script.StartAt(*chapter); err != nil {
				return err
			}
		}

		if *record == "" {
			return suggestInstead(script.Present(cmd.Context(), size, *autoplay, cmd.OutOrStdout()),
				"--record talk.gif")
		}
		update, finish := progress("recording")
		defer finish()
		return script.Record(cmd.Context(), talk.Recording{
			Path:     *record,
			Size:     size,
			FPS:      *fps,
			Progress: update,
			Warn:     func(text string) { warn(cmd, text) },
		})
	}
	return cmd
}
