package main

import (
	"fmt"
	"image"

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

func newDoctorCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "doctor", Short: "Report the GL driver, and try each method on it", Args: arguments(0, 0), Example: "  tesslab doctor"}
	asJSON := addJSONFlag(cmd)
	cmd.RunE = func(*cobra.Command, []string) error {
		var l lab.Lab
		defer l.Close()
		context, err := l.GL()
		if err != nil {
			return err
		}
		torus, err := scenes.Load("torus", scenes.Options{})
		if err != nil {
			return err
		}
		d := context.Driver()
		report := doctorReport{version, d.Renderer, d.Vendor, d.Version, d.Context, d.MaxLevel, d.MaxImageSize, d.Samples, nil}
		text := fmt.Sprintf("tesslab %s\n%s, by %s\nOpenGL %s, through %s\nlevels up to %d, pictures up to %d a side, %d samples a pixel\n",
			version, d.Renderer, d.Vendor, d.Version, d.Context, d.MaxLevel, d.MaxImageSize, d.Samples)
		var verdict error
		for _, method := range append(lab.MethodNames(), "n64:ucode=tuned", "n64:ucode=direct", "bezier:error=0.5,spacing=odd", "pn-aen:lod=6,spacing=even,displace=0.05", "flat:displace=bake") {
			test, outcome := selfTest{Method: method}, "ok"
			if err := tryMethod(&l, torus, method); err != nil {
				test.Problem, outcome, verdict = err.Error(), "FAILED: "+err.Error(), failure{"a self-test failed"}
			}
			report.Tests, text = append(report.Tests, test), text+fmt.Sprintf("\n%-42s %s", method, outcome)
		}
		if err := printReport(cmd, *asJSON, report, text); err != nil {
			return err
		}
		return verdict
	}
	return cmd
}

// tryMethod draws a closed surface, which must show, be watertight and be near its true shape.
func tryMethod(l *lab.Lab, scene *scenes.Scene, text string) error {
	method, err := lab.ParseMethod(text)
	if err != nil {
		return err
	}
	r, err := l.Run(scene, method, lab.LookAt(scene, image.Pt(96, 96)))
	if err != nil {
		return err
	}
	m, err := r.Measure()
	switch {
	case err != nil:
		return err
	case r.Triangles != m.Triangles || r.Triangles == 0:
		return fmt.Errorf("%d triangles were drawn and %d captured", r.Triangles, m.Triangles)
	case r.Image.RGBAAt(48, 66) == canvas.Background:
		return fmt.Errorf("%d triangles left the picture blank", r.Triangles)
	case m.Cracks != nil:
		return fmt.Errorf("%d cracks", len(m.Cracks))
	case m.Error != nil && !(m.Error.Max < 0.1*scene.Model.Bounds.Radius):
		return fmt.Errorf("it is %g from the true surface", m.Error.Max)
	}
	return nil
}
