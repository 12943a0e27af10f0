// Package parallel spreads a loop over the cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls body for each run of up to grain indices in [0, n), and returns when all are done.
// The runs depend on n and grain alone, so results kept per run are the same on every machine.
func For(n, grain int, body func(start, end int)) {
	var next atomic.Int64
	work := func() {
		for {
			start := int(next.Add(int64(grain))) - grain
			if start >= n {
				return
			}
			body(start, min(start+grain, n))
		}
	}

	runs := (n + grain - 1) / grain
	others := min(runtime.GOMAXPROCS(0), runs) - 1 // the caller works too
	var workers sync.WaitGroup
	for range others {
		workers.Go(work)
	}
	work()
	workers.Wait()
}
