package main

import (
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"tesslab/internal/base/shell"
	"tesslab/screenshots"
)

func newTestCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "test [DIR]",
		Short: "Check a folder of scene files against golden pictures (default: screenshots)",
		Args:  arguments(0, 1),
		Example: examples(
			"test shots --update",
			"test shots --run n64 --junit results.xml --report report.html",
		),
	}
	var options screenshots.Options
	addAllowOutsideFlag(cmd, &options.Load)
	cmd.Flags().BoolVar(&options.Update, "update", false, "write the goldens of new and changed cases, and old ones")
	cmd.Flags().BoolVar(&options.UpdateDriver, "update-driver", false,
		"as --update, and also write the goldens that another driver made")
	filter := cmd.Flags().String("run", "", "only the cases whose name matches this `REGEXP`")
	junit := cmd.Flags().String("junit", "", "write JUnit XML to this `FILE`")
	html := addReportFlag(cmd)
	asJSON := addJSONFlag(cmd)

	cmd.RunE = func(_ *cobra.Command, args []string) (err error) {
		options.Filter, err = regexp.Compile(*filter)
		if err != nil {
			return fmt.Errorf("--run: %w", err)
		}
		options.Load.Context = cmd.Context()
		if !*asJSON {
			options.Done = func(c screenshots.Case) { fmt.Fprintln(cmd.OutOrStdout(), caseText(c)) }
		}

		suite, err := screenshots.Run(firstOr(args, "screenshots"), options)
		if err == nil && *junit != "" {
			err = suite.WriteJUnit(*junit)
		}
		if err == nil && *html != "" {
			err = suite.WriteReport(*html, shell.CommandLine("tesslab", os.Args[1:]...))
		}
		if err != nil {
			return err
		}
		return printVerdict(cmd, *asJSON, suite)
	}
	return cmd
}

func caseText(c screenshots.Case) string {
	text := fmt.Sprintf("%-8s %s", c.Status, c.Name)
	if c.Updated {
		text += " (updated)"
	}
	for _, reason := range c.Reasons {
		text += "\n           " + reason
	}
	return text
}

func printVerdict(cmd *cobra.Command, asJSON bool, suite *screenshots.Suite) error {
	var failed, broken int
	for _, c := range suite.Cases {
		if c.Failed() {
			failed++
		}
		if c.Status == screenshots.Broken {
			broken++
		}
	}

	totals := fmt.Sprintf("%d passed, %d failed", len(suite.Cases)-failed, failed)
	err := printReport(cmd, asJSON, suite, strings.Join(append(suite.Standards(), totals), "\n"))
	switch {
	case err != nil || failed == 0:
		return err
	case broken > 0:
		return fmt.Errorf("%d of %d cases cannot be run", broken, len(suite.Cases))
	}
	const advice = "if that is meant, --update writes the goldens"
	return failure{fmt.Sprintf("%d of %d cases failed; %s", failed, len(suite.Cases), advice)}
}
