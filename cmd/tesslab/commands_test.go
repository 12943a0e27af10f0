package main

import (
	"bytes"
	"encoding/xml"
	"image/gif"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"tesslab/internal/files/imagefile"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/scenes"
)

func write(path, text string) { must.Do(os.WriteFile(path, []byte(text), 0o644)) }
func read(path string) string { return string(must.Get(os.ReadFile(path))) }

// The keys here are the ones that scripts rely on, so they are spelt out again.
type side struct {
	Method    string
	Triangles int
	Error     *struct {
		Max, Mean float64
		MaxPx     float64 `json:"max_px"`
	}
	RSP *struct{ Cycles, Instructions, Patches int }
}

type imageFigures struct {
	Mean float64 `json:"flip_mean"`
	Max  float64 `json:"flip_max"`
	PSNR *float64
}

type compared struct {
	Renderer string
	A, B     side
	Image    imageFigures
	Others   []struct{ A side }
}

func TestCompareTheTeapot(t *testing.T) {
	sheet := filepath.Join(t.TempDir(), "sheet.png")
	r := decode[compared](t, run(t, 0, "compare", sharedtest.Path(t, "models/patches/teapot32.bpt"), "-o", sheet, "--json"))
	if r.Renderer == "" || r.A.Method != "n64" || r.B.Method != "bezier" || r.A.Triangles != 4096 || r.B.Triangles != 4096 || r.A.RSP.Patches != 32 || r.B.RSP != nil ||
		r.A.RSP.Cycles < 32*77*35 || r.A.Error.Max <= r.B.Error.Mean || r.B.Error.MaxPx < 1 || r.Image.Mean == 0 || *r.Image.PSNR < 40 || must.Get(imagefile.Read(sheet)).Bounds().Dx() != 2400 {
		t.Errorf("%+v", r)
	}
}

func TestCompareManyAndKeepMarkupAsText(t *testing.T) {
	t.Chdir(t.TempDir())
	write("s.toml", "version = 1\nname = '<script>alert(1)</script>'\nmodel = 'barrel'\nsize = '120x90'")
	r := decode[compared](t, run(t, 0, "compare", "s.toml", "-a", "flat", "-a", "phong", "--heat", "error", "-o", "s.png", "--report", "r.html", "--json"))
	if r.A.Method != "flat" || r.Others[0].A.Method != "phong" || r.B.Method != "pn-aen" || r.A.Error != nil {
		t.Errorf("%+v", r)
	}
	type sweep struct {
		Best struct {
			Method    string
			Triangles int
		}
	}
	best := decode[sweep](t, run(t, 0, "budget", "s.toml", "--max-error", "0.5", "-o", "c.svg", "--json")).Best
	if again := decode[struct{ Triangles int }](t, run(t, 0, "check", "s.toml", "-m", best.Method, "--json")); again.Triangles != best.Triangles || strings.HasPrefix(best.Method, "flat") {
		t.Errorf("%+v makes %d triangles", best, again.Triangles)
	}
	for _, file := range []string{"r.html", "c.svg"} {
		if text := read(file); strings.Contains(text, "<script>alert") || !strings.Contains(text, "&lt;script&gt;alert") {
			t.Errorf("%s does not keep the name as text", file)
		}
	}
	wantText(t, run(t, 1, "budget", "s.toml", "--max-triangles", "3").stdout, "No crack-free setting", "own limit surface")
}

func TestCheckAgreesWithExport(t *testing.T) {
	t.Chdir(t.TempDir())
	type checked struct {
		Triangles, Cracks int
		Widest            float64
	}
	for method, cracks := range map[string]int{"pn": 12, "pn-aen": 0, "n64": 0} {
		r := decode[checked](t, run(t, min(cracks, 1), "check", "barrel", "-m", method, "-o", "c.png", "--json"))
		run(t, 0, "export", "barrel", "-m", method, "-o", "b.obj")
		mesh := must.Get(scenes.Load("b.obj", scenes.Options{})).Model.Mesh
		if r.Cracks != cracks || r.Widest > 0 != (cracks > 0) || mesh.Triangles() != r.Triangles || shapes.OpenEdges(mesh) != 16*cracks {
			t.Errorf("%s: %+v, and %d open edges", method, r, shapes.OpenEdges(mesh))
		}
	}
	run(t, 0, "export", "patch", "-m", "n64", "-o", "p.c")
	wantText(t, read("p.c"), "gsSPVertex")
	if r := decode[struct{ Patches, Triangles int }](t, run(t, 0, "info", "torus", "--json")); r.Patches != 16 || r.Triangles != 0 {
		t.Errorf("%+v", r)
	}
}

func TestDiff(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, render := range [][]string{{"flat", "64x48", "a.png"}, {"pn", "64x48", "b.png"}, {"pn", "48x48", "c.png"}} {
		run(t, 0, "render", "pebble", "-m", render[0], "--size", render[1], "-o", render[2])
	}
	same, other := decode[imageFigures](t, run(t, 0, "diff", "a.png", "a.png", "--json")), decode[imageFigures](t, run(t, 1, "diff", "a.png", "b.png", "--json", "--fail-above", "0.001", "-o", "h.png"))
	if same != (imageFigures{}) || other.Max <= other.Mean || other.PSNR == nil || must.Get(imagefile.Read("h.png")).Bounds().Dx() != 64 {
		t.Errorf("%+v, %+v", same, other)
	}
	wantText(t, run(t, 2, "diff", "a.png", "c.png").stderr, "64×48 and 48×48")
}

func TestScreenshotCasesGoThroughEveryStatus(t *testing.T) {
	t.Chdir(t.TempDir())
	const scene = "version = 1\nmodel = 'pebble'\nsize = '64x48'\n"
	write("a.toml", scene)
	write("b.toml", scene)
	wantText(t, run(t, 1, "test", ".").stdout, "new      a")
	run(t, 0, "test", ".", "--update")
	before := must.Get(os.Stat("a.golden.png"))
	write("b.toml", scene+"a = 'flat'")
	wantText(t, run(t, 1, "test", ".", "--junit", "j.xml", "--report", "r.html").stdout, "passed   a", "changed  b")
	var junit struct {
		Failures int `xml:"failures,attr"`
	}
	must.Do(xml.Unmarshal([]byte(read("j.xml")), &junit))
	run(t, 0, "test", ".", "--run", "^a")
	run(t, 0, "test", ".", "--update")
	if junit.Failures != 1 || !os.SameFile(before, must.Get(os.Stat("a.golden.png"))) {
		t.Errorf("%d failures, or a passing golden was written again", junit.Failures)
	}
	must.Do(os.Remove("b.toml"))
	wantText(t, run(t, 1, "test", ".", "--update").stdout, "missing  b")
	write("a.toml", "version = 1\nmodle = 1")
	wantText(t, run(t, 2, "test", ".").stdout, "broken   a", "did you mean model")
}

func TestRSPTools(t *testing.T) {
	t.Chdir(t.TempDir())
	write("p.s", ".name sum, $t0\n.data\ntotal: .word 40\n.text\nlw sum, total\nmore: addi sum, sum, 2\nsw sum, total\nbreak\n")
	run(t, 0, "rsp", "asm", "p.s", "-o", "p.imem", "--dmem-out", "p.dmem")
	write("again.s", run(t, 0, "rsp", "dis", "p.imem").stdout)
	run(t, 0, "rsp", "asm", "again.s", "-o", "again.imem")
	r := decode[struct{ Instructions, Cycles int }](t, run(t, 0, "rsp", "run", "again.imem", "--dmem", "p.dmem", "--dmem-out", "out", "--json"))
	if r.Instructions != 4 || r.Cycles != 6 || read("out")[3] != 42 {
		t.Errorf("%+v", r)
	}
	wantText(t, run(t, 0, "rsp", "run", "p.s", "--trace").stdout, "+2 scalar load $8", "p.s:6")
	wantText(t, run(t, 0, "rsp", "profile", "--scene", "patch", "-m", "n64:ucode=direct").stdout, "tessellate:", "paired with next", "direct.s:", "not been checked on a console", "16,600")
	debug := program(t, "rsp", "debug", "p.s")
	debug.Stdin = strings.NewReader("break more\nc\np sum\nwatch total 4\nc\np acc\nb 99999\nfly\nc\n")
	wantText(t, finish(t, debug).stdout, "next 004", "sum = 0x00000028 40", "total changed at 008 from 00 00 00 28 to 00 00 00 2a", "high [", "is not from 0", `no command "fly"`, "halted after 4")
	write("spin.s", "spin: j spin\nnop")
	wantText(t, run(t, 2, "rsp", "run", "spin.s", "--max-cycles", "999").stderr, "spin.s", "0x00")
	run(t, 0, "rsp", "sources", "ucode")
	run(t, 0, "check", "patch", "-m", "n64:ucode="+filepath.Join("ucode", "tuned.s"))
}

func TestRecording(t *testing.T) {
	t.Chdir(t.TempDir())
	write("talk.toml", "version = 1\n[[chapter]]\ntitle = 'One'\nscene = 'pebble'\nmove = 1\nhold = 2")
	for _, out := range []string{"talk.gif", "frames"} {
		run(t, 0, "demo", "talk.toml", "--record", out, "--size", "320x180", "--fps", "2")
	}
	film := must.Get(gif.DecodeAll(strings.NewReader(read("talk.gif"))))
	if len(film.Image) != 3 || film.Delay[2] != 200 || bytes.Equal(film.Image[0].Pix, film.Image[2].Pix) || len(must.Get(os.ReadDir("frames"))) != 6 {
		t.Errorf("%d frames with delays %v", len(film.Image), film.Delay)
	}
}

func TestBadUsageExitsWith2(t *testing.T) {
	t.Chdir(t.TempDir())
	write("m.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3")
	for line, want := range map[string]string{
		"comapre": "did you mean compare", "info teapto": "did you mean teapot", "info": "usage", "info absent.obj": "absent.obj: no such file", "rsp fly": "unknown command",
		"render torus": "-o must name", "render torus -o x.jpg": "must end in .png", "render torus -o x.png --camera 1,2": "three numbers", "render torus -o x.png --camera 1,2,-3": "distance is -3",
		"render torus -o no/x.png": "cannot write no/x.png", "compare torus --heat flop": "did you mean flip", "compare torus --range -1": "--range", "view torus --layout x": "no layout",
		"export torus -m pn -o x.c": "needs -m n64", "export m.obj -o m.obj": "would be lost", "budget torus --max-error 0": "--max-error", "test": "screenshots", "demo --record x.avi": "record to",
	} {
		if got := run(t, 2, strings.Fields(line)...); !strings.Contains(got.stderr, want) || got.stdout != "" {
			t.Errorf("%s: got %+v, want %q", line, got, want)
		}
	}
}

func TestDoctorAndMissingGL(t *testing.T) {
	wantText(t, run(t, 0, "doctor").stdout, "OpenGL 4.", "pn-aen")
	if runtime.GOOS != "linux" {
		return
	}
	wantText(t, run(t, 2, "torus").stderr, "no display", "tesslab compare")
	old := program(t, "doctor")
	old.Env = append(old.Env, "LIBGL_ALWAYS_SOFTWARE=1", "MESA_GL_VERSION_OVERRIDE=3.3")
	if got := finish(t, old); got.status != 2 || strings.Count(got.stderr, "\n") != 1 || !strings.Contains(got.stderr, "4.1 is needed, but the driver found, llvmpipe") {
		t.Errorf("%+v", got)
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	for commands := []*cobra.Command{newRootCommand()}; len(commands) > 0; commands = append(commands[1:], commands[0].Commands()...) {
		if !strings.Contains(commands[0].Example, "tesslab") {
			t.Errorf("%s has none", commands[0].Name())
		}
	}
}
