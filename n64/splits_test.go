package n64

import (
	"math"
	"testing"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestSplitsBuildTheGridInOrder(t *testing.T) {
	patch := shapes.Sheet(shapes.Random(5), 0.2)
	want := tessellated("article", []geom.Patch{patch}, 0)
	corners, splits, err := Splits(&patch, want.Placement)
	if err != nil {
		t.Fatal(err)
	}

	made := map[int]bool{}
	add := func(v GridVertex) {
		right := v.Fixed == want.Vertices[v.Index].Position && v.Position == want.Tessellation.Positions[v.Index]
		if !right || made[v.Index] {
			t.Fatalf("%+v is wrong, or was made before", v)
		}
		made[v.Index] = true
	}
	for _, corner := range corners {
		add(corner)
	}

	type tally struct{ alongU, alongV int }
	var rounds [3]tally
	var cycles uint64
	for _, s := range splits {
		before, after := s.Ends[0], s.Ends[1]
		betweenKnown := made[before] && made[after] && before+after == 2*s.Index
		inOneColumn := before%9 == after%9
		if !betweenKnown || s.AlongV != inOneColumn || s.Cycles <= cycles {
			t.Fatalf("%+v is out of place", s)
		}
		add(s.GridVertex)
		cycles = s.Cycles
		if s.AlongV {
			rounds[s.Round-1].alongV++
		} else {
			rounds[s.Round-1].alongU++
		}
	}
	if rounds != [3]tally{{alongU: 2, alongV: 3}, {alongU: 6, alongV: 10}, {alongU: 20, alongV: 36}} {
		t.Errorf("the rounds have the splits %+v", rounds)
	}
}

func TestSplitsRefuseBadInput(t *testing.T) {
	_, _, err := Splits(&geom.Patch{}, Placement{})
	wantError(t, err, "the scale must be a finite number of at least 1e-300")
	_, _, err = Splits(&geom.Patch{{X: math.NaN()}}, Placement{Scale: 1})
	wantError(t, err, "not finite")
}
