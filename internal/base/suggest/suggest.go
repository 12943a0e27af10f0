// Package suggest finds what a mistyped name was meant to be.
package suggest

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

const (
	maxTyped       = 64 // keeps a huge name from taking long to compare
	lettersPerEdit = 4
	shortestStart  = 3 // of a name that was left unfinished
)

// Nearest returns the one of known that is most like typed, in either case, or "" if all are far-fetched.
func Nearest(typed string, known []string) (nearest string) {
	if len(typed) > maxTyped {
		return ""
	}
	typed = strings.ToLower(typed)
	allowed := min((len(typed)+lettersPerEdit-1)/lettersPerEdit, len(typed)-1)
	for _, name := range known {
		if count := editDistance(typed, strings.ToLower(name)); count <= allowed {
			nearest = name
			allowed = count - 1
		}
	}
	if nearest != "" || len(typed) < shortestStart {
		return nearest
	}

	begins := func(name string) bool { return strings.HasPrefix(strings.ToLower(name), typed) }
	if i := slices.IndexFunc(known, begins); i >= 0 {
		return known[i]
	}
	return ""
}

// editDistance is the Levenshtein distance, except that a single swap of neighbouring letters counts as one edit.
func editDistance(typed, name string) int {
	for i := 1; i < len(typed) && typed != name; i++ {
		if typed[:i-1]+typed[i:i+1]+typed[i-1:i]+typed[i+1:] == name {
			return 1
		}
	}
	return levenshtein.ComputeDistance(typed, name)
}

// Hint returns "; did you mean NAME?" to end an error about typed, or "" if no known name is close.
func Hint(typed string, known []string) string {
	if nearest := Nearest(typed, known); nearest != "" {
		return "; did you mean " + nearest + "?"
	}
	return ""
}

// Choices is like Hint, but also lists all the known names.
func Choices(typed string, known []string) string {
	list := strings.Join(known, ", ")
	if hint := Hint(typed, known); hint != "" {
		return hint + " There are " + list
	}
	return "; there are " + list
}
