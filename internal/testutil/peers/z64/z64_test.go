//go:build peers

package z64

import (
	"fmt"
	"os"
	"testing"
	"time"

	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	"tesslab/rspemu"
)

// What the benchmark's program takes.
const (
	programInstructions = 54_000_008
	programCycles       = 92_000_008
)

func runZ64(chip *rspemu.RSP) error { return Run(&chip.IMEM, &chip.DMEM) }

func runFast(chip *rspemu.RSP) error {
	const cycleLimit = 1e9
	if err := chip.Run(cycleLimit); err != nil {
		return err
	}
	if chip.Cycles != programCycles {
		return fmt.Errorf("it took %d cycles, want %d", chip.Cycles, programCycles)
	}
	return nil
}

func runPlain(chip *rspemu.RSP) error {
	chip.Plain = true
	return runFast(chip)
}

func BenchmarkEmulatorBesideZ64(b *testing.B) {
	image := func(name string) [4096]byte {
		return [4096]byte(must.Get(os.ReadFile(sharedtest.Path(b, "rsp/bench/"+name))))
	}
	seconds := func(emulator string, run func(*rspemu.RSP) error) float64 {
		chip := rspemu.New(nil)
		chip.IMEM = image("imem.bin")
		chip.DMEM = image("dmem.bin")

		start := time.Now()
		err := run(chip)
		elapsed := time.Since(start)
		if err != nil {
			b.Fatalf("%s: %v", emulator, err)
		}
		if chip.DMEM != image("dmem-final.bin") {
			b.Fatalf("%s left the wrong DMEM", emulator)
		}
		return elapsed.Seconds()
	}

	var z64, plain, fast float64
	for b.Loop() {
		z64 += seconds("z64", runZ64)
		plain += seconds("plain", runPlain)
		fast += seconds("fast", runFast)
	}
	b.ReportMetric(programInstructions/1e6*float64(b.N)/z64, "z64-Minstr/s")
	b.ReportMetric(z64/plain, "plain/z64")
	b.ReportMetric(z64/fast, "fast/z64")
}
