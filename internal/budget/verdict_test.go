package budget

import (
	"testing"

	"tesslab/internal/lab"
)

// answered is a sweep that has made these trials against a given truth.
func answered(limits Limits, trials ...Trial) *Sweep {
	sweep := &Sweep{Limits: limits, Against: lab.GivenTruth, Trials: trials}
	sweep.conclude()
	return sweep
}

func TestASettingThatCracksIsNeverRecommended(t *testing.T) {
	// But for its one crack, it would win by every figure.
	cracked := Trial{Method: "pn:level=2", Triangles: 60, Bytes: 100, ErrorPx: 0.1, Cracks: 1}
	closed := Trial{Method: "pn-aen:level=4", Triangles: 240, Bytes: 200, PackedBytes: 150, ErrorPx: 0.5}
	for _, limits := range []Limits{{MaxError: 1}, {MaxTriangles: 1000}, {MaxBytes: 1000}} {
		sweep := answered(limits, cracked, closed)
		const want = "pn-aen:level=4: 240 triangles, 0.5 px, 150 bytes packed"
		if got := sweep.Headline(); got != want {
			t.Errorf("%+v: got %q, want %q", limits, got, want)
		}
		if limits.MaxError > 0 && sweep.Smallest.Method != closed.Method {
			t.Errorf("%+v: the smallest is %s", limits, sweep.Smallest.Method)
		}

		alone := answered(limits, cracked)
		if alone.Headline() != "No crack-free setting meets the budget" || alone.Smallest != nil ||
			alone.Verdict != nil {
			t.Errorf("%+v: with only a setting that cracks, got %q and %+v", limits, alone.Headline(), alone)
		}
	}
}

func TestTheVerdictSaysWhetherTessellatingPays(t *testing.T) {
	curved := func(bytes int, errorPx float64) Trial {
		return Trial{Method: "pn-aen:level=4", Triangles: 240, PackedBytes: bytes, ErrorPx: errorPx}
	}
	plain := Trial{kind: plainMesh, Method: "exact:reduce=90", Triangles: 90, PackedBytes: 500, ErrorPx: 0.5}
	unbent := Trial{kind: plainMesh, Method: "flat:level=1", Triangles: 10, PackedBytes: 100, ErrorPx: 0.9}
	for _, c := range []struct {
		limits Limits
		trials []Trial
		want   string
	}{
		{
			limits: Limits{MaxError: 1, Least: Bytes},
			trials: []Trial{plain, curved(200, 0.75)},
			want:   "Tessellating saves 60% of the memory of the plain exact:reduce=90, and draws 2.7× the triangles.",
		},
		{
			limits: Limits{MaxError: 1, Least: Bytes},
			trials: []Trial{plain, curved(465, 0.75)},
			want: "Tessellating hardly pays: it saves 7% of the memory of the plain exact:reduce=90, " +
				"and draws 2.7× the triangles.",
		},
		{
			limits: Limits{MaxError: 1},
			trials: []Trial{plain, curved(200, 0.75)},
			want:   "Not tessellating wins on triangles: the best technique, pn-aen:level=4, needs 240 triangles.",
		},
		{
			limits: Limits{MaxError: 1, Least: Bytes},
			trials: []Trial{plain, unbent, curved(200, 0.25)},
			want:   "Not tessellating wins on memory: the best technique, pn-aen:level=4, needs 200 bytes packed.",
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
