// Package memory refuses work that cannot fit, as running out would end in a stack dump or a kill.
package memory

import (
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
)

const (
	megabyte = 1e6
	// minCheckedBytes is the smallest allocation that is worth asking the system about.
	minCheckedBytes = 32 * megabyte
)

// room is how many more bytes the process may have.
type room struct {
	resident float64 // in use at once
	mapped   float64 // of address space
}

var unlimited = room{resident: math.Inf(1), mapped: math.Inf(1)}

// Check returns an error if work that needs so many more bytes will not fit. Only Linux says what is free.
func Check(work string, bytes int) error {
	if bytes < minCheckedBytes {
		return nil
	}
	if float64(bytes) > free() {
		runtime.GC()
	}
	available := free()
	if float64(bytes) > available {
		return fmt.Errorf("%s needs about %.0f MB of memory, and %.0f MB are free",
			work, float64(bytes)/megabyte, max(available, 0)/megabyte)
	}

	// The collector must not let garbage take the rest.
	const collectAt = 0.8
	if !math.IsInf(available, 1) {
		debug.SetMemoryLimit(int64(float64(heap().HeapInuse) + collectAt*available))
	}
	return nil
}

func heap() (stats runtime.MemStats) {
	runtime.ReadMemStats(&stats)
	return stats
}

// free counts the heap's own gaps too.
func free() float64 {
	stats, left := heap(), systemRoom()
	return min(left.resident+float64(stats.HeapIdle-stats.HeapReleased), left.mapped+float64(stats.HeapIdle))
}
