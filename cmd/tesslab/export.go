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

func newExportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "export SCENE -m METHOD -o out.obj|.ply|.glb|.c|.bin", Short: "Write the very triangles that a method draws", Args: arguments(1, 1),
		Example: "  tesslab export barrel -m pn-aen:level=4 -o barrel.glb\n  tesslab export teapot -m n64:ucode=direct -o teapot.c",
	}
	flags, path, asJSON := addSceneFlags(cmd).withMethod(), addOutputFlag(cmd, "the `FILE`; .c and .bin are N64 display lists"), addJSONFlag(cmd)
	gbiName := cmd.Flags().String("gbi", "f3dex2", "the display list's `MICROCODE`: f3dex2, f3dex2.rej, f3dex, f3dlx.rej or f3dlp.rej")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		gbi, err := n64.ParseGBI(*gbiName)
		if *path == "" {
			return errNoOutput
		} else if err != nil {
			return err
		}
		return flags.withResult(args[0], func(_ *lab.Lab, r *lab.Result) error {
			output, err := r.Output()
			switch extension := strings.ToLower(filepath.Ext(*path)); {
			case err != nil:
			case extension != ".c" && extension != ".bin":
				err = scenes.WriteMesh(*path, &output.Mesh)
			case r.N64 == nil:
				err = fmt.Errorf("%s: a display list needs -m n64, not %s", *path, r.Method)
			case extension == ".c":
				err = atomicfile.Write(*path, func(w io.Writer) error { return r.N64.WriteC(w, stem(*path), gbi) })
			default:
				err = atomicfile.Write(*path, func(w io.Writer) error { return r.N64.WriteBinary(w, gbi) })
			}
			if err != nil {
				return err
			}
			return printWritten(cmd, *asJSON, *path, output.Triangles())
		})
	}
	return cmd
}
