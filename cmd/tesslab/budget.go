package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"tesslab/gpu"
	"tesslab/internal/base/format"
	"tesslab/internal/budget"
	"tesslab/internal/lab"
	"tesslab/internal/ui/figure"
)

type budgetReport struct {
	Renderer string `json:"renderer"`
	*budget.Sweep
}

func newBudgetCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "budget SCENE",
		Short: "Find the cheapest crack-free setting for an error, or the best for a triangle count",
		Args:  arguments(1, 1),
		Example: examples(
			"budget teapot --max-error 0.5 -o chart.png",
			"budget low.glb --reference high.glb --max-bytes 200000",
			"budget scan.ply --reduce 1000 --max-triangles 20000",
		),
	}
	var limits budget.Limits
	cmd.Flags().Float64Var(&limits.MaxError, "max-error", 0,
		"`PX` of error allowed (default 1, unless another limit is given)")
	cmd.Flags().IntVar(&limits.MaxTriangles, "max-triangles", 0, "`N` triangles allowed")
	cmd.Flags().IntVar(&limits.MaxBytes, "max-bytes", 0, "`N` bytes of vertices, indices and maps allowed")
	cmd.Flags().IntVar(&limits.Reduce, "reduce", 0,
		"start the techniques from the model simplified to `N` triangles (default: the scene's reduce=)")
	flags := addSceneFlags(cmd)
	chart := addOutputFlag(cmd, "write the chart to this PNG or SVG `FILE`")
	asJSON := addJSONFlag(cmd)

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := cmp.Or(completeLimits(cmd, &limits), figure.CheckChartName(*chart)); err != nil {
			return err
		}
		scene, setup, err := flags.load(args[0])
		if err != nil {
			return err
		}

		limits.Reduce = cmp.Or(limits.Reduce, setup.Methods[1].Reduction(), setup.Methods[0].Reduction())

		var l lab.Lab
		defer l.Close()
		update, finish := progress("sweeping")
		sweep, err := budget.Run(cmd.Context(), &l, scene, setup.Settings, limits, update)
		finish()
		if err == nil && *chart != "" {
			err = figure.BudgetChart(sweep, scene.Name).Write(*chart)
		}
		if err != nil {
			return err
		}

		err = printReport(cmd, *asJSON, budgetReport{Renderer: l.Renderer(), Sweep: sweep}, sweepText(sweep))
		if err == nil && sweep.Best == nil {
			return failure{"nothing meets the budget"}
		}
		return err
	}
	return cmd
}

// completeLimits checks the limits that were given, and with none allows a pixel.
func completeLimits(cmd *cobra.Command, limits *budget.Limits) error {
	given := cmd.Flags().Changed
	var errs []error
	if given("max-triangles") {
		errs = append(errs, checkRange("max-triangles", float64(limits.MaxTriangles), 1, gpu.MaxTriangles))
	}
	if given("max-error") {
		errs = append(errs, checkRange("max-error", limits.MaxError, 0.001, 10000))
	}
	if given("max-bytes") {
		errs = append(errs, checkRange("max-bytes", float64(limits.MaxBytes), 1, 1e12))
	}
	if errs == nil {
		limits.MaxError = 1
	}
	if given("reduce") {
		errs = append(errs, checkRange("reduce", float64(limits.Reduce), lab.ReduceOption.Min, lab.ReduceOption.Max))
	}
	return cmp.Or(errs...)
}

func sweepText(sweep *budget.Sweep) string {
	const row = "%-*s %10s %9s %7s %9s %11s%s\n"
	width := 32
	for _, t := range sweep.Trials {
		width = max(width, len(t.Method))
	}
	text := fmt.Sprintf(row, width, "method", "triangles", "error px", "cracks", "draw ms", "bytes", "  RSP cycles")
	for _, t := range sweep.Trials {
		cycles := ""
		if t.Cycles > 0 {
			cycles = "  " + figure.CyclesText(t.CycleRange) + figure.DrawingText(t.DrawCycles)
		}
		text += fmt.Sprintf(row, width, t.Method, format.Count(t.Triangles), format.Number(t.ErrorPx),
			fmt.Sprint(t.Cracks), format.Number(t.Milliseconds), format.Count(t.Bytes), cycles)
	}
	text += "\n" + sweep.Note + "\n"
	if sweep.Verdict != nil {
		text += sweep.Verdict.String() + "\n"
	}
	return text + sweep.Answer()
}
