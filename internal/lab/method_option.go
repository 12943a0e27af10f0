package lab

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"tesslab/internal/base/format"
)

// Option is one key of a METHOD string. Its value is one of Words or, where Max is above Min,
// a number in that range.
type Option struct {
	Key, Help, Default string
	Words              []string
	Min, Max           float64
	Whole              bool
	Extension          string // If this is set, the value may also be the path of a file with this extension.
}

// Numeric reports whether the option takes numbers.
func (o *Option) Numeric() bool { return o.Max > o.Min }

func (o *Option) accept(value string) (string, error) {
	lower := strings.ToLower(value)
	if slices.Contains(o.Words, lower) {
		return lower, nil
	}
	if o.Extension != "" && strings.HasSuffix(lower, o.Extension) {
		return value, nil
	}
	number, err := strconv.ParseFloat(value, 64)
	if err == nil && o.allows(number) {
		return FormatOption(number), nil
	}
	return "", fmt.Errorf("%s cannot be %q; it takes %s", o.Key, value, o.Takes())
}

func (o *Option) allows(number float64) bool {
	inRange := o.Numeric() && number >= o.Min && number <= o.Max
	return inRange && (!o.Whole || number == math.Trunc(number))
}

// FormatOption writes a number as a METHOD string has it.
func FormatOption(number float64) string {
	if number == math.Trunc(number) && math.Abs(number) < 1e9 {
		return strconv.Itoa(int(number))
	}
	return strconv.FormatFloat(number, 'g', -1, 64)
}

// Takes says in words what values are allowed.
func (o *Option) Takes() string {
	kinds := slices.Clone(o.Words)
	if o.Numeric() {
		kind := "number"
		if o.Whole {
			kind = "whole number"
		}
		kinds = append(kinds, fmt.Sprintf("a %s from %s to %s", kind, FormatOption(o.Min), FormatOption(o.Max)))
	}
	if o.Extension != "" {
		kinds = append(kinds, "a "+o.Extension+" file")
	}
	return format.List(kinds, "or")
}
