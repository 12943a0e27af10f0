package parallel

import (
	"sync/atomic"
	"testing"
)

func TestEveryIndexIsVisitedOnceInFixedRuns(t *testing.T) {
	for _, loop := range []struct{ n, grain int }{
		{n: 1, grain: 1},
		{n: 3, grain: 8},
		{n: 64, grain: 8},
		{n: 65, grain: 8},
		{n: 1000, grain: 1},
	} {
		visits := make([]atomic.Int32, loop.n)
		For(loop.n, loop.grain, func(start, end int) {
			if start%loop.grain != 0 || end != min(start+loop.grain, loop.n) {
				t.Errorf("%+v: unexpected run [%d, %d)", loop, start, end)
				return
			}
			for i := start; i < end; i++ {
				visits[i].Add(1)
			}
		})
		for i := range visits {
			if count := visits[i].Load(); count != 1 {
				t.Fatalf("%+v: index %d visited %d times", loop, i, count)
			}
		}
	}
}

func TestEmptyRangeNeverCallsBody(t *testing.T) {
	For(0, 8, func(start, end int) {
		t.Errorf("body called with [%d, %d)", start, end)
	})
}
