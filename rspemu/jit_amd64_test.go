//go:build unix || windows

package rspemu

import (
	"io"
	"math"
	"runtime"
	"runtime/pprof"
	"sync"
	"testing"

	"golang.org/x/sys/cpu"

	"tesslab/internal/testutil/must"
)

func needAVX2(t *testing.T) {
	if !cpu.X86.HasAVX2 {
		t.Skip("the fast path needs AVX2")
	}
}

// countDown runs a loop n times, and checks its result.
func countDown(t *testing.T, m *RSP, n uint32) {
	t.Helper()
	m.Reset()
	m.load(t, `
		loop: vadd $v2, $v2, $v1
		addi $1, $1, -1
		bnez $1, loop
		nop
		break`)
	m.R[1] = n
	m.V[1] = Vector{1: 1}

	err := m.Run(1e9)
	wantSum := Vector{1: uint16(min(n, math.MaxInt16))}
	wantInstructions := 4*uint64(n) + 1
	if err != nil || m.V[2] != wantSum || m.Instructions != wantInstructions {
		t.Errorf("error %v, and %v after %d instructions", err, m.V[2], m.Instructions)
	}
}

func TestTranslationOutlastsReset(t *testing.T) {
	needAVX2(t)
	m := New(nil)
	countDown(t, m, 100)
	size, version := len(m.fast.code), m.fast.version
	countDown(t, m, 100)
	if m.fast.refused || len(m.fast.entries) == 0 || len(m.fast.code) != size || m.fast.version != version {
		t.Errorf("refused %v; %d bytes of code, then %d", m.fast.refused, size, len(m.fast.code))
	}
}

func TestRefusedMemoryFallsBackToPlain(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows protects memory at any alignment")
	}
	memory := must.Get(newExecutable(codeSize))
	m := New(nil)
	m.fast.memory = &executable{bytes: memory.bytes[1:]} // the system refuses to protect part of a page
	countDown(t, m, 100)
	if !m.fast.refused {
		t.Error("nothing was refused")
	}
	runtime.KeepAlive(memory)
}

func TestFullCodeMemoryStartsAfresh(t *testing.T) {
	needAVX2(t)
	m := New(nil)
	countDown(t, m, 1)
	m.fast.emit(make([]byte, codeSize-len(m.fast.code)-8)...)
	countDown(t, m, 100)
	if len(m.fast.code) > codeSize/2 {
		t.Errorf("%d bytes of code", len(m.fast.code))
	}
}

func TestChipsRunTogetherUnderSignalsAndCollection(t *testing.T) {
	if pprof.StartCPUProfile(io.Discard) == nil {
		defer pprof.StopCPUProfile()
	}
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for range 10 {
				countDown(t, New(nil), 1_000_000)
				runtime.GC()
			}
		})
	}
	group.Wait()
}
