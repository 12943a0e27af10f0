package n64

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}

func wantWarning(t *testing.T, r *Result, part string) {
	t.Helper()
	if len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], part) {
		t.Errorf("got the warnings %q, want one with %q", r.Warnings, part)
	}
}

func writeFile(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func ownMicrocode(t *testing.T, source string) (*Microcode, error) {
	return Load(writeFile(t, filepath.Join(t.TempDir(), "mine.s"), source))
}

func builtin(name string) *Microcode { return must.Get(Load(name)) }

func tessellated(name string, patches []geom.Patch, scale float64) *Result {
	return must.Get(builtin(name).Tessellate(&geom.Surface{Patches: patches}, scale))
}

// integerPatches returns shaken sheets whose control points are 16-bit integers.
func integerPatches(random *rand.Rand, count int, size, roughness float64) []geom.Patch {
	whole := func(x float64) float64 { return min(max(math.Round(size*x), math.MinInt16), math.MaxInt16) }
	patches := make([]geom.Patch, count)
	for p := range patches {
		for i, point := range shapes.Sheet(random, roughness) {
			patches[p][i] = r3.Vec{X: whole(point.X), Y: whole(point.Y), Z: whole(point.Z)}
		}
	}
	return patches
}

// worstError is the largest difference of any coordinate from the exact surface, in the model's units.
func worstError(r *Result, patches []geom.Patch) (worst float64) {
	for i, s := range r.Tessellation.Sources {
		exact := patches[s.Primitive].Point(float64(s.U), float64(s.V))
		for _, d := range axesOf(r3.Sub(r.Tessellation.Positions[i], exact)) {
			worst = max(worst, math.Abs(d))
		}
	}
	return worst
}
