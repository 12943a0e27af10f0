package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"tesslab/internal/lab"
	"tesslab/n64"
	"tesslab/scenes"
)

type infoReport struct {
	Format  string   `json:"format"`
	Degrees []string `json:"degrees,omitempty"`
	scenes.Facts
	Hint   string             `json:"hint,omitempty"`
	Up     string             `json:"up"`
	Radius float64            `json:"radius"`
	Scales map[string]float64 `json:"n64_scale"` // the largest safe one, by microcode, with the model centred

	truth string
}

// truthOf says what a scene's error is measured from.
func truthOf(scene *scenes.Scene) string {
	reference := scene.Reference.Model
	switch {
	case reference != nil && reference.Mesh != nil:
		return fmt.Sprintf("a reference of %d triangles", reference.Mesh.Triangles())
	case reference != nil:
		return fmt.Sprintf("a reference of %d patches", len(reference.Patches))
	case scene.Subdivision:
		return "the cage's limit surface"
	case scene.Model.Mesh == nil:
		return "its own patches"
	}
	return "none, so error cannot rank methods"
}

func newInfoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "info SCENE",
		Short:   "Say what was read, and what will matter",
		Args:    arguments(1, 1),
		Example: examples("info model.glb"),
	}
	flags := addSceneFlags(cmd)
	asJSON := addJSONFlag(cmd)

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		scene, _, err := flags.load(args[0])
		if err != nil {
			return err
		}
		defer working("measuring")()
		report, err := newInfoReport(scene)
		if err != nil {
			return err
		}
		return printReport(cmd, *asJSON, report, report.String())
	}
	return cmd
}

func newInfoReport(scene *scenes.Scene) (*infoReport, error) {
	model := scene.Model
	report := &infoReport{
		Format:  model.Format,
		Degrees: model.Degrees,
		Facts:   model.Facts(),
		Up:      scenes.AxisName(scene.Up),
		Radius:  model.Bounds.Radius,
		Scales:  map[string]float64{},
		truth:   truthOf(scene),
	}
	if 2*report.Quads > report.Polygons && !scene.Subdivision {
		report.Hint = "if this is a subdivision cage, give --surface subdivision"
	}
	if !lab.FitsN64(report.Patches + report.Triangles) {
		return report, nil
	}
	patches, err := lab.Patches(scene)
	if err != nil {
		return nil, err
	}
	if scene.Subdivision {
		report.truth += fmt.Sprintf("; patch methods get %d patches", len(patches))
	}
	for _, name := range []string{"article", "direct"} {
		microcode, err := n64.Load(name)
		if err != nil {
			return nil, err
		}
		report.Scales[name] = microcode.Place(patches, 0).Scale
	}
	return report, nil
}

func (r *infoReport) String() string {
	var lines []string
	row := func(label, text string) { lines = append(lines, fmt.Sprintf("%-12s %s", label, text)) }

	row("format", r.Format)
	switch {
	case r.Patches > 0:
		row("patches", fmt.Sprintf("%d, with %d corners that have no normal of their own", r.Patches, r.BadCorners))
	case r.HasUVs:
		row("triangles", fmt.Sprintf("%d, over %d positions; %d edges are UV seams",
			r.Triangles, r.Positions, r.UVSeams))
	default:
		row("triangles", fmt.Sprintf("%d, over %d positions, with no UVs", r.Triangles, r.Positions))
	}
	if r.Hint != "" {
		row("quads", fmt.Sprintf("%d of %d faces; %s", r.Quads, r.Polygons, r.Hint))
	}
	if r.Degrees != nil {
		row("degrees", strings.Join(r.Degrees, "; "))
	}
	row("truth", r.truth)
	row("box", fmt.Sprintf("%.6g to %.6g; up is %s", r.Box[0], r.Box[1], r.Up))
	row("edges", fmt.Sprintf("%d shared, %d open, %d non-manifold, %d collapsed",
		r.SharedEdges, r.OpenEdges, r.NonManifoldEdges, r.CollapsedEdges))
	row("hard edges", fmt.Sprintf("%d (pn and phong crack there)", r.HardEdges))
	if r.FlippedEdges > 0 {
		row("winding", fmt.Sprintf("%d flipped edges, between faces that are wound opposite ways", r.FlippedEdges))
	}
	if r.Facing == "in" {
		row("facing", "inwards")
	}
	switch {
	case r.TJunctions > 0 && r.Patches > 0:
		row("T-junctions", fmt.Sprintf("%d (every method may leave hairline gaps there)", r.TJunctions))
	case r.TJunctions > 0:
		row("T-junctions", fmt.Sprintf("%d (the faces that they lie in are cut there, before any method runs)",
			r.TJunctions))
	}
	if len(r.Scales) > 0 {
		row("N64 scale", fmt.Sprintf("up to %.6g for article and tuned, and %.6g for direct, with the model centred",
			r.Scales["article"], r.Scales["direct"]))
	}
	return strings.Join(lines, "\n")
}
