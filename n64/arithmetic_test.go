package n64

import (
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
		{"large and smooth", integerPatches(random, 1500, 8000, 0.003), false},
		{"small and rough", integerPatches(random, 1500, 14, 1), false},
		{"near the limit", integerPatches(random, 500, 2000, 0.05), true},
		{"far past it", integerPatches(random, 500, 20000, 1), true},
	} {
		t.Run(c.name, func(t *testing.T) {
			article, tuned := tessellated("article", c.patches, 1), tessellated("tuned", c.patches, 1)
			var saturated []int
			for p := range c.patches {
				want, overflowed := modelled(&c.patches[p])
				for k := range want {
					if got := article.Vertices[81*p+k].Position; got != want[k] {
						t.Fatalf("patch %d, vertex %d is %v, want %v", p, k, got, want[k])
					}
				}
				if overflowed {
					saturated = append(saturated, p)
				}
			}
			if !slices.Equal(tuned.Vertices, article.Vertices) {
				t.Error("tuned differs from article")
			}
			if article.Saturated != len(saturated) || c.saturates && article.FirstSaturated != saturated[0] || len(saturated) > 0 != c.saturates || len(article.Warnings) > 0 != c.saturates {
				t.Errorf("%d patches are said to saturate, and %d do; warnings: %q", article.Saturated, len(saturated), article.Warnings)
			}
			worst := worstError(article, c.patches)
			if t.Logf("off by up to %.2f units", worst); !c.saturates && worst > 4 {
				t.Error("that is more than 4")
			}
		})
	}
}

func TestDirectIsWithinOneUnitOverTheWholeRange(t *testing.T) {
	random := shapes.Random(2)
	// The second kind has nearly every coordinate at one end of the range or the other.
	patches := slices.Concat(integerPatches(random, 2000, 300, 100), integerPatches(random, 1000, 30000, 100))
	var lowest, highest geom.Patch
	for i := range lowest {
		lowest[i], highest[i] = r3.Vec{X: -32768, Y: -32768, Z: -32768}, r3.Vec{X: 32767, Y: 32767, Z: 32767}
	}
	patches = append(patches, lowest, highest)
	r := tessellated("direct", patches, 1)
	if worst := worstError(r, patches); worst > 1 || r.Saturated != 0 {
		t.Errorf("off by %g units, with %d patches saturated", worst, r.Saturated)
	}
}

// turned is one of the eight ways to number a square of n by n.
func turned(index, n, turn int) int {
	i, j := index%n, index/n
	if turn&1 != 0 {
		i = n - 1 - i
	}
	if turn&2 != 0 {
		j = n - 1 - j
	}
	if turn&4 != 0 {
		i, j = j, i
	}
	return n*j + i
}

func TestAnEdgeDependsOnItsOwnPointsAloneInEveryOrientation(t *testing.T) {
	random := shapes.Random(3)
	var patches []geom.Patch
	for trial := range 60 {
		size := []float64{10, 100, 20000}[trial%3] // the last saturates central differencing
		edge := integerPatches(random, 1, size, 1)[0]
		if trial%6 < 2 {
			edge[1], edge[2], edge[3] = edge[0], edge[0], edge[0]
		}
		for turn, inside := range integerPatches(random, 8, size, 1) {
			for i := range 4 {
				inside[turned(i, 4, turn)] = edge[i]
			}
			patches = append(patches, inside)
		}
	}
	for _, name := range BuiltinNames() {
		r := tessellated(name, patches, 1)
		for p := range patches {
			first := p / 8 * 8
			for i := range 9 {
				want := r.Tessellation.Positions[81*first+i]
				if patches[first].Edge(1).Collapsed() {
					want = patches[first][0]
				}
				if got := r.Tessellation.Positions[81*p+turned(i, 9, p%8)]; got != want {
					t.Fatalf("%s, patch %d: point %d of the edge is %v, want %v", name, p, i, got, want)
				}
			}
		}
	}
}

func TestClosedSurfacesStayClosed(t *testing.T) {
	random := shapes.Random(4)
	for _, name := range BuiltinNames() {
		for _, patches := range [][]geom.Patch{shapes.Ball(), shapes.Octahedron(random, 0.4).Surface(geom.PNAEN).Patches} {
			if open := shapes.OpenEdges(&tessellated(name, shapes.Shuffled(random, patches), 0).Tessellation.Mesh); open != 0 {
				t.Errorf("%s leaves %d open edges", name, open)
			}
		}
	}
}

func TestSplitsBuildTheGridInOrder(t *testing.T) {
	patch := shapes.Sheet(shapes.Random(5), 0.2)
	want := tessellated("article", []geom.Patch{patch}, 0)
	corners, splits, err := Splits(&patch, want.Placement)
	if err != nil {
		t.Fatal(err)
	}
	made := map[int]bool{}
	add := func(v GridVertex) {
		if made[v.Index] || v.Fixed != want.Vertices[v.Index].Position || v.Position != want.Tessellation.Positions[v.Index] {
			t.Fatalf("%+v is wrong, or was made before", v)
		}
		made[v.Index] = true
	}
	for _, corner := range corners {
		add(corner)
	}
	var counts [3][2]int
	var cycles uint64
	for _, s := range splits {
		if !made[s.Ends[0]] || !made[s.Ends[1]] || s.Ends[0]+s.Ends[1] != 2*s.Index || s.AlongV != (s.Ends[0]%9 == s.Ends[1]%9) || s.Cycles <= cycles {
			t.Fatalf("%+v is out of place", s)
		}
		add(s.GridVertex)
		if cycles = s.Cycles; s.AlongV {
			counts[s.Round-1][1]++
		} else {
			counts[s.Round-1][0]++
		}
	}
	if counts != [3][2]int{{2, 3}, {6, 10}, {20, 36}} {
		t.Errorf("the rounds have %v splits in u and v", counts)
	}
	_, _, err = Splits(&patch, Placement{})
	wantError(t, err, "the scale must be")
}
