// Package format writes numbers and lists for people.
package format

import (
	"fmt"
	"math"
	"strings"
	"time"
)

// Number formats a value to three significant digits, or from a thousand to a billion as a whole number.
func Number(value float64) string {
	const roundsToAThousand = 999.5
	if size := math.Abs(value); size >= roundsToAThousand && size < 1e9 {
		return Count(int(math.Round(value)))
	}
	return fmt.Sprintf("%.3g", value)
}

// Count formats an integer with commas between thousands.
func Count[Integer int | uint64](n Integer) string {
	const group = 3
	text := fmt.Sprint(n)
	for at := len(text) - group; at > 0 && text[at-1] != '-'; at -= group {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// Estimate formats a count to the nearest thousand.
func Estimate(n uint64) string {
	const rounding = 1000
	return Count((n + rounding/2) / rounding * rounding)
}

// List joins one or more items as a sentence does, with a conjunction before the last.
func List(items []string, conjunction string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

// Bytes shows a size in decimal units.
func Bytes(n int) string {
	switch {
	case n >= 1e6:
		return Number(float64(n)/1e6) + " MB"
	case n >= 1e3:
		return Number(float64(n)/1e3) + " kB"
	}
	return Count(n) + " bytes"
}

// Milliseconds keeps the fraction that Duration.Milliseconds drops.
func Milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }
