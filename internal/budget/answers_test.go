package budget

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
)

func rivals() []Trial {
	return []Trial{
		{Method: "plain", kind: plainMesh, Triangles: 100, PackedBytes: 900, DrawCycles: 14_300, ErrorPx: 0.9,
			FLIP: new(0.2)},
		{Method: "curved", Triangles: 1200, PackedBytes: 300, ErrorPx: 0.8, FLIP: new(0.3)},
		{Method: "baked", Triangles: 600, PackedBytes: 9000, ErrorPx: 6, FLIP: new(0.01)},
	}
}

func TestEachCostHasAnAnswerAndTheChosenOneIsLast(t *testing.T) {
	plain := []string{
		"For the fewest triangles and the fewest N64 cycles, at 3.0× the memory:",
		"plain: 100 triangles, 0.9 px, FLIP 0.2, 900 bytes packed, about 14,000 RSP cycles",
	}
	curved := []string{
		"For the least memory, at 12× the triangles:",
		"curved: 1,200 triangles, 0.8 px, FLIP 0.3, 300 bytes packed",
	}
	for least, want := range map[Cost][]string{
		Triangles: slices.Concat(curved, plain), Bytes: slices.Concat(plain, curved), Cycles: slices.Concat(curved,
			plain),
	} {
		sweep := answered(Limits{MaxError: 1, Least: least}, rivals()...)
		if got := sweep.Answers(); !slices.Equal(got, want) || sweep.Best.Method != "plain" {
			t.Errorf("least %s: got %q", CostNames[least], got)
		}
	}
}

func TestLookAndShareOfTheAreaCanBeLimited(t *testing.T) {
	if got := answered(Limits{MaxFLIP: 0.1}, rivals()...).Answer.Method; got != "baked" {
		t.Errorf("%s is the answer for the look", got)
	}
	if got := answered(Limits{MaxFLIP: 0.1, Least: Cycles}, rivals()...).Headline(); !strings.Contains(got, "an N64") {
		t.Errorf("with nothing for a console, got %q", got)
	}
	trials := rivals()
	trials[2].PercentilePx = new(0.3)
	got := answered(Limits{MaxError: 0.5, Percentile: 99}, trials...).Headline()
	if !strings.Contains(got, "0.3 px over 99%") {
		t.Errorf("got %q", got)
	}
}

func TestASettingThatPackingSpoilsIsNotTheSmallest(t *testing.T) {
	trials := rivals()
	trials[1].Packed = &Trial{ErrorPx: 1.1}
	if got := answered(Limits{MaxError: 1, Least: Bytes}, trials...).Answer.Method; got != "plain" {
		t.Errorf("got %s", got)
	}
}

func TestAGuessClosesInFromEitherSide(t *testing.T) {
	const crossing = 2000 // where the error is 1 px
	for _, guess := range []float64{700, 1900, 5000} {
		sweep := &Sweep{Limits: Limits{MaxError: 1}}
		s := search{family: family{valueRange: counts(100_000, 2), guess: guess}, sweep: sweep}
		s.measure = func(size string) (Trial, error) {
			count, err := strconv.Atoi(size)
			return Trial{Triangles: count, ErrorPx: crossing / float64(count)}, err
		}
		must.Do(s.run())
		sweep.Trials = s.trials
		if best := sweep.cheapest(Triangles, isAny); best == nil || best.Triangles > 1.08*crossing {
			t.Errorf("from %g: %+v", guess, s.trials)
		}
	}
}
