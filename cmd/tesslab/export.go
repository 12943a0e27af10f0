package main

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"tesslab/internal/files/atomicfile"
	"tesslab/internal/lab"
	"tesslab/n64"
	"tesslab/scenes"
)

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func newExportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export SCENE -m METHOD -o out.obj|.ply|.glb|.c|.bin",
		Short: "Write the very triangles that a method draws",
		Args:  arguments(1, 1),
		Example: examples(
			"export barrel -m pn-aen:level=4 -o barrel.glb",
			"export teapot -m n64:ucode=direct -o teapot.c",
		),
	}
	flags := addSceneFlags(cmd).withMethod()
	path := addOutputFlag(cmd, "the `FILE`; .c and .bin are N64 display lists")
	asJSON := addJSONFlag(cmd)
	gbiName := cmd.Flags().String("gbi", "f3dex2",
		"the display list's `MICROCODE`: f3dex2, f3dex2.rej, f3dex, f3dlx.rej or f3dlp.rej")

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if *path == "" {
			return errNoOutput
		}
		gbi, err := n64.ParseGBI(*gbiName)
		if err != nil {
			return err
		}
		return flags.withResult(args[0], func(_ *lab.Lab, result *lab.Result) error {
			output, err := result.Output()
			if err != nil {
				return err
			}
			if err := export(*path, result, output, gbi); err != nil {
				return err
			}
			return printWritten(cmd, *asJSON, *path, output.Triangles())
		})
	}
	return cmd
}

func export(path string, result *lab.Result, output *lab.Output, gbi n64.GBI) error {
	kind := extension(path)
	switch {
	case kind != ".c" && kind != ".bin":
		return scenes.WriteMesh(path, &output.Mesh)
	case result.N64 == nil:
		return fmt.Errorf("%s: a display list needs -m n64, not %s", path, result.Method)
	case kind == ".c":
		return atomicfile.Write(path, func(w io.Writer) error { return result.N64.WriteC(w, stem(path), gbi) })
	}
	return atomicfile.Write(path, func(w io.Writer) error { return result.N64.WriteBinary(w, gbi) })
}
