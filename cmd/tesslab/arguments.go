package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"gonum.org/v1/gonum/spatial/r3"
)

// examples lays out command lines, given without the program's name, for a command's help.
func examples(lines ...string) string { return "  tesslab " + strings.Join(lines, "\n  tesslab ") }

// arguments requires from least to most positional arguments, and shows the usage otherwise.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fmt.Errorf("%d arguments were given; the usage is: %s", len(args), cmd.UseLine())
		}
		return nil
	}
}

func firstOr(args []string, fallback string) string {
	if len(args) == 0 {
		return fallback
	}
	return args[0]
}

func checkRange(flag string, value, low, high float64) error {
	if !(value >= low && value <= high) {
		return fmt.Errorf("--%s is %.10g, and must be from %.10g to %.10g", flag, value, low, high)
	}
	return nil
}

func addRangeFlag(cmd *cobra.Command, limit *float64) {
	cmd.Flags().Float64Var(limit, "range", 0, "the `MAX` of the heatmap's scale (default: automatic)")
}

func checkLimit(limit float64) error { return checkRange("range", limit, 0, 1e30) }

// parseNumbers parses numbers separated by commas. "" is an empty list.
func parseNumbers(text string) (numbers []float64, isList bool) {
	if text == "" {
		return nil, true
	}
	for part := range strings.SplitSeq(text, ",") {
		number, err := strconv.ParseFloat(strings.TrimSpace(part), 64)
		if err != nil {
			return nil, false
		}
		numbers = append(numbers, number)
	}
	return numbers, true
}

func parseTriple(flag, text string) (r3.Vec, error) {
	numbers, _ := parseNumbers(text)
	if len(numbers) != 3 {
		return r3.Vec{}, fmt.Errorf("--%s takes three numbers parted by commas, not %q", flag, text)
	}
	return r3.Vec{X: numbers[0], Y: numbers[1], Z: numbers[2]}, nil
}
