package n64

import (
	"slices"
	"testing"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestTrianglesAreThoseOfALevel8Grid(t *testing.T) {
	patches := integerPatches(shapes.Random(14), 150, 1000, 0.01)
	want, _, err := (&geom.Surface{Patches: patches}).Tessellate(geom.Direct, 8)
	got := tessellated("direct", patches, 0).Tessellation
	if err != nil || !slices.Equal(got.Indices, want.Indices) || !slices.Equal(got.Sources, want.Sources) {
		t.Errorf("the triangles or their sources differ (%v)", err)
	}
}

func TestEveryTargetsListDecodesToTheSameTriangles(t *testing.T) {
	want := tessellated("direct", shapes.Ball(), 0).Tessellation.Indices
	for _, d := range gbiSpecs {
		if got := must.Get(d.decode(nil, d.encode(8, 0), 0)); !slices.Equal(got, want) {
			t.Errorf("%s gives other triangles", d.name)
		}
	}
}

func TestBadListsAreRefused(t *testing.T) {
	loadThree := gfx{0x01003006, 0}
	for want, list := range map[string][]gfx{
		"no end":                                 {loadThree},
		"unknown opcode 0x77":                    {{0x77000000, 0}},
		"loads 33 vertices at 0":                 {{0x01021042, 0}},
		"loads 2 vertices at 31":                 {{0x01002042, 0}},
		"1 draws a vertex that was never loaded": {loadThree, {0x06000204, 0x000206}},
	} {
		_, err := GBI{}.gbiSpec().decode(nil, list, 0)
		wantError(t, err, want)
	}
}

func TestAMistypedTargetGetsASuggestion(t *testing.T) {
	_, err := ParseGBI("f3dx2")
	wantError(t, err, "did you mean f3dex2?")
}
