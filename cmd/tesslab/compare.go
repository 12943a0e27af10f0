package main

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"tesslab/compare"
	"tesslab/internal/figure"
	"tesslab/internal/figure/canvas"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

type sideReport struct {
	Method     string                `json:"method"`
	Triangles  int                   `json:"triangles"`
	DrawMS     float64               `json:"draw_ms"`
	Cracks     int                   `json:"cracks"`
	Error      *compare.SurfaceError `json:"error,omitempty"`
	LimitError *compare.SurfaceError `json:"limit_error,omitempty"`
	RSP        *rspReport            `json:"rsp,omitempty"`
	CPU        *cpuReport            `json:"cpu,omitempty"`
}

type cpuReport struct {
	Adds       int `json:"adds"`
	Multiplies int `json:"multiplies"`
}

type heatReport struct {
	Kind  string  `json:"kind"`
	Unit  string  `json:"unit"`
	Range float64 `json:"range"`
	compare.Stats
}

// versusReport is one method against B.
type versusReport struct {
	A     sideReport       `json:"a"`
	Image lab.ImageFigures `json:"image"`
	Heat  []heatReport     `json:"heat"`
}

type compareReport struct {
	Renderer string `json:"renderer"`
	versusReport
	B      sideReport     `json:"b"`
	Others []versusReport `json:"others,omitempty"`
}

func newCompareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "compare SCENE", Short: "Compare methods with no display: figures, a sheet, a report", Args: arguments(1, 1),
		Example: "  tesslab compare teapot -a n64 -b exact --heat error -o sheet.png\n  tesslab compare teapot -a flat -a phong -a pn -b exact --report all.html",
	}
	flags, asJSON := addSceneFlags(cmd).withSides(), addJSONFlag(cmd)
	others := repeated{into: &flags.a}
	cmd.Flags().Lookup("method-a").Value = &others
	cmd.Flags().Lookup("method-a").Usage += "; repeat it to set several against B"
	sheet, html := addOutputFlag(cmd, "write a labelled sheet to this PNG `FILE`"), addReportFlag(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := imagefile.CheckPNGName(*sheet); err != nil {
			return err
		}
		scene, setup, err := flags.load(args[0])
		if err != nil {
			return err
		}
		methods := []lab.Method{setup.Methods[1], setup.Methods[0]}
		for _, text := range others.rest {
			method, err := lab.ParseMethod(text)
			if methods = append(methods, method); err != nil {
				return err
			}
		}
		var l lab.Lab
		defer l.Close()
		c := comparison{cmd: cmd, lab: &l, scene: scene, setup: setup, limit: flags.limit}
		if err := c.run(methods); err != nil {
			return err
		}
		if *sheet != "" {
			err = imagefile.WritePNG(*sheet, c.sheet())
		}
		if *html != "" && err == nil {
			err = figure.Report{Title: scene.Name, Renderer: l.Renderer(), Command: lab.CommandLine(os.Args[1:]...), Cases: c.cases}.Write(*html)
		}
		if err != nil {
			return err
		}
		return printReport(cmd, *asJSON, c.report, c.text())
	}
	return cmd
}

func addReportFlag(cmd *cobra.Command) *string {
	return cmd.Flags().String("report", "", "write a self-contained HTML `FILE`")
}

// repeated is a flag whose first value goes to into.
type repeated struct {
	into *string
	rest []string
}

func (r *repeated) String() string { return "" }
func (r *repeated) Type() string   { return "string" }

func (r *repeated) Set(value string) error {
	if *r.into == "" {
		*r.into = value
	} else {
		r.rest = append(r.rest, value)
	}
	return nil
}

type comparison struct {
	cmd    *cobra.Command
	lab    *lab.Lab
	scene  *scenes.Scene
	setup  lab.Setup
	limit  float64
	report compareReport
	cases  []figure.Case
}

func (c *comparison) side(method lab.Method, accent color.RGBA) (r *lab.Result, s sideReport, p figure.Pane, err error) {
	defer working("tessellating and measuring " + method.String())()
	if r, err = c.lab.Run(c.scene, method, c.setup.Look); err != nil {
		return r, s, p, err
	}
	m, err := r.Measure()
	if err = cmp.Or(err, r.Draw(), r.CheckLevels()); err != nil {
		return r, s, p, err
	}
	warn(c.cmd, r.Warnings...)
	s = sideReport{Method: method.String(), Triangles: r.Triangles, DrawMS: r.Time.Seconds() * 1000, Cracks: len(m.Cracks), Error: m.Error, CPU: (*cpuReport)(r.Cost)}
	if m.Limit {
		s.Error, s.LimitError = nil, m.Error
	}
	if n := r.N64; n != nil {
		s.RSP = new(newRSPReport(n.Instructions, n.Cycles, n.Patches))
		s.RSP.Scale, s.RSP.Saturated = n.Placement.Scale, n.Saturated
	}
	return r, s, r.Pane(accent, m), nil
}

// run sets each of the other methods against the first.
func (c *comparison) run(methods []lab.Method) error {
	b, bReport, bPane, err := c.side(methods[0], canvas.SideB)
	if err != nil {
		return err
	}
	var all []versusReport
	var heats [][]lab.Heat
	shared := c.limit
	for _, method := range methods[1:] {
		a, aReport, aPane, err := c.side(method, canvas.SideA)
		if err != nil {
			return err
		}
		painted, heatErr := lab.Heats(c.setup.Heat, a, b, c.limit)
		pair, pairErr := compare.NewPair(b.Image, a.Image)
		if err := cmp.Or(heatErr, pairErr); err != nil {
			return err
		}
		all, heats = append(all, versusReport{A: aReport, Image: lab.CompareImages(pair, compare.DefaultPPD)}), append(heats, painted)
		c.cases, shared = append(c.cases, figure.Case{Name: fmt.Sprint(method, " against ", methods[0]), A: aPane, B: bPane}), max(shared, heats[len(heats)-1][0].Limit)
	}
	for i := range all {
		for k, heat := range heats[i] {
			heat.Repaint(shared)
			all[i].Heat = append(all[i].Heat, heatReport{c.setup.Heat, heat.Field.Unit, heat.Limit, heat.Summarise()})
			if k == 0 {
				heat.Figures = append(heat.Figures, all[i].Image.String())
			}
			c.cases[i].Heat = append(c.cases[i].Heat, heat.Pane)
		}
	}
	c.report = compareReport{c.lab.Renderer(), all[0], bReport, all[1:]}
	return nil
}

func (c *comparison) sheet() *image.RGBA {
	first, footer := c.cases[0], "tesslab on "+c.lab.Renderer()
	if slices.ContainsFunc(append(c.report.Others, c.report.versusReport, versusReport{A: c.report.B}), func(v versusReport) bool { return v.A.RSP != nil }) {
		footer += " · " + lab.CycleCaveat
	}
	if len(c.cases) == 1 {
		return figure.Sheet(c.scene.Name, footer, 4-len(first.Heat), slices.Concat([]figure.Pane{first.A, first.B}, first.Heat))
	}
	// Each method has its heat below it, and the reference comes last.
	var pictures, heats []figure.Pane
	for _, each := range c.cases {
		pictures, heats = append(pictures, each.A), append(heats, each.Heat[0])
	}
	return figure.Sheet(c.scene.Name, footer, len(pictures)+1, slices.Concat(pictures, []figure.Pane{first.B}, heats, first.Heat[1:]))
}

func (c *comparison) text() string {
	var lines []string
	describe := func(name string, p figure.Pane) {
		lines = append(lines, name+p.Label)
		for _, line := range append(p.Figures, p.Alert) {
			if line != "" {
				lines = append(lines, "   "+line)
			}
		}
	}
	describe("B  ", c.cases[0].B)
	for _, each := range c.cases {
		describe("A  ", each.A)
		for _, heat := range each.Heat {
			describe("", heat)
		}
	}
	return strings.Join(append(lines, "Rendered by "+c.report.Renderer), "\n")
}
