package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"tesslab/internal/files/imagefile"
	"tesslab/internal/lab"
)

func newRenderCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "render SCENE -m METHOD -o out.png", Short: "Draw one method to a picture", Args: arguments(1, 1),
		Example: "  tesslab render teapot -m bezier:error=0.5 --wireframe --size 1920x1080 -o teapot.png",
	}
	flags, output, asJSON := addSceneFlags(cmd).withMethod().withLook(), addOutputFlag(cmd, "the PNG `FILE`"), addJSONFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if *output == "" {
			return errNoOutput
		}
		return flags.withResult(args[0], func(_ *lab.Lab, r *lab.Result) error {
			if err := cmp.Or(imagefile.CheckPNGName(*output), r.Draw()); err != nil {
				return err
			}
			if err := imagefile.WritePNG(*output, r.Image); err != nil {
				return err
			}
			return printWritten(cmd, *asJSON, *output, r.Triangles)
		})
	}
	return cmd
}
