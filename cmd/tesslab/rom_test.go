package main

import (
	"bufio"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/n64"
)

// boot returns the two lines that a ROM prints in mupen64plus, whose RSP is not ours.
func boot(t *testing.T, rom string) string {
	t.Setenv("PATH", os.Getenv("PATH")+string(filepath.ListSeparator)+"/usr/games")
	if _, err := exec.LookPath("mupen64plus"); err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
	for _, kind := range []string{"DATA", "CONFIG", "CACHE"} {
		t.Setenv("XDG_"+kind+"_HOME", t.TempDir())
	}
	running, stop := context.WithTimeout(t.Context(), time.Minute) // it never ends by itself
	emulator := exec.CommandContext(running, "stdbuf", "-oL", "mupen64plus", "--nospeedlimit", "--nosaveoptions",
		"--emumode", "0", "--set", "Core[GbCameraVideoCaptureBackend1]=", "--rsp", "mupen64plus-rsp-z64",
		"--gfx", "dummy", "--audio", "dummy", "--input", "dummy", rom)
	lines := bufio.NewScanner(must.Get(emulator.StdoutPipe()))
	must.Do(emulator.Start())
	defer func() {
		stop()
		_ = emulator.Wait() // which says that it was killed
	}()

	var printed string
	for !strings.Contains(printed, "predicted") && lines.Scan() {
		printed += lines.Text() + "\n"
	}
	return printed
}

func TestAROMPassesItsOwnTestOnAnotherEmulator(t *testing.T) {
	longtest.Skip(t)
	t.Chdir(t.TempDir())
	for _, what := range []string{"teapot -m n64:ucode=draw", "ammonite -m n64:ucode=draw,lod=6,sides=both"} {
		wantText(t, runLine(t, 0, "export -o x.z64 "+what).stderr, "emulators only")
		printed := boot(t, "x.z64")
		report := regexp.MustCompile(`tesslab: PASS *\n.*measured +[1-9]\d* RSP cycles, predicted \d{6,} to \d{6,}\n`)
		if !report.MatchString(printed) {
			t.Errorf("%s printed:\n%s", what, printed)
		}
	}
}

func TestAROMWithASpoiledInstructionFails(t *testing.T) {
	t.Chdir(t.TempDir())
	runLine(t, 0, "export teapot -m n64:ucode=draw -o x.z64")
	program := must.Get(n64.Load(n64.DrawName)).Program
	rom := []byte(read("x.z64"))
	vmudm := strings.Index(string(rom), string(program.IMEM)) + program.Labels["next_triangle"].Address
	const toVMUDL = 1
	rom[vmudm+3] ^= toVMUDL
	write("x.z64", string(rom))
	wantText(t, boot(t, "x.z64"), "tesslab: FAIL")
}

func TestIPL3ReplacesOnlyTheBootCode(t *testing.T) {
	t.Chdir(t.TempDir())
	const export = "export patch -m n64:ucode=draw -o x.z64 "
	runLine(t, 0, export)
	plain, code := read("x.z64"), strings.Repeat("boot", 1008)
	for _, file := range []string{code, "\x80" + strings.Repeat("h", 63) + code} {
		write("ipl3", file)
		if got := runLine(t, 0, export+"--ipl3 ipl3"); read("x.z64") != plain[:0x40]+code+plain[0x1000:] {
			t.Errorf("from %d bytes of boot code the ROM is wrong. %s", len(file), got.stderr)
		}
	}

	write("short", "x")
	write("swapped", "\x37\x80"+strings.Repeat("h", 62)+code)
	for line, want := range map[string]string{
		export + "--ipl3 short":                 "short: it is not boot code: that has 4032 bytes",
		export + "--ipl3 swapped":               "big-endian",
		export + "--ipl3 x.z64":                 "is an input",
		"export patch -o x.obj --ipl3 ipl3":     "is for a .z64",
		"export patch -m n64 -o x.z64":          "needs -m n64:ucode=draw",
		"export patch -m n64:lod=4 -o x.z64":    "lod needs ucode=draw",
		"export patch -m n64:ucode=draw -o x.c": "makes no display list",
	} {
		wantText(t, runLine(t, 2, line).stderr, want)
	}
}
