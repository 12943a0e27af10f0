package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/figure"
	"tesslab/internal/figure/canvas"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/lab"
)

type checkReport struct {
	Method    string      `json:"method"`
	Triangles int         `json:"triangles"`
	Cracks    int         `json:"cracks"`
	Widest    float64     `json:"widest"`
	At        *[3]float64 `json:"at,omitempty"`
	Between   []uint32    `json:"between,omitempty"` // the primitives
}

func newCheckCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "check SCENE -m METHOD", Short: "Count cracks in the triangles that a method makes; exit 1 on any", Args: arguments(1, 1),
		Example: "  tesslab check barrel -m pn -o cracks.png",
	}
	flags, picture, asJSON := addSceneFlags(cmd).withMethod().withLook(), addOutputFlag(cmd, "draw the cracks in this PNG `FILE`"), addJSONFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		return flags.withResult(args[0], func(l *lab.Lab, r *lab.Result) error {
			output, err := r.Output()
			if err != nil {
				return err
			}
			cracks := output.Cracks()
			if *picture != "" {
				if err := drawCracks(*picture, l, r, cracks); err != nil {
					return err
				}
			}
			report := checkReport{Method: r.Method.String(), Triangles: output.Triangles(), Cracks: len(cracks)}
			text := fmt.Sprintf("%s: %d triangles, %d cracks", r.Method, report.Triangles, report.Cracks)
			if cracks != nil {
				widest := cracks[0]
				report.Widest, report.At = widest.Width, &[3]float64{widest.At.X, widest.At.Y, widest.At.Z}
				for _, side := range widest.Sides {
					report.Between = append(report.Between, side.Primitive)
				}
				text += fmt.Sprintf("\nthe widest is %.4g, at %.6g, on primitives %d", report.Widest, *report.At, report.Between)
			}
			if err := printReport(cmd, *asJSON, report, text); err != nil || cracks == nil {
				return err
			}
			return failure{fmt.Sprintf("%s cracks with %s", r.Scene.Name, r.Method)}
		})
	}
	return cmd
}

func drawCracks(path string, l *lab.Lab, r *lab.Result, cracks []geom.Crack) error {
	r.Look.Lines = []gpu.Lines{lab.CrackLines(cracks, max(float64(r.Scene.Size.Y)/250, 1))}
	for range 2 {
		if err := r.Draw(); err != nil {
			return err
		}
	}
	return imagefile.WritePNG(path, figure.Sheet(r.Scene.Name, l.Renderer(), 1, []figure.Pane{r.Pane(canvas.SideA, &lab.Measures{Cracks: cracks})}))
}
