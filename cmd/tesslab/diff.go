package main

import (
	"cmp"
	"fmt"
	"image"
	"image/draw"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"tesslab/compare"
	"tesslab/internal/base/memory"
	"tesslab/internal/base/shell"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/lab"
	"tesslab/internal/ui/figure"
)

const largestFLIP = 1

var pictureHeatKinds = strings.Join(lab.PictureHeatKinds, " or ")

type diffReport struct {
	lab.ImageFigures
	Heat heatReport `json:"heat"`
}

type diffFlags struct {
	kind                  string
	ppd, threshold, limit float64
	labelled              bool
	output, html          *string
	asJSON                *bool
}

func newDiffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "diff REFERENCE TEST",
		Short:   "Compare any two pictures; needs no GL",
		Args:    arguments(2, 2),
		Example: examples("diff before.png after.png --fail-above 0.01 -o heat.png --report diff.html"),
	}
	f := &diffFlags{output: addOutputFlag(cmd, "write the heatmap to this PNG `FILE`"), asJSON: addJSONFlag(cmd)}
	f.html = addReportFlag(cmd)
	addRangeFlag(cmd, &f.limit)
	cmd.Flags().Float64Var(&f.ppd, "ppd", compare.DefaultPPD, "pixels per degree of the viewer's sight")
	cmd.Flags().Float64Var(&f.threshold, "fail-above", largestFLIP, "exit 1 if the `MEAN` FLIP is above this")
	cmd.Flags().StringVar(&f.kind, "heat", "flip", "the heatmap's `KIND`: "+pictureHeatKinds)
	cmd.Flags().BoolVar(&f.labelled, "legend", false, "put a title and a legend around the heatmap")

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := cmp.Or(f.check(), refuseOverwrites(cmd, args...)); err != nil {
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
	return cmp.Or(
		checkRange("ppd", f.ppd, 1, 1000),
		checkRange("fail-above", f.threshold, 0, largestFLIP),
		checkLimit(f.limit),
	)
}

// pictures is the two images that diff compares, with their paths.
type pictures struct {
	referencePath, testPath string
	reference, test         image.Image
}

func readPictures(referencePath, testPath string) (pictures, error) {
	reference, referenceErr := imagefile.Read(referencePath)
	test, testErr := imagefile.Read(testPath)
	read := pictures{referencePath: referencePath, testPath: testPath, reference: reference, test: test}
	return read, cmp.Or(referenceErr, testErr)
}

func (p pictures) pair() (*compare.Pair, error) {
	const bytesPerPixel = 32 // two deep copies, two fields, a heatmap and its sorted values
	both := p.referencePath + " and " + p.testPath
	size := p.reference.Bounds().Size()
	if err := memory.Check("comparing "+both, bytesPerPixel*size.X*size.Y); err != nil {
		return nil, err
	}
	pair, err := compare.NewPair(p.reference, p.test)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", both, err)
	}
	return pair, nil
}

func (p pictures) title() string { return p.testPath + " against " + p.referencePath }

func (p pictures) page(answer string, heat *figure.Heat) figure.Report {
	pane := func(path string, picture image.Image) figure.Pane {
		shown := image.NewRGBA(heat.Image.Rect)
		draw.Draw(shown, shown.Rect, picture, picture.Bounds().Min, draw.Src)
		return figure.Pane{Label: path, Image: shown}
	}
	difference := figure.Case{
		Name:  "The difference",
		A:     pane(p.referencePath, p.reference),
		B:     pane(p.testPath, p.test),
		Heat:  []figure.Pane{heat.Pane},
		Focus: figure.Hotspot(heat.Heatmap.Field, heat.Image.Rect),
	}
	command := shell.CommandLine("tesslab", os.Args[1:]...)
	return figure.Report{Title: p.title(), Answer: answer, Command: command, Cases: []figure.Case{difference}}
}

func (f *diffFlags) diff(cmd *cobra.Command, referencePath, testPath string) error {
	files, err := readPictures(referencePath, testPath)
	if err != nil {
		return err
	}
	pair, err := files.pair()
	if err != nil {
		return err
	}
	heat := figure.PaintHeat(lab.PictureHeatOf(f.kind).Measure(pair, f.ppd, nil), f.limit)
	figures := lab.CompareImages(pair, f.ppd, heat.Heatmap)
	report := diffReport{ImageFigures: figures, Heat: summariseHeat(f.kind, &heat)}
	heat.AddImageFigures(figures)
	text := fmt.Sprintf("%s: %s\nthe heatmap spans 0 to %g", heat.Label, strings.Join(heat.Figures, "\n"), heat.Limit)

	if err := f.write(files, f.verdict(figures), &heat); err != nil {
		return err
	}
	err = printReport(cmd, *f.asJSON, report, text)
	if err == nil && figures.FLIPMean > f.threshold {
		return failure{fmt.Sprintf("the mean FLIP, %.6g, is above %g", figures.FLIPMean, f.threshold)}
	}
	return err
}

func (f *diffFlags) verdict(figures lab.ImageFigures) string {
	switch {
	case figures.PSNR == nil:
		return "The pictures are equal."
	case figures.FLIPMean > f.threshold:
		return fmt.Sprintf("Failed: the mean FLIP is above %g.", f.threshold)
	case f.threshold < largestFLIP:
		return fmt.Sprintf("Passed: they differ, but the mean FLIP is within %g.", f.threshold)
	}
	return "They differ, most of all inside the box."
}

func (f *diffFlags) write(files pictures, verdict string, heat *figure.Heat) (err error) {
	if *f.output != "" {
		picture := heat.Image
		if f.labelled {
			sheet := figure.Sheet{Title: files.title(), Answer: verdict, Columns: 1, Panes: []figure.Pane{heat.Pane}}
			sheet.Focus = figure.Hotspot(heat.Heatmap.Field, picture.Rect)
			picture = sheet.Image()
		}
		err = imagefile.WritePNG(*f.output, picture)
	}
	if err == nil && *f.html != "" {
		err = files.page(verdict, heat).Write(*f.html)
	}
	return err
}
