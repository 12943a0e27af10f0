package main

import (
	"fmt"
	"image"
	"slices"

	"github.com/spf13/cobra"

	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

type selfTest struct {
	Method  string `json:"method"`
	Problem string `json:"problem,omitempty"`
}

type doctorReport struct {
	Version      string     `json:"version"`
	Renderer     string     `json:"renderer"`
	Vendor       string     `json:"vendor"`
	GLVersion    string     `json:"gl_version"`
	Context      string     `json:"context"`
	MaxLevel     int        `json:"max_level"`
	MaxImageSize int        `json:"max_image_size"`
	Samples      int        `json:"samples"`
	Tests        []selfTest `json:"tests"`
}

func (r *doctorReport) String() string {
	text := fmt.Sprintf("tesslab %s\n%s, by %s\n", r.Version, r.Renderer, r.Vendor)
	text += fmt.Sprintf("OpenGL %s, through %s\n", r.GLVersion, r.Context)
	text += fmt.Sprintf("levels up to %d, pictures up to %d a side, %d samples a pixel\n",
		r.MaxLevel, r.MaxImageSize, r.Samples)
	for _, test := range r.Tests {
		outcome := "ok"
		if test.Problem != "" {
			outcome = "FAILED: " + test.Problem
		}
		text += fmt.Sprintf("\n%-42s %s", test.Method, outcome)
	}
	return text
}

// selfTestMethods are each method as it comes, then the settings that take other paths.
var selfTestMethods = append(lab.MethodNames(),
	"n64:ucode=tuned",
	"n64:ucode=direct",
	"bezier:error=0.5,spacing=odd",
	"pn-aen:lod=6,spacing=even,displace=0.05",
	"flat:displace=bake",
)

func newDoctorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "doctor",
		Short:   "Report the GL driver, and try each method on it",
		Args:    arguments(0, 0),
		Example: examples("doctor"),
	}
	asJSON := addJSONFlag(cmd)

	cmd.RunE = func(*cobra.Command, []string) error {
		report, err := examine()
		if err != nil {
			return err
		}
		err = printReport(cmd, *asJSON, report, report.String())
		if err == nil && slices.ContainsFunc(report.Tests, func(test selfTest) bool { return test.Problem != "" }) {
			return failure{"a self-test failed"}
		}
		return err
	}
	return cmd
}

func examine() (*doctorReport, error) {
	var l lab.Lab
	defer l.Close()
	context, err := l.GL()
	if err != nil {
		return nil, err
	}
	torus, err := scenes.Load("torus", scenes.Options{})
	if err != nil {
		return nil, err
	}

	driver := context.Driver()
	report := &doctorReport{
		Version:      version,
		Renderer:     driver.Renderer,
		Vendor:       driver.Vendor,
		GLVersion:    driver.Version,
		Context:      driver.Context,
		MaxLevel:     driver.MaxLevel,
		MaxImageSize: driver.MaxImageSize,
		Samples:      driver.Samples,
	}
	for _, method := range selfTestMethods {
		test := selfTest{Method: method}
		if err := tryOnTorus(&l, torus, method); err != nil {
			test.Problem = err.Error()
		}
		report.Tests = append(report.Tests, test)
	}
	return report, nil
}

// tryOnTorus draws the torus, which must show, be watertight and be near its true shape.
func tryOnTorus(l *lab.Lab, torus *scenes.Scene, text string) error {
	const worstError = 0.1 // in bounding radii
	size, nearRim := image.Pt(96, 96), image.Pt(48, 66)

	method, err := lab.ParseMethod(text)
	if err != nil {
		return err
	}
	drawn, err := l.Run(torus, method, lab.LookAt(torus, size))
	if err != nil {
		return err
	}
	measured, err := drawn.Measure()
	switch {
	case err != nil:
		return err
	case drawn.Triangles != measured.Triangles || drawn.Triangles == 0:
		return fmt.Errorf("%d triangles were drawn and %d captured", drawn.Triangles, measured.Triangles)
	case drawn.Image.RGBAAt(nearRim.X, nearRim.Y) == canvas.Background:
		return fmt.Errorf("%d triangles left the picture blank", drawn.Triangles)
	case measured.Cracks != nil:
		return fmt.Errorf("%d cracks", len(measured.Cracks))
	case measured.Error != nil && !(measured.Error.Max < worstError*torus.Model.Bounds.Radius):
		return fmt.Errorf("it is %g from the true surface", measured.Error.Max)
	}
	return nil
}
