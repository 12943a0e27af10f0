package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func addJSONFlag(cmd *cobra.Command) *bool {
	return cmd.Flags().Bool("json", false, "print the result as JSON")
}

// printReport prints a result as JSON or as text.
func printReport[Report any](cmd *cobra.Command, asJSON bool, report Report, text string) error {
	if !asJSON {
		_, err := fmt.Fprintln(cmd.OutOrStdout(), text)
		return err
	}
	encoder := json.NewEncoder(cmd.OutOrStdout())
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(report)
}

// writtenReport is the JSON of a command that writes one file.
type writtenReport struct {
	File      string `json:"file"`
	Triangles int    `json:"triangles"`
	Patches   int    `json:"patches,omitempty"`
}

func (r writtenReport) String() string {
	if r.Patches > 0 {
		return fmt.Sprintf("%s: %d patches", r.File, r.Patches)
	}
	return fmt.Sprintf("%s: %d triangles", r.File, r.Triangles)
}

func printWritten(cmd *cobra.Command, asJSON bool, path string, triangles int) error {
	report := writtenReport{File: path, Triangles: triangles}
	return printReport(cmd, asJSON, report, report.String())
}

// warned holds the warnings printed so far, so that one which both sides give is printed once.
var warned = map[string]bool{}

func warn(cmd *cobra.Command, warnings ...string) {
	for _, warning := range warnings {
		if !warned[warning] {
			fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
		}
		warned[warning] = true
	}
}

var errNoOutput = errors.New("-o must name the file to write")

// writesFile marks a flag that names a file to write.
const writesFile = "writes-file"

func addWrittenFileFlag(cmd *cobra.Command, name, short, usage string) *string {
	path := cmd.Flags().StringP(name, short, "", usage)
	cmd.Flag(name).Annotations = map[string][]string{writesFile: nil}
	return path
}

func addOutputFlag(cmd *cobra.Command, usage string) *string {
	return addWrittenFileFlag(cmd, "output", "o", usage)
}

func addReportFlag(cmd *cobra.Command) *string {
	return addWrittenFileFlag(cmd, "report", "", "write a self-contained HTML `FILE`")
}

// refuseOverwrites returns an error if an output flag names one of the inputs, or the same file as another output flag.
func refuseOverwrites(cmd *cobra.Command, inputs ...string) (err error) {
	writers := map[string]string{}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		_, writes := flag.Annotations[writesFile]
		path := flag.Value.String()
		if !writes || path == "" {
			return
		}
		if slices.ContainsFunc(inputs, func(input string) bool { return sameFile(input, path) }) {
			err = fmt.Errorf("%s is an input, and would be lost; write to another file", path)
		}
		if other := writers[filepath.Clean(path)]; other != "" && path != os.DevNull {
			err = fmt.Errorf("--%s and --%s both name %s", other, flag.Name, path)
		}
		writers[filepath.Clean(path)] = flag.Name
	})
	return err
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
