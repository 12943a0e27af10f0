package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tesslab/internal/files/atomicfile"
	"tesslab/internal/lab"
	"tesslab/n64"
	"tesslab/scenes"
)

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

var exportExtensions = []string{".obj", ".ply", ".glb", ".c", ".bin", ".z64"}

func newExportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export SCENE -m METHOD -o out" + strings.Join(exportExtensions, "|"),
		Short: "Write the very triangles that a method draws",
		Args:  arguments(1, 1),
		Example: examples(
			"export barrel -m pn-aen:level=4 -o barrel.glb",
			"export scan.ply -m pn:reduce=2000,fit=on,level=4 --base-out base.glb",
			"export teapot -m n64:ucode=direct -o teapot.c",
			"export teapot -m n64:ucode=draw -o teapot.z64",
		),
	}
	flags := addSceneFlags(cmd).withMethod().withColours()
	path := addOutputFlag(cmd, "the `FILE`; .c and .bin are N64 display lists, and .z64 is a ROM")
	base := addWrittenFileFlag(cmd, "base-out", "",
		"write what the method starts from to this `FILE`: .obj, .ply or .glb, or for patches .bpt")
	ipl3 := cmd.Flags().String("ipl3", "", "give the ROM this `FILE` of boot code, which a console needs")
	asJSON := addJSONFlag(cmd)
	gbiName := cmd.Flags().String("gbi", "f3dex2",
		"the display list's `MICROCODE`: "+strings.Join(n64.GBINames(), ", "))

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if *path == "" && *base == "" {
			return errNoOutput
		}
		if *path != "" && !slices.Contains(exportExtensions, extension(*path)) {
			return fmt.Errorf("%s: the name must end in one of %s", *path, strings.Join(exportExtensions, ", "))
		}
		isROM := extension(*path) == ".z64"
		if *ipl3 != "" && !isROM {
			return errors.New("--ipl3 is for a .z64 file")
		}
		gbi, err := n64.ParseGBI(*gbiName)
		if err := cmp.Or(err, refuseOverwrites(cmd, *ipl3)); err != nil {
			return err
		}
		return flags.withResult(args[0], func(_ *lab.Lab, result *lab.Result) error {
			if *base != "" {
				written, err := exportBase(cmd, *base, result)
				if err != nil {
					return err
				}
				if *path == "" {
					return printReport(cmd, *asJSON, written, written.String())
				}
			}
			captured, err := result.Capture(cmd.Context())
			if err != nil {
				return err
			}
			if isROM {
				err = exportROM(cmd, *path, result, *ipl3)
			} else {
				err = export(*path, result, captured, gbi)
			}
			if err != nil {
				return err
			}
			return printWritten(cmd, *asJSON, *path, captured.Triangles())
		})
	}
	return cmd
}

func exportBase(cmd *cobra.Command, path string, result *lab.Result) (writtenReport, error) {
	mesh, patches, err := result.Stored(cmd.Context())
	switch {
	case err != nil:
		return writtenReport{}, err
	case mesh != nil:
		return writtenReport{File: path, Triangles: mesh.Triangles()}, scenes.WriteMesh(path, mesh)
	}
	return writtenReport{File: path, Patches: len(patches)}, scenes.WritePatches(path, patches)
}

func export(path string, result *lab.Result, captured *lab.Capture, gbi n64.GBI) error {
	kind := extension(path)
	switch {
	case kind != ".c" && kind != ".bin":
		return scenes.WriteMesh(path, &captured.Mesh)
	case result.N64 == nil:
		return fmt.Errorf("%s: a display list needs -m n64, not %s", path, result.Method)
	case kind == ".c":
		return atomicfile.Write(path, func(w io.Writer) error { return result.N64.WriteC(w, stem(path), gbi) })
	}
	return atomicfile.Write(path, func(w io.Writer) error { return result.N64.WriteBinary(w, gbi) })
}

func exportROM(cmd *cobra.Command, path string, result *lab.Result, ipl3 string) (err error) {
	if result.N64 == nil || !result.N64.Drawn {
		return fmt.Errorf("%s: a ROM needs -m n64:ucode=draw, not %s", path, result.Method)
	}
	rom := n64.ROM{Title: stem(path)}
	if ipl3 == "" {
		warn(cmd, "this ROM boots in emulators only; --ipl3 FILE gives it boot code for a console")
	} else {
		const largestCartridge = 64 << 20
		rom.IPL3, err = readUpTo(ipl3, largestCartridge)
	}
	if err == nil {
		rom.Shots, err = result.Turntable(cmd.Context())
	}
	if err != nil {
		return err
	}
	var image bytes.Buffer
	switch err := result.N64.WriteROM(&image, rom); {
	case errors.Is(err, n64.ErrIPL3):
		return fmt.Errorf("%s: %w", ipl3, err)
	case err != nil:
		return fmt.Errorf("%s: %w", path, err)
	}
	return atomicfile.WriteBytes(path, image.Bytes())
}
