package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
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

func TestAnELFOfBinutilsRunsAndProfilesBySymbol(t *testing.T) {
	if _, err := exec.LookPath("mips-linux-gnu-ld"); err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
	sources := must.Get(filepath.Abs(filepath.Join("testdata", "elf", "overlays")))
	t.Chdir(t.TempDir())
	must.Do(exec.CommandContext(t.Context(), "mips-linux-gnu-as", "-o", "o.o", sources+".s").Run())
	must.Do(exec.CommandContext(t.Context(), "mips-linux-gnu-ld", "-T", sources+".ld", "-o", "o.elf", "o.o").Run())

	got := runLine(t, 0, "rsp profile o.elf --dma quiet --rdp-out sent")
	wantText(t, got.stdout, "== .first\nadd_two:", "== .second\ndouble:", "wait in .text",
		"double in .second", "call+4")
	if sent := read("sent"); sent != "\x00\x00\x00\x54\x00\x00\x00\x00" || got.stderr != "" {
		t.Errorf("the RDP got %q, with the warnings %q", sent, got.stderr)
	}
	wantText(t, runLine(t, 0, "rsp run o.elf --start 0x80").stdout, "1 instructions")
	wantText(t, runLine(t, 0, "rsp dis o.elf").stdout, "# double:\naddu")

	whole := read("o.elf")
	write("cut.elf", whole[:len(whole)/2])
	for line, want := range map[string]string{
		"rsp run o.o":                       "link the object first",
		"rsp run cut.elf":                   "cut.elf: it is a broken ELF",
		"rsp run o.elf --load-address 0x80": "has its own addresses",
		"rsp run o.elf --start 2":           "multiples of 4",
		"rsp run o.elf --dma slow":          "ideal, quiet, busy",
	} {
		wantText(t, runLine(t, 2, line).stderr, want)
	}
}

func TestOverlaysOfARawImageAreKeptApart(t *testing.T) {
	t.Chdir(t.TempDir())
	write("overlays.s", "addiu $9, $9, 1\njr $31\nnop\nnop\naddiu $9, $9, 2\njr $31\nnop\nnop")
	runLine(t, 0, "rsp asm overlays.s -o overlays")
	write("p.s", `.rept 2, N
li $1, 0x1100
mtc0 $1, $c0
li $1, 16*N
mtc0 $1, $c1
li $1, 15
mtc0 $1, $c2
.space 16
jal 0x100
nop
.endr
break`)
	wantText(t, runLine(t, 0, "rsp profile p.s --rdram overlays").stdout,
		"== as loaded", "== RDRAM 0x0\n", "== RDRAM 0x10\n")
}

func TestALibultraImageRunsFromItsLoadAddress(t *testing.T) {
	t.Chdir(t.TempDir())
	runLine(t, 0, "rsp asm direct --abi libultra -o text --dmem-out data")
	wantText(t, runLine(t, 0, "rsp run text --dmem data --load-address 0x04001080 --trace").stdout, " 080 ", "break")
	runLine(t, 0, "rsp asm direct --abi libultra -o bezier.c")
	wantText(t, read("bezier.c"), "OSTask bezier_task(")
}

func TestARaceIsWarnedOfByItsLine(t *testing.T) {
	method := "n64:ucode=" + filepath.Join("..", "..", "n64", "testdata", "trusting", "direct.s")
	for _, command := range []string{"run", "profile", "debug"} {
		tool := program(t, "rsp", command, "--scene", "teapot", "-m", method, "--dma", "busy")
		tool.Stdin = strings.NewReader("continue\n")
		wantText(t, finish(t, tool).stderr,
			"warning: direct.s:", "reads DMEM 0x1e0, which a transfer from RDRAM still owns")
	}
	got := runLine(t, 0, "rsp run --scene teapot -m n64:ucode=direct,dma=quiet")
	wantText(t, got.stdout, "from ideal to busy DMA", "made and drawn")
	if got.stderr != "" {
		t.Error(got.stderr)
	}
}

func TestAFolderDoesNotHideABuiltInMicrocode(t *testing.T) {
	t.Chdir(t.TempDir())
	runLine(t, 0, "rsp sources draw")
	wantText(t, runLine(t, 0, "rsp asm draw -o draw.imem").stdout, "bytes of IMEM")
}
