package rsptools

import (
	"errors"
	"strings"
	"testing"
	"testing/iotest"

	"tesslab/internal/testutil/must"
)

// debug returns what the debugger says to commands, without its prompts.
func debug(target Target, commands ...string) string {
	var out strings.Builder
	must.Do(target.Debug(strings.NewReader(strings.Join(commands, "\n")), &out))
	return strings.ReplaceAll(out.String(), prompt, "")
}

func TestEmptyLineRepeatsAStepAndQuitEnds(t *testing.T) {
	target := load(countDown)
	checkOutput(t, debug(target, "step", "", "quit", "continue"), `
		1 000 lw $1, 0($0) # t.s:5 start: lw count, rounds
		cycle 1, next 004 addi $1, $1, -1 # t.s:6 loop: addi count, count, -1
		4 004 +2 scalar load $1 addi $1, $1, -1 # t.s:6 loop: addi count, count, -1
		  008 paired vnxor $v1, $v0, $v0 # t.s:7 vnxor $v1, $v0, $v0
		cycle 4, next 00c bne $1, $0, 0x004 # t.s:8 bnez count, loop`)
}

func TestWhereRunsStop(t *testing.T) {
	const end = 0x1c
	for name, c := range map[string]struct {
		commands []string
		wantPC   uint32
	}{
		"after steps":              {commands: []string{"s 1 + 2"}, wantPC: 0x10},
		"at a label":               {commands: []string{"break done", "continue"}, wantPC: 0x14},
		"steps at a breakpoint":    {commands: []string{"b done", "s 50"}, wantPC: 0x14},
		"before a whole pair":      {commands: []string{"b loop + 4", "c"}, wantPC: 0x04},
		"past the last breakpoint": {commands: []string{"b done", "c", "c"}, wantPC: end},
		"with all deleted":         {commands: []string{"b done", "w count", "delete", "c"}, wantPC: end},
	} {
		target := load(countDown)
		out := debug(target, c.commands...)
		if got := target.Chip.PC(); got != c.wantPC {
			t.Errorf("%s: stopped at %#x, want %#x\n%s", name, got, c.wantPC, out)
		}
	}
}

func TestWatchpointReportsItsChange(t *testing.T) {
	checkOutput(t, debug(load(countDown), "watch rounds 4", "c", "c"), `
		rounds = 00 00 00 02
		rounds changed at 014 from 00 00 00 02 to 00 00 00 00
		cycle 11, next 018 break # t.s:11 break
		halted after 11 instructions and 12 cycles`)
}

func TestPrint(t *testing.T) {
	target := load(countDown)
	target.Chip.R[1] = 0xfffffffe
	target.Chip.V[2][1] = 0xffff
	target.Chip.AccMid[0] = 7
	target.Chip.VCC = 0x102
	target.Chip.DMEM[0xfff] = 9
	for what, want := range map[string]string{
		"count":      "0xfffffffe -2",
		"$v2":        "[0000 ffff 0000 0000 0000 0000 0000 0000] [0 -1 0 0 0 0 0 0]",
		"$c4":        "0x0",
		"acc":        "mid [0007 0000 0000 0000 0000 0000 0000 0000] low",
		"$vcc":       "vco 0000 vcc 0102 vce 00",
		"dma":        "local 0x0 rdram 0x0 length 0x0 full 0 busy 0",
		"rounds+2 2": "= 00 02\n",
		"0xffe":      "= 00 09\n",
	} {
		if got := debug(target, "print "+what); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", what, got, want)
		}
	}

	registers := words(debug(target, "registers"))
	if len(registers) != registerCount || !strings.HasPrefix(registers[1], "$1 fffffffe $v1 [0000") {
		t.Errorf("the registers are %q", registers)
	}
}

func TestMistakesAreExplainedAndRunNothing(t *testing.T) {
	for command, want := range map[string]string{
		"jump":         `there is no command "jump"; help lists them`,
		"step 0":       "0 is not from 1 to 1073741824",
		"break 6":      "6 is not a multiple of 4, so no instruction starts there",
		"break 4096":   "4096 is not from 0 to 4092",
		"break absent": "absent is not defined",
		"print":        "name a register or a place in DMEM",
		"print -1":     "-1 is not from 0 to 4095",
		"watch 0 5000": "5000 is not from 0 to 4096",
	} {
		target := load(countDown)
		checkOutput(t, debug(target, command), "error: "+want)
		if target.Chip.Cycles != 0 {
			t.Errorf("%s ran %d cycles", command, target.Chip.Cycles)
		}
	}
}

func TestDebuggerWrapsAtTheEndOfIMEM(t *testing.T) {
	target := load("vnop\nbreak") // the vnop pairs with the nop in the last word
	target.Chip.Start(0xff8)
	out := debug(target, "break 0", "continue", "list")
	if target.Chip.PC() != 0xffc {
		t.Errorf("stopped at %#x, want 0xffc", target.Chip.PC())
	}
	if !strings.Contains(out, "t.s:2  break") {
		t.Errorf("the list lacks the source past the wrap:\n%s", out)
	}
}

func TestDebuggerOutlivesARunaway(t *testing.T) {
	out := debug(load(endless), "continue", "help")
	if !strings.Contains(out, "error: the program is still running") || !strings.Contains(out, debugHelp) {
		t.Errorf("got:\n%s", out)
	}
}

func TestUnreadableCommandsAreAnError(t *testing.T) {
	broken := errors.New("broken pipe")
	if err := load(countDown).Debug(iotest.ErrReader(broken), new(strings.Builder)); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}
