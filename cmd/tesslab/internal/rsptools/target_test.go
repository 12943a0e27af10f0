package rsptools

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"tesslab/internal/testutil/must"
	"tesslab/rspemu"
	"tesslab/rspemu/asm"
)

// countDown goes twice round its loop. By the rules of docs/rsp.md it runs 11 instructions in 12 cycles.
const countDown = `.name count, $1
.data
rounds: .word 2
.text
start: lw count, rounds
loop: addi count, count, -1
vnxor $v1, $v0, $v0
bnez count, loop
nop
done: sw count, rounds
break`

const endless = "spin: j spin\nnop"

// load's cycle limit is what keeps these tests from hanging.
func load(source string) Target {
	read := func(string) ([]byte, error) { return []byte(source), nil }
	program := must.Get(asm.Assemble("code/t.s", read))
	chip := rspemu.New(nil)
	copy(chip.IMEM[:], program.IMEM)
	copy(chip.DMEM[:], program.DMEM)
	return Target{Chip: chip, Program: program, Limit: 100}
}

// words returns the lines that are not blank, with single spaces.
func words(text string) (lines []string) {
	for line := range strings.Lines(text) {
		if fields := strings.Fields(line); len(fields) > 0 {
			lines = append(lines, strings.Join(fields, " "))
		}
	}
	return lines
}

func checkOutput(t *testing.T, got, want string) {
	t.Helper()
	if diff := cmp.Diff(words(want), words(got)); diff != "" {
		t.Errorf("output (-want +got):\n%s", diff)
	}
}

func TestTraceOfARawImage(t *testing.T) {
	target := load(countDown)
	target.Program = new(asm.Program)
	var out strings.Builder
	must.Do(target.Trace(&out))
	checkOutput(t, out.String(), `
		 1  000                     lw    $1, 0($0)
		 4  004  +2 scalar load $1  addi  $1, $1, -1
		    008  paired             vnxor $v1, $v0, $v0
		 5  00c                     bne   $1, $0, 0x004
		 7  010  +1 taken branch    nop
		 8  004                     addi  $1, $1, -1
		 9  008                     vnxor $v1, $v0, $v0
		    00c  paired             bne   $1, $0, 0x004
		10  010                     nop
		11  014                     sw    $1, 0($0)
		12  018                     break`)
}

func TestProfileSumsEachInstruction(t *testing.T) {
	var out strings.Builder
	must.Do(load(countDown).Profile(&out))
	checkOutput(t, out.String(), `
		at runs cycles pairing cycles lost instruction
		start:
		000 1 1 next is scalar too                             lw $1, 0($0) # t.s:5 start: lw count, rounds
		loop:
		004 2 4 branch target not on 8 bytes +2 scalar load $1 addi $1, $1, -1 # t.s:6 loop: addi count, count, -1
		008 2 1 paired with next                               vnxor $v1, $v0, $v0 # t.s:7 vnxor $v1, $v0, $v0
		00c 2 1 (second of a pair)                             bne $1, $0, 0x004 # t.s:8 bnez count, loop
		010 2 3 delay slot                   +1 taken branch   nop # t.s:9 nop
		done:
		014 1 1 next is scalar too                             sw $1, 0($0) # t.s:10 done: sw count, rounds
		018 1 1 branch                                         break # t.s:11 break

		cycles share symbol
		9 75.0% loop
		2 16.7% done
		1 8.3% start

		9 groups, 2 of them pairs; cycles lost: +2 scalar load, +1 taken branch`)
}

func TestLossesNameEachCause(t *testing.T) {
	got := stalls(rspemu.Group{ScalarStall: 1, VectorStall: 2, StoreStall: 3, Bubble: 4, WaitsFor: "$v7"})
	if want := "+1 scalar load, +2 vector result, +3 store after load, +4 taken branch $v7"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRunawayIsStoppedAndStillProfiled(t *testing.T) {
	var out strings.Builder
	err := load(endless).Profile(&out)
	if runaway, ok := errors.AsType[*rspemu.RunawayError](err); !ok || runaway.Cycles != 100 {
		t.Errorf("got %v, want a runaway at 100 cycles", err)
	}
	if !strings.Contains(out.String(), "spin:") {
		t.Errorf("the profile lacks the loop:\n%s", &out)
	}
}

func TestLargestLimitDoesNotWrap(t *testing.T) {
	target := load("nop\nbreak")
	target.Limit = math.MaxUint64
	target.Chip.Step()
	if err := target.Trace(new(strings.Builder)); err != nil {
		t.Error(err)
	}
}
