package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"tesslab/compare"
	"tesslab/internal/figure"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/lab"
	"tesslab/internal/memory"
)

var pictureHeatKinds = strings.Join(lab.PictureHeatKinds, " or ")

type diffReport struct {
	lab.ImageFigures
	Heat heatReport `json:"heat"`
}

type diffFlags struct {
	kind                  string
	ppd, threshold, limit float64
	labelled              bool
	output                *string
	asJSON                *bool
}

func newDiffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "diff REFERENCE TEST",
		Short:   "Compare any two pictures; needs no GL",
		Args:    arguments(2, 2),
		Example: examples("diff before.png after.png --fail-above 0.01 -o heat.png"),
	}
	f := &diffFlags{output: addOutputFlag(cmd, "write the heatmap to this PNG `FILE`"), asJSON: addJSONFlag(cmd)}
	addRangeFlag(cmd, &f.limit)
	cmd.Flags().Float64Var(&f.ppd, "ppd", compare.DefaultPPD, "pixels per degree of the viewer's sight")
	cmd.Flags().Float64Var(&f.threshold, "fail-above", 1, "exit 1 if the `MEAN` FLIP is above this")
	cmd.Flags().StringVar(&f.kind, "heat", "flip", "the heatmap's `KIND`: "+pictureHeatKinds)
	cmd.Flags().BoolVar(&f.labelled, "legend", false, "put a title and a legend around the heatmap")

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := cmp.Or(f.check(), spareInputs(cmd, args...)); err != nil {
			return err
		}
		return f.diff(cmd, args[0], args[1])
	}
	return cmd
}

func (f *diffFlags) check() error {
	if lab.PictureHeatOf(f.kind) == nil {
		return fmt.Errorf("--heat is %q, and pictures alone give only %s", f.kind, pictureHeatKinds)
	}
	return cmp.Or(checkRange("ppd", f.ppd, 1, 1000), checkRange("fail-above", f.threshold, 0, 1), checkLimit(f.limit))
}

func readPair(referencePath, testPath string) (*compare.Pair, error) {
	reference, referenceErr := imagefile.Read(referencePath)
	test, testErr := imagefile.Read(testPath)
	if err := cmp.Or(referenceErr, testErr); err != nil {
		return nil, err
	}
	const bytesPerPixel = 32 // two deep copies, two fields, a heatmap and its sorted values
	size := reference.Bounds().Size()
	if err := memory.Check("comparing "+referencePath+" and "+testPath, bytesPerPixel*size.X*size.Y); err != nil {
		return nil, err
	}
	pair, err := compare.NewPair(reference, test)
	if err != nil {
		return nil, fmt.Errorf("%s and %s: %w", referencePath, testPath, err)
	}
	return pair, nil
}

func (f *diffFlags) diff(cmd *cobra.Command, reference, test string) error {
	pair, err := readPair(reference, test)
	if err != nil {
		return err
	}
	heat := lab.PictureHeatOf(f.kind).Paint(pair, f.ppd, f.limit, nil)
	figures := lab.CompareImages(pair, f.ppd, &heat)
	report := diffReport{ImageFigures: figures, Heat: summariseHeat(f.kind, &heat)}

	if *f.output != "" {
		picture := heat.Image
		if f.labelled {
			picture = figure.Sheet(test+" against "+reference, figures.String(), 1, []figure.Pane{heat.Pane})
		}
		if err := imagefile.WritePNG(*f.output, picture); err != nil {
			return err
		}
	}

	text := fmt.Sprintf("%s\n%s: %s; the heatmap spans 0 to %g", figures, heat.Label, heat.Figures[0], heat.Limit)
	err = printReport(cmd, *f.asJSON, report, text)
	if err == nil && figures.FLIPMean > f.threshold {
		return failure{fmt.Sprintf("the mean FLIP, %.6g, is above %g", figures.FLIPMean, f.threshold)}
	}
	return err
}
