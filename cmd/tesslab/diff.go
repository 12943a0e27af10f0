package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"tesslab/compare"
	"tesslab/internal/figure"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/lab"
)

func newDiffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "diff REFERENCE TEST", Short: "Compare any two pictures; needs no GL", Args: arguments(2, 2),
		Example: "  tesslab diff before.png after.png --fail-above 0.01 -o heat.png",
	}
	var limit float64
	addRangeFlag(cmd, &limit)
	ppd := cmd.Flags().Float64("ppd", compare.DefaultPPD, "pixels per degree of the viewer's sight")
	threshold := cmd.Flags().Float64("fail-above", 1, "exit 1 if the `MEAN` FLIP is above this")
	kind := cmd.Flags().String("heat", "flip", "the heatmap's `KIND`: flip or abs")
	output, asJSON := addOutputFlag(cmd, "write the heatmap to this PNG `FILE`"), addJSONFlag(cmd)
	labelled := cmd.Flags().Bool("legend", false, "put a title and a legend around the heatmap")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if *kind != "flip" && *kind != "abs" {
			return fmt.Errorf("--heat is %q, and pictures alone give only flip or abs", *kind)
		}
		reference, referenceErr := imagefile.Read(args[0])
		test, testErr := imagefile.Read(args[1])
		if err := cmp.Or(checkRange("ppd", *ppd, 1, 1000), checkRange("fail-above", *threshold, 0, 1), checkRange("range", limit, 0, 1e30), referenceErr, testErr, spareInputs(*output, args...)); err != nil {
			return err
		}
		pair, err := compare.NewPair(reference, test)
		if err != nil {
			return fmt.Errorf("%s and %s: %w", args[0], args[1], err)
		}
		figures, heat := lab.CompareImages(pair, *ppd), lab.ImageHeat(*kind, pair, *ppd, limit, nil)
		report := struct {
			lab.ImageFigures
			Heat heatReport `json:"heat"`
		}{figures, heatReport{*kind, heat.Field.Unit, heat.Limit, heat.Summarise()}}
		if *labelled {
			heat.Image = figure.Sheet(args[1]+" against "+args[0], figures.String(), 1, []figure.Pane{heat.Pane})
		}
		if *output != "" {
			err = imagefile.WritePNG(*output, heat.Image)
		}
		if err == nil {
			err = printReport(cmd, *asJSON, report, fmt.Sprintf("%s\n%s: %s; the heatmap spans 0 to %g", figures, heat.Label, heat.Figures[0], heat.Limit))
		}
		if err == nil && figures.FLIPMean > *threshold {
			return failure{fmt.Sprintf("the mean FLIP, %.6g, is above %g", figures.FLIPMean, *threshold)}
		}
		return err
	}
	return cmd
}
