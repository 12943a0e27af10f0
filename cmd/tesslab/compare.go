package main

import (
	"os"

	"github.com/spf13/cobra"

	"tesslab/internal/base/shell"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/lab"
)

func newCompareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare SCENE",
		Short: "Compare methods with no display: figures, a sheet, a report",
		Args:  arguments(1, 1),
		Example: examples(
			"compare teapot -a n64 -b exact --heat error -o sheet.png",
			"compare teapot -a flat -a phong -a pn -b exact --report all.html",
		),
	}
	flags := addSceneFlags(cmd).withSides()
	sideA := repeated{first: &flags.a}
	cmd.Flag("method-a").Value = &sideA
	cmd.Flag("method-a").Usage += "; repeat it to set several against B"
	sheet := addOutputFlag(cmd, "write a labelled sheet to this PNG `FILE`")
	html := addReportFlag(cmd)
	asJSON := addJSONFlag(cmd)

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		if err := imagefile.CheckPNGName(*sheet); err != nil {
			return err
		}
		scene, setup, err := flags.load(args[0])
		if err != nil {
			return err
		}
		rivals := []lab.Method{setup.Methods[0]}
		for _, text := range sideA.rest {
			method, err := lab.ParseMethod(text)
			if err != nil {
				return err
			}
			rivals = append(rivals, method)
		}

		var l lab.Lab
		defer l.Close()
		illustrated := *sheet != "" || *html != ""
		if err := l.CheckMemory(scene.Size, len(rivals)+1, setup.Heat, illustrated); err != nil {
			return err
		}
		c := comparison{cmd: cmd, lab: &l, scene: scene, setup: setup, limit: flags.limit, illustrated: illustrated}
		err = c.run(rivals, setup.Methods[1])
		if err == nil && *sheet != "" {
			err = imagefile.WritePNG(*sheet, c.sheet())
		}
		if err == nil && *html != "" {
			err = c.page(shell.CommandLine("tesslab", os.Args[1:]...)).Write(*html)
		}
		if err != nil {
			return err
		}
		return printReport(cmd, *asJSON, c.report, c.text())
	}
	return cmd
}

// repeated is a string flag that may be given many times. The first value goes to first, and the others to rest.
type repeated struct {
	first *string
	rest  []string
}

func (r *repeated) String() string { return "" }
func (r *repeated) Type() string   { return "string" }

func (r *repeated) Set(value string) error {
	if *r.first == "" {
		*r.first = value
	} else {
		r.rest = append(r.rest, value)
	}
	return nil
}
