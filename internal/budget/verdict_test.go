package budget

import (
	"testing"

	"tesslab/internal/lab"
)

// answered is a sweep that has made these trials against a given truth.
func answered(limits Limits, trials ...Trial) *Sweep {
	sweep := &Sweep{Limits: limits, Against: lab.GivenTruth, Trials: trials}
	sweep.choose()
	sweep.explain()
	return sweep
}

func TestASettingThatCracksIsNeverRecommended(t *testing.T) {
	// But for its one crack, it would win by every figure.
	cracked := Trial{Method: "pn:level=2", Triangles: 60, Bytes: 100, ErrorPx: 0.1, Cracks: 1}
	closed := Trial{Method: "pn-aen:level=4", Triangles: 240, Bytes: 200, ErrorPx: 0.5}
	for _, limits := range []Limits{{MaxError: 1}, {MaxTriangles: 1000}, {MaxBytes: 1000}} {
		sweep := answered(limits, cracked, closed)
		const want = "pn-aen:level=4: 240 triangles, 0.5 px, 200 bytes"
		if got := sweep.Answer(); got != want {
			t.Errorf("%+v: got %q, want %q", limits, got, want)
		}
		if limits.MaxError > 0 && sweep.Smallest.Method != closed.Method {
			t.Errorf("%+v: the smallest is %s", limits, sweep.Smallest.Method)
		}

		alone := answered(limits, cracked)
		if alone.Answer() != "No crack-free setting meets the budget" || alone.Smallest != nil || alone.Verdict != nil {
			t.Errorf("%+v: with only a setting that cracks, got %q and %+v", limits, alone.Answer(), alone)
		}
	}
}

func TestTheVerdictSaysWhetherTessellatingPays(t *testing.T) {
	curved := func(bytes int, errorPx float64) Trial {
		return Trial{Method: "pn-aen:level=4", Triangles: 240, Bytes: bytes, ErrorPx: errorPx}
	}
	plain := Trial{kind: plainMesh, Method: "exact:reduce=90", Triangles: 90, Bytes: 500, ErrorPx: 0.5}
	unbent := Trial{kind: plainMesh, Method: "flat:level=1", Triangles: 10, Bytes: 100, ErrorPx: 0.9}
	for _, c := range []struct {
		limits Limits
		trials []Trial
		want   string
	}{
		{
			limits: Limits{MaxError: 1},
			trials: []Trial{plain, curved(200, 0.75)},
			want: "Tessellating saves memory: pn-aen:level=4 stores 200 bytes, " +
				"and the plain exact:reduce=90 500 bytes.",
		},
		{
			limits: Limits{MaxError: 1},
			trials: []Trial{plain, curved(800, 0.25)},
			want: "Not tessellating wins: the plain exact:reduce=90 stores 500 bytes, " +
				"and the smallest technique, pn-aen:level=4, 800 bytes.",
		},
		{
			limits: Limits{MaxError: 1},
			trials: []Trial{plain, unbent, curved(200, 0.25)},
			want: "Not tessellating wins: the plain flat:level=1 stores 100 bytes, " +
				"and the smallest technique, pn-aen:level=4, 200 bytes.",
		},
		{
			limits: Limits{MaxTriangles: 1000},
			trials: []Trial{plain, curved(800, 0.25)},
			want:   "Tessellating wins: the best plain mesh is off by 0.5 px.",
		},
		{
			limits: Limits{MaxTriangles: 1000},
			trials: []Trial{plain, curved(200, 0.75)},
			want:   "Not tessellating wins: the best technique, pn-aen:level=4, is off by 0.75 px.",
		},
		{
			limits: Limits{MaxError: 0.3},
			trials: []Trial{plain, curved(800, 0.25)},
			want:   "Tessellating wins: no plain mesh meets the budget.",
		},
		{
			limits: Limits{MaxTriangles: 100},
			trials: []Trial{plain, curved(200, 0.25)},
			want:   "Not tessellating wins: no technique meets the budget, and a plain mesh does.",
		},
	} {
		if got := answered(c.limits, c.trials...).Verdict.String(); got != c.want {
			t.Errorf("%+v:\n got %q\nwant %q", c.limits, got, c.want)
		}
	}
}
