package pgm

import (
	"slices"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
)

// spellings all hold a fifth and a whole.
var spellings = []string{
	"P2 2 1 5 1 5",
	"\ufeffP2\r\n# a comment\r\n2#another\r\n1\r\n1000\r\n 200\t1000 \r\n\r\n",
	"\xff\xfeP\x002\x00 \x002\x00 \x001\x00 \x005\x00 \x001\x00 \x005\x00",
	"P2 2 1 5 1 5 P2 1 1 1 0",
	"P5 2 1 255\n\x33\xff",
	"P5 2 1 255\r\n\x33\xff",
	"P5 2 1 255#comment\n\x33\xff",
	"P5 2 1 50\r\n\x32", // the line feed is a sample
	"P5 2 1 1000\n\x00\xc8\x03\xe8",
	"P5 2 1 65535\n\x33\x33\xff\xff",
}

func TestSpellings(t *testing.T) {
	for _, file := range spellings {
		if !Recognise([]byte(file)) {
			t.Errorf("%q is not recognised", file)
		}
		if got := must.Get(Decode([]byte(file))); got.Width != 2 || !slices.Equal(got.Values, []float64{0.2, 1}) {
			t.Errorf("%q gives %v", file, got)
		}
	}
}

func TestRefusals(t *testing.T) {
	for file, want := range map[string]string{
		"P2 0 1 1":           "the width is \"0\"",
		"P2 1 99999 1":       "the height is \"99999\"",
		"P2 1 1 65536":       "the maximum value is",
		"P2 16384 16384 1":   "limits are",
		"P2 100 100 1":       "cannot hold 100×100",
		"P2 2 1 9\n1\n10":    "line 3: a sample is \"10\", and must be a whole number from 0 to 9",
		"P2 2 1 9\n1 0.5":    "line 2: a sample is \"0.5\"",
		"P2 2 1 9\n1":        "ends where a sample should be",
		"P2 2 1 9\n1 2\n3":   "line 3: it goes on after",
		"P5 2 1 256\n\x00a":  "cut short",
		"P5 2 1 9\n\x00\x0a": "pixel (1, 0) is 10, above",
	} {
		if _, err := Decode([]byte(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", file, err, want)
		}
	}
}

func FuzzPGM(f *testing.F) {
	for _, file := range spellings {
		f.Add([]byte(file))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if grid, err := Decode(data); err == nil && (slices.Min(grid.Values) < 0 || slices.Max(grid.Values) > 1) {
			t.Errorf("the values are %v", grid.Values)
		}
	})
}
