package main

import (
	"github.com/spf13/cobra"

	"tesslab/internal/files/imagefile"
	"tesslab/internal/lab"
)

func newRenderCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "render SCENE -m METHOD -o out.png",
		Short:   "Draw one method to a picture",
		Args:    arguments(1, 1),
		Example: examples("render teapot -m bezier:error=0.5 --wireframe --size 1920x1080 -o teapot.png"),
	}
	flags := addSceneFlags(cmd).withMethod().withViewFlags()
	output := addOutputFlag(cmd, "the PNG `FILE`")
	asJSON := addJSONFlag(cmd)

	render := func(_ *lab.Lab, result *lab.Result) error {
		if err := result.Draw(cmd.Context()); err != nil {
			return err
		}
		if err := imagefile.WritePNG(*output, result.Image); err != nil {
			return err
		}
		return printWritten(cmd, *asJSON, *output, result.Triangles)
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if *output == "" {
			return errNoOutput
		}
		if err := imagefile.CheckPNGName(*output); err != nil {
			return err
		}
		return flags.withResult(args[0], render)
	}
	return cmd
}
