package main

import (
	"path/filepath"
	"strings"
	"testing"
)

const addsTwo = `.name sum, $t0
.data
total: .word 40
.text
lw sum, total
more: addi sum, sum, 2
sw sum, total
break
`

func TestAssembleDisassembleAndRun(t *testing.T) {
	t.Chdir(t.TempDir())
	write("p.s", addsTwo)
	runLine(t, 0, "rsp asm p.s -o p.imem --dmem-out p.dmem")
	write("again.s", runLine(t, 0, "rsp dis p.imem").stdout)
	runLine(t, 0, "rsp asm again.s -o again.imem")

	got := runLine(t, 0, "rsp run again.imem --dmem p.dmem --dmem-out out --json")
	r := decode[struct{ Instructions, Cycles int }](t, got)
	if r.Instructions != 4 || r.Cycles != 6 || read("out")[3] != 42 {
		t.Errorf("%+v", r)
	}
	wantText(t, runLine(t, 0, "rsp run p.s --trace").stdout, "+2 scalar load $8", "p.s:6")
}

func TestProfile(t *testing.T) {
	wantText(t, runLine(t, 0, "rsp profile --scene patch -m n64:ucode=direct").stdout,
		"tessellate:", "paired with next", "direct.s:", "not been checked on a console", "16,600")
}

func TestDebug(t *testing.T) {
	t.Chdir(t.TempDir())
	write("p.s", addsTwo)
	debug := program(t, "rsp", "debug", "p.s")
	debug.Stdin = strings.NewReader("break more\nc\np sum\nwatch total 4\nc\np acc\nb 99999\nfly\nc\n")
	wantText(t, finish(t, debug).stdout,
		"next 004",
		"sum = 0x00000028 40",
		"total changed at 008 from 00 00 00 28 to 00 00 00 2a",
		"high [",
		"is not from 0",
		`no command "fly"`,
		"halted after 4")
}

func TestARunawayIsStopped(t *testing.T) {
	t.Chdir(t.TempDir())
	write("spin.s", "spin: j spin\nnop")
	wantText(t, runLine(t, 2, "rsp run spin.s --max-cycles 999").stderr, "spin.s", "0x00")
}

func TestWrittenSourcesRun(t *testing.T) {
	t.Chdir(t.TempDir())
	runLine(t, 0, "rsp sources ucode")
	run(t, 0, "check", "patch", "-m", "n64:ucode="+filepath.Join("ucode", "tuned.s"))
}
