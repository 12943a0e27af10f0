package suggest

import (
	"strings"
	"testing"
)

func TestNearest(t *testing.T) {
	head := strings.Repeat("a", maxTyped)
	tail := strings.Repeat("b", 200)
	for _, test := range []struct {
		name, typed, want string
		known             []string
	}{
		{name: "exact name", typed: "cube", want: "cube", known: []string{"tube", "cube"}},
		{name: "typo", typed: "shpere", want: "sphere", known: []string{"cube", "sphere", "torus"}},
		{name: "capitals", typed: "TORUS", want: "torus", known: []string{"cube", "torus"}},
		{name: "known capitals", typed: "BLENT", want: "BLEND", known: []string{"bne", "BLEND"}},
		{name: "tie goes to the first", typed: "lube", want: "tube", known: []string{"tube", "cube"}},
		{name: "nothing typed", typed: "", want: "cube", known: []string{"sphere", "cube"}},
		{name: "long input is cut", typed: head + tail, want: head, known: []string{head + tail, head}},
	} {
		t.Run(test.name, func(t *testing.T) {
			if got := Nearest(test.typed, test.known); got != test.want {
				t.Errorf("got %q, want %q", got, test.want)
			}
		})
	}
}
