package main

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"tesslab/internal/base/shell"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

type bakeReport struct {
	File     string  `json:"file"`
	Size     int     `json:"size"`
	Displace float64 `json:"displace"`
	MidLevel float64 `json:"mid_level"`
	Span     float64 `json:"span"`
	Missed   float64 `json:"missed"`
	NewUVs   bool    `json:"new_uvs"`
	Base     string  `json:"base,omitempty"`
	Normals  string  `json:"normals,omitempty"`
}

func newBakeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bake SCENE -m METHOD -o map.png",
		Short: "Write the 16-bit height map that takes a coarse mesh onto its truth",
		Args:  arguments(1, 1),
		Example: examples(
			"bake low.obj --reference high.obj -m pn-aen:map=1024 -o map.png",
			"bake scan.ply -m flat:reduce=1000 -o map.png --base-out base.glb",
		),
	}
	flags := addSceneFlags(cmd).withMethod()
	output := addOutputFlag(cmd, "the height map's PNG `FILE`")
	base := addWrittenFileFlag(cmd, "base-out", "",
		"write the base mesh to this .obj, .ply or .glb `FILE` (default: none, unless the map needs a new one)")
	normals := addWrittenFileFlag(cmd, "normals-out", "", "write the truth's normals to this PNG `FILE`")
	asJSON := addJSONFlag(cmd)

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if *output == "" {
			return errNoOutput
		}
		if err := cmp.Or(imagefile.CheckPNGName(*output), imagefile.CheckPNGName(*normals)); err != nil {
			return err
		}
		scene, setup, err := flags.load(args[0])
		if err != nil {
			return err
		}
		method := setup.Methods[1]
		if !method.Displaces() && !flags.given("method") {
			method, _ = lab.ParseMethod("pn-aen") // the scene's own is a patch method
		}

		var l lab.Lab
		finish := showProgress(&l)
		baked, err := l.Bake(cmd.Context(), scene, method)
		finish()
		if err != nil {
			return err
		}
		warn(cmd, baked.Warnings...)

		report := bakeReport{
			File:     *output,
			Size:     baked.Heights.Width,
			Displace: baked.Displace,
			MidLevel: baked.MidLevel,
			Span:     baked.Span,
			Missed:   baked.Missed,
			NewUVs:   baked.NewUVs != "",
			Base:     *base,
			Normals:  *normals,
		}
		if report.Base == "" && baked.NewBase {
			report.Base = unusedBaseName(*output)
		}
		if err := report.write(baked); err != nil {
			return err
		}
		return printReport(cmd, *asJSON, report, report.text(args[0], method.Name, baked.NewUVs))
	}
	return cmd
}

// unusedBaseName returns a name for the base mesh beside the map. The user did not ask for this file, so it must not
// overwrite another.
func unusedBaseName(mapPath string) string {
	prefix := strings.TrimSuffix(mapPath, filepath.Ext(mapPath)) + "-base"
	name := prefix + ".obj"
	for number := 2; ; number++ {
		if _, err := os.Lstat(name); err != nil {
			return name
		}
		name = fmt.Sprint(prefix, "-", number, ".obj")
	}
}

func (r *bakeReport) write(baked *lab.Baked) error {
	if r.Base != "" {
		if err := scenes.WriteMesh(r.Base, baked.Base); err != nil {
			return err
		}
	}
	square := image.Rect(0, 0, r.Size, r.Size)
	if r.Normals != "" {
		picture := image.NewRGBA(square)
		level := func(value float32) uint8 { return uint8(math.Round(float64(value+1) / 2 * math.MaxUint8)) }
		for i, n := range baked.Normals {
			picture.SetRGBA(i%r.Size, i/r.Size, color.RGBA{R: level(n[0]), G: level(n[1]), B: level(n[2]), A: 0xff})
		}
		if err := imagefile.WritePNG(r.Normals, picture); err != nil {
			return err
		}
	}
	picture := image.NewGray16(square)
	for i, height := range baked.Heights.Values {
		picture.SetGray16(i%r.Size, i/r.Size, color.Gray16{Y: uint16(math.Round(float64(height) * math.MaxUint16))})
	}
	return imagefile.WritePNG(r.File, picture)
}

func (r *bakeReport) text(scene, technique, whyNewUVs string) string {
	text := fmt.Sprintf("%s: %d×%[2]d; a point moves by (height - %.6g) × %.6g model units\n",
		r.File, r.Size, r.MidLevel, r.Span)
	switch {
	case r.NewUVs:
		text += fmt.Sprintf("%s: the base mesh, with new UVs, as %s\n", r.Base, whyNewUVs)
	case r.Base != "":
		text += r.Base + ": the base mesh\n"
	}
	return text + "To see it: " + shell.CommandLine("tesslab", "view", cmp.Or(r.Base, scene), "--height-map", r.File,
		"--mid-level", fmt.Sprintf("%.6g", r.MidLevel), "-b", fmt.Sprintf("%s:displace=%.6g", technique, r.Displace))
}
