package suggest

import (
	"strings"
	"testing"
)

func TestNearest(t *testing.T) {
	huge := strings.Repeat("a", maxTyped+1)
	for _, test := range []struct {
		name, typed, want string
		known             []string
	}{
		{name: "exact name", typed: "cube", want: "cube", known: []string{"tube", "cube"}},
		{name: "typo", typed: "shpere", want: "sphere", known: []string{"cube", "sphere", "torus"}},
		{name: "capitals", typed: "TORUS", want: "torus", known: []string{"cube", "torus"}},
		{name: "known capitals", typed: "BLENT", want: "BLEND", known: []string{"bne", "BLEND"}},
		{name: "tie goes to the first", typed: "lube", want: "tube", known: []string{"tube", "cube"}},
		{name: "swapped letters", typed: "tset", want: "test", known: []string{"view", "test"}},
		{name: "unfinished", typed: "comp", want: "compare", known: []string{"check", "compare"}},
		{name: "far-fetched", typed: "bunny", known: []string{"barrel", "pup", "torus"}},
		{name: "one letter", typed: "x", known: []string{"a", "b"}},
		{name: "nothing typed", typed: "", known: []string{"sphere", "cube"}},
		{name: "huge", typed: huge, known: []string{huge}},
	} {
		t.Run(test.name, func(t *testing.T) {
			if got := Nearest(test.typed, test.known); got != test.want {
				t.Errorf("got %q, want %q", got, test.want)
			}
		})
	}
}

func TestChoicesAreListedWithOrWithoutAHint(t *testing.T) {
	for typed, want := range map[string]string{
		"cueb":  "; did you mean cube? There are cube, torus",
		"bunny": "; there are cube, torus",
	} {
		if got := Choices(typed, []string{"cube", "torus"}); got != want {
			t.Errorf("%s: got %q, want %q", typed, got, want)
		}
	}
}
