// Package suggest finds what a mistyped name was meant to be.
package suggest

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// maxTyped keeps a huge name from taking long to compare.
const maxTyped = 64

// Nearest returns the one of known, which must not be empty, that is most like typed, in either case.
func Nearest(typed string, known []string) string {
	typed = strings.ToLower(typed[:min(len(typed), maxTyped)])
	distance := func(name string) int { return levenshtein.ComputeDistance(typed, strings.ToLower(name)) }
	return slices.MinFunc(known, func(a, b string) int { return distance(a) - distance(b) })
}
