//go:build peers

package z64

import (
	"os"
	"testing"
	"time"

	"tesslab/internal/testutil/sharedtest"
	"tesslab/rspemu"
)

func BenchmarkEmulatorBesideZ64(b *testing.B) {
	image := func(name string) [4096]byte {
		data, err := os.ReadFile(sharedtest.Path(b, "rsp/bench/"+name))
		if err != nil {
			b.Fatal(err)
		}
		return [4096]byte(data)
	}
	var seconds [3]float64
	for b.Loop() {
		for i := range seconds {
			chip := rspemu.New(nil)
			chip.IMEM, chip.DMEM, chip.Plain = image("imem.bin"), image("dmem.bin"), i == 1
			start, err := time.Now(), error(nil)
			if i == 0 {
				err = Run(&chip.IMEM, &chip.DMEM)
			} else {
				err = chip.Run(1e9)
			}
			if seconds[i] += time.Since(start).Seconds(); err != nil || chip.DMEM != image("dmem-final.bin") || i > 0 && chip.Cycles != 92_000_008 {
				b.Fatalf("emulator %d went wrong: %v", i, err)
			}
		}
	}
	b.ReportMetric(54.000008*float64(b.N)/seconds[0], "z64-Minstr/s")
	b.ReportMetric(seconds[0]/seconds[1], "plain/z64")
	b.ReportMetric(seconds[0]/seconds[2], "fast/z64")
}
