package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"tesslab/cmd/tesslab/internal/selftest"
	"tesslab/gpu"
)

// selfTest is the JSON for one self-test's outcome in one GL context.
type selfTest struct {
	Method  string `json:"method"`
	Context string `json:"context"`
	Problem string `json:"problem,omitempty"`
}

type doctorReport struct {
	Version             string     `json:"version"`
	Renderer            string     `json:"renderer"`
	Vendor              string     `json:"vendor"`
	GLVersion           string     `json:"gl_version"`
	Context             string     `json:"context"`
	Software            bool       `json:"software"`
	MaxLevel            int        `json:"max_level"`
	MaxImageSize        int        `json:"max_image_size"`
	Samples             int        `json:"samples"`
	SamplePositions     string     `json:"sample_positions"`
	CountsByFeedback    bool       `json:"counts_by_feedback"`
	WireframeByFeedback bool       `json:"wireframe_by_feedback"`
	TimesByWallClock    bool       `json:"times_by_wall_clock"`
	Window              string     `json:"window_renderer"` // "" with no display
	Tests               []selfTest `json:"tests"`
}

// paths says, a line each, how tesslab works on this driver.
func (r *doctorReport) paths() (text string) {
	quirks := os.Getenv("TESSLAB_QUIRKS")
	for _, note := range []struct {
		applies bool
		line    string
	}{
		{r.Software, "it draws on the CPU, so its times are not a GPU's"},
		{r.Samples <= 1, "it has no multisampled targets, so pictures are not anti-aliased"},
		{r.CountsByFeedback, "it counts triangles only under transform feedback, so pictures use that"},
		{r.WireframeByFeedback, "a geometry shader cannot follow tessellation, so wireframes use transform feedback"},
		{r.TimesByWallClock, "its timer queries are of no use, so draws are timed by the wall clock"},
		{!r.TimesByWallClock, "draws are timed by its timer queries"},
		{quirks != "", "TESSLAB_QUIRKS asks for other drivers' paths: " + quirks},
	} {
		if note.applies {
			text += note.line + "\n"
		}
	}
	return text
}

func (r *doctorReport) String() string {
	text := fmt.Sprintf("tesslab %s\n%s, by %s\n", r.Version, r.Renderer, r.Vendor)
	text += fmt.Sprintf("OpenGL %s, through %s\n", r.GLVersion, r.Context)
	text += fmt.Sprintf("levels up to %d, pictures up to %d a side, %d samples a pixel\n",
		r.MaxLevel, r.MaxImageSize, r.Samples)
	text += r.paths()
	text += "the window: " + cmp.Or(r.Window, "not tried, as there is no display") + "\n"
	for _, test := range r.Tests {
		outcome := "ok"
		if test.Problem != "" {
			outcome = "FAILED: " + test.Problem
		}
		text += fmt.Sprintf("\n%-7s %-48s %s", test.Context, test.Method, outcome)
	}
	return text
}

func newDoctorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "doctor",
		Short:   "Report the GL driver, and try each method, target and stage on it",
		Args:    arguments(0, 0),
		Example: examples("doctor"),
	}
	asJSON := addJSONFlag(cmd)

	cmd.RunE = func(*cobra.Command, []string) error {
		report, err := examine(cmd.Context())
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

func examine(ctx context.Context) (*doctorReport, error) {
	gl, err := gpu.Open()
	if err != nil {
		return nil, err
	}
	defer gl.Close()
	driver := gl.Driver()
	report := &doctorReport{
		Version:             version,
		Renderer:            driver.Renderer,
		Vendor:              driver.Vendor,
		GLVersion:           driver.Version,
		Context:             driver.Context,
		MaxLevel:            driver.MaxLevel,
		MaxImageSize:        driver.MaxImageSize,
		Samples:             driver.Samples,
		SamplePositions:     driver.SamplePositions,
		Software:            driver.Software,
		CountsByFeedback:    driver.CountsByFeedback,
		WireframeByFeedback: driver.WireframeByFeedback,
		TimesByWallClock:    driver.TimesByWallClock,
	}
	report.try(ctx, gl)
	if driver.Context == "window" {
		report.Window = driver.Renderer
		return report, ctx.Err()
	}

	// The window may well be on another driver than EGL finds.
	window, err := gpu.OpenHiddenWindow()
	switch {
	case errors.Is(err, gpu.ErrNoDisplay):
	case err != nil:
		report.Tests = append(report.Tests, selfTest{Method: "opening", Context: "window", Problem: err.Error()})
	default:
		defer window.Close()
		report.Window = window.Driver().Renderer
		report.try(ctx, window)
	}
	return report, ctx.Err()
}

func (r *doctorReport) try(ctx context.Context, gl *gpu.Context) {
	for _, outcome := range selftest.Run(ctx, gl) {
		test := selfTest{Method: outcome.Name, Context: gl.Driver().Context}
		if outcome.Err != nil {
			test.Problem = outcome.Err.Error()
		}
		r.Tests = append(r.Tests, test)
	}
}
