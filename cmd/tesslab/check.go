package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/lab"
	"tesslab/internal/ui/figure"
)

type checkReport struct {
	Method    string      `json:"method"`
	Triangles int         `json:"triangles"`
	Cracks    int         `json:"cracks"`
	Widest    float64     `json:"widest"`
	At        *[3]float64 `json:"at,omitempty"`
	Between   []uint32    `json:"between,omitempty"` // The primitives on each side of the widest crack.
}

func newCheckReport(method lab.Method, triangles int, cracks []geom.Crack) checkReport {
	report := checkReport{Method: method.String(), Triangles: triangles, Cracks: len(cracks)}
	if cracks == nil {
		return report
	}
	widest := cracks[0]
	report.Widest = widest.Width
	report.At = &[3]float64{widest.At.X, widest.At.Y, widest.At.Z}
	for _, side := range widest.Sides {
		report.Between = append(report.Between, side.Primitive)
	}
	return report
}

func (r checkReport) String() string {
	text := fmt.Sprintf("%s: %d triangles, %d cracks", r.Method, r.Triangles, r.Cracks)
	if r.Cracks > 0 {
		text += fmt.Sprintf("\nthe widest is %.4g, at %.6g, on primitives %d", r.Widest, *r.At, r.Between)
	}
	return text
}

func newCheckCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "check SCENE -m METHOD",
		Short:   "Count cracks in the triangles that a method makes; exit 1 on any",
		Args:    arguments(1, 1),
		Example: examples("check barrel -m pn -o cracks.png"),
	}
	flags := addSceneFlags(cmd).withMethod().withViewFlags()
	picture := addOutputFlag(cmd, "draw the cracks in this PNG `FILE`")
	asJSON := addJSONFlag(cmd)

	check := func(l *lab.Lab, result *lab.Result) error {
		captured, err := result.CaptureShape(cmd.Context())
		if err != nil {
			return err
		}
		cracks := captured.Cracks()
		if *picture != "" {
			if err := drawCracks(cmd.Context(), *picture, l, result, cracks); err != nil {
				return err
			}
		}

		report := newCheckReport(result.Method, captured.Triangles(), cracks)
		err = printReport(cmd, *asJSON, report, report.String())
		if err == nil && cracks != nil {
			return failure{fmt.Sprintf("%s cracks with %s", result.Scene.Name, result.Method)}
		}
		return err
	}
	cmd.RunE = func(_ *cobra.Command, args []string) error { return flags.withResult(args[0], check) }
	return cmd
}

func drawCracks(ctx context.Context, path string, l *lab.Lab, result *lab.Result, cracks []geom.Crack) error {
	const linesToAPicture = 250
	lineWidth := max(float64(result.Scene.Size.Y)/linesToAPicture, 1)
	result.Settings.Lines = []gpu.Lines{lab.CrackLines(cracks, lineWidth)}
	if err := result.Draw(ctx); err != nil {
		return err
	}
	if err := result.Retime(ctx); err != nil {
		return err
	}
	pane := figure.ResultPane(result, figure.MethodColour(result.Method), &lab.Measures{Cracks: cracks})
	pane = pane.Cropped(figure.Content(result.Image))
	sheet := figure.Sheet{Title: result.Scene.Name, Footer: l.Renderer(), Columns: 1, Panes: []figure.Pane{pane}}
	return imagefile.WritePNG(path, sheet.Image())
}
