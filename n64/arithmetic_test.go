package n64

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestArticleAndTunedEqualTheIntegerModel(t *testing.T) {
	random := shapes.Random(1)
	for _, c := range []struct {
		name      string
		patches   []geom.Patch
		saturates bool
	}{
		{name: "large and smooth", patches: integerPatches(random, 1500, 8000, 0.003)},
		{name: "small and rough", patches: integerPatches(random, 1500, 14, 1)},
		{name: "near the limit", patches: integerPatches(random, 500, 2000, 0.05), saturates: true},
		{name: "far past it", patches: integerPatches(random, 500, 20000, 1), saturates: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			article := tessellated("article", c.patches, 1)
			saturated := checkAgainstModel(t, article, c.patches)
			if !slices.Equal(tessellated("tuned", c.patches, 1).Vertices, article.Vertices) {
				t.Error("tuned differs from article")
			}

			if (len(saturated) > 0) != c.saturates || article.Saturated != len(saturated) {
				t.Fatalf("%d patches are said to saturate, and %d do", article.Saturated, len(saturated))
			}
			if warned := len(article.Warnings) > 0; warned != c.saturates {
				t.Errorf("the warnings are %q", article.Warnings)
			}
			if c.saturates && article.FirstSaturated != saturated[0] {
				t.Errorf("the first to saturate is said to be %d, and is %d", article.FirstSaturated, saturated[0])
			}

			worst := worstError(article, c.patches)
			t.Logf("off by up to %.2f units", worst)
			if !c.saturates && worst > 4 {
				t.Error("that is more than 4")
			}
		})
	}
}

// checkAgainstModel returns the patches that saturate in the model.
func checkAgainstModel(t *testing.T, r *Result, patches []geom.Patch) (saturated []int) {
	t.Helper()
	for p := range patches {
		want, saturates := modelled(&patches[p])
		for k := range want {
			if got := r.Vertices[81*p+k].Position; got != want[k] {
				t.Fatalf("patch %d, vertex %d is %v, want %v", p, k, got, want[k])
			}
		}
		if saturates {
			saturated = append(saturated, p)
		}
	}
	return saturated
}

func TestDirectIsWithinOneUnitOverTheWholeRange(t *testing.T) {
	random := shapes.Random(2)
	rough := integerPatches(random, 2000, 300, 100)
	extreme := integerPatches(random, 1000, 30000, 100) // nearly every coordinate is at an end of the range
	var lowest, highest geom.Patch
	for i := range lowest {
		lowest[i] = r3.Vec{X: math.MinInt16, Y: math.MinInt16, Z: math.MinInt16}
		highest[i] = r3.Vec{X: math.MaxInt16, Y: math.MaxInt16, Z: math.MaxInt16}
	}
	patches := slices.Concat(rough, extreme, []geom.Patch{lowest, highest})

	r := tessellated("direct", patches, 1)
	if worst := worstError(r, patches); worst > 1 || r.Saturated != 0 {
		t.Errorf("off by %g units, with %d patches saturated", worst, r.Saturated)
	}
}

func TestAnEdgeDependsOnItsOwnPointsAloneInEveryOrientation(t *testing.T) {
	random := shapes.Random(3)
	var patches []geom.Patch
	for trial := range 60 {
		size := []float64{10, 100, 20000}[trial%3] // the last saturates central differencing
		edge := integerPatches(random, 1, size, 1)[0]
		if collapsed := trial%6 < 2; collapsed {
			edge[1], edge[2], edge[3] = edge[0], edge[0], edge[0]
		}
		for turn, inside := range integerPatches(random, shapes.Turns, size, 1) {
			for i := range 4 {
				inside[shapes.Turned(i, 4, turn)] = edge[i]
			}
			patches = append(patches, inside)
		}
	}

	for _, name := range BuiltinNames() {
		r := tessellated(name, patches, 1)
		for p := range patches {
			turn := p % shapes.Turns
			first := p - turn
			for i := range 9 {
				want := r.Tessellation.Positions[81*first+i]
				if patches[first].Edge(1).Collapsed() {
					want = patches[first][0]
				}
				if got := r.Tessellation.Positions[81*p+shapes.Turned(i, 9, turn)]; got != want {
					t.Fatalf("%s, patch %d: point %d of the edge is %v, want %v", name, p, i, got, want)
				}
			}
		}
	}
}

func TestClosedSurfacesStayClosed(t *testing.T) {
	random := shapes.Random(4)
	for _, name := range BuiltinNames() {
		octahedron := shapes.Octahedron(random, 0.4).Surface(geom.PNAEN)
		for _, patches := range [][]geom.Patch{shapes.Ball(), octahedron.Patches} {
			r := tessellated(name, shapes.Shuffled(random, patches), 0)
			if open := shapes.OpenEdges(&r.Tessellation.Mesh); open != 0 {
				t.Errorf("%s leaves %d open edges", name, open)
			}
		}
	}
}
