package lab

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestAWindowsLevelsSuitItsPixels(t *testing.T) {
	scene := pairOf(shapes.Globe(20, shapes.Round(1)), nil) // 4,800 triangles
	for pixels, want := range map[int]string{1000: "pn:level=1", 200_000: "pn:level=5", 2_000_000: "pn"} {
		if got, _ := MethodsForPixels(scene, pixels); got != want {
			t.Errorf("%d pixels get %s, want %s", pixels, got, want)
		}
	}
	const pixels = 50_000
	fitted := FitToPixels(must.Get(ParseMethod("cpu")), scene, pixels)
	if got := newLab(t).captured(scene, fitted.String()).Triangles(); got > 2*pixels || got < pixels {
		t.Errorf("%s makes %d triangles", fitted, got)
	}
}

func TestAPickCountsATrianglesLevelsAndVertices(t *testing.T) {
	mesh := shapes.Globe(2, shapes.Round(1))
	const triangle = 17
	got := newLab(t).captured(pairOf(mesh, nil), "flat:level=3").Pick(r3.Triangle(mesh.Corners(triangle)).Centroid())
	// At level 3, GL has a ring of 9 vertices round one of 3.
	if got.Kind != "triangle" || got.Number != triangle || !slices.Equal(got.Levels, []int{3, 3, 3}) ||
		got.Vertices != 12 || got.Triangles != 13 {
		t.Errorf("got %v", got)
	}
}
