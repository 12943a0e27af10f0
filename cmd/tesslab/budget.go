package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"tesslab/gpu"
	"tesslab/internal/base/format"
	"tesslab/internal/base/suggest"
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
		Short: "Find the cheapest crack-free setting for an error or a look, or the best for a cost",
		Args:  arguments(1, 1),
		Example: examples(
			"budget teapot --max-error 0.5 -o chart.png",
			"budget low.glb --reference high.glb --percentile 99 --least bytes",
			"budget low.glb --reference high.glb --max-bytes 200000",
			"budget scan.ply --reduce 1000 --max-triangles 20000",
		),
	}
	var limits budget.Limits
	cmd.Flags().Float64Var(&limits.MaxError, "max-error", 0,
		"`PX` of error allowed (default 1, unless another limit is given)")
	cmd.Flags().Float64Var(&limits.Percentile, "percentile", 0,
		"apply the error to `P` percent of the area (default: all of it)")
	cmd.Flags().Float64Var(&limits.MaxFLIP, "max-flip", 0, "mean FLIP against the truth allowed, `F` from 0 to 1")
	least := cmd.Flags().String("least", budget.CostNames[budget.Triangles],
		"the `COST` to spend least of: "+strings.Join(budget.CostNames, ", "))
	cmd.Flags().IntVar(&limits.MaxTriangles, "max-triangles", 0, "`N` triangles allowed")
	cmd.Flags().IntVar(&limits.MaxBytes, "max-bytes", 0, "`N` bytes of vertices, indices and maps allowed")
	cmd.Flags().IntVar(&limits.Reduce, "reduce", 0,
		"start the techniques from the model simplified to `N` triangles (default: the scene's reduce=)")
	flags := addSceneFlags(cmd)
	chart := addOutputFlag(cmd, "write the chart to this PNG or SVG `FILE`")
	asJSON := addJSONFlag(cmd)

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := cmp.Or(completeLimits(cmd, &limits, *least), figure.CheckChartName(*chart)); err != nil {
			return err
		}
		scene, setup, err := flags.load(args[0])
		if err != nil {
			return err
		}

		limits.Reduce = cmp.Or(limits.Reduce, setup.Methods[1].Reduction(), setup.Methods[0].Reduction())

		var l lab.Lab
		defer l.Close()
		observer, finish := budget.Observer{Tried: rowPrinter(cmd.OutOrStdout(), limits)}, func() {}
		if *asJSON {
			observer.Tried = nil
			observer.Progress, finish = progress("sweeping")
		}
		sweep, err := budget.Run(cmd.Context(), &l, scene, setup.Settings, limits, observer)
		finish()
		if err == nil && *chart != "" {
			err = figure.BudgetChart(sweep, scene.Name).Write(*chart)
		}
		if err != nil {
			return err
		}

		err = printReport(cmd, *asJSON, budgetReport{Renderer: l.Renderer(), Sweep: sweep}, sweepText(sweep))
		if err == nil && sweep.Answer == nil {
			return failure{"nothing meets the budget"}
		}
		return err
	}
	return cmd
}

// completeLimits checks the limits that were given, and with none allows a pixel.
func completeLimits(cmd *cobra.Command, limits *budget.Limits, least string) error {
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
	if given("max-flip") {
		errs = append(errs, checkRange("max-flip", limits.MaxFLIP, 0.0001, 1))
	}
	// To spend least of something, there must be a quality to reach.
	if errs == nil || given("least") && !limits.LimitsQuality() {
		limits.MaxError = 1
	}
	if given("percentile") {
		errs = append(errs, checkRange("percentile", limits.Percentile, 1, 100))
	}
	if given("percentile") && limits.MaxFLIP > 0 && limits.MaxError == 0 {
		errs = append(errs, errors.New("--percentile applies to --max-error, so give that too"))
	}
	limits.Least = budget.Cost(slices.Index(budget.CostNames, least))
	if limits.Least < 0 {
		errs = append(errs, fmt.Errorf("--least cannot be %q%s", least, suggest.Choices(least, budget.CostNames)))
	}
	if given("reduce") {
		errs = append(errs, checkRange("reduce", float64(limits.Reduce), lab.ReduceOption.Min, lab.ReduceOption.Max))
	}
	return cmp.Or(errs...)
}

// rowPrinter prints each trial as a row, and the heading before the first.
func rowPrinter(w io.Writer, limits budget.Limits) func(*budget.Trial) {
	widths := []int{-46, 10, 9, 7, 9, 11, 9, 8, 11, 0} // A negative one aligns left.
	printRow := func(cells ...string) {
		for i, cell := range cells {
			cells[i] = fmt.Sprintf("%*s", widths[i], cell)
		}
		fmt.Fprintln(w, strings.TrimRight(strings.Join(cells, " "), " "))
	}
	printHeading := sync.OnceFunc(func() {
		share := lab.FormatOption(cmp.Or(limits.Percentile, 99)) + "% px"
		printRow("method", "triangles", "error px", "cracks", "draw ms", "bytes", share, "FLIP", "packed",
			" RSP cycles")
	})
	return func(t *budget.Trial) {
		share, flip, cycles := t.P99Px, "", ""
		if limits.Percentile > 0 {
			share = t.JudgedPx()
		}
		if t.FLIP != nil {
			flip = format.Number(*t.FLIP)
		}
		if t.Cycles > 0 {
			cycles = figure.CyclesText(t.CycleRange) + figure.DrawingText(t.DrawCycles)
		} else if t.DrawCycles > 0 {
			cycles, _ = budget.Cycles.Amount(t)
		}
		printHeading()
		printRow(t.Method, format.Count(t.Triangles), format.Number(t.ErrorPx), fmt.Sprint(t.Cracks),
			format.Number(t.Milliseconds), format.Count(t.Bytes), format.Number(share), flip,
			format.Count(t.PackedBytes), " "+cycles)
	}
}

func sweepText(sweep *budget.Sweep) string {
	lines := []string{"", sweep.Note}
	if sweep.Verdict != nil {
		lines = append(lines, sweep.Verdict.String())
	}
	return strings.Join(slices.Concat(lines, []string{""}, sweep.Answers()), "\n")
}
