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
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/scenes"
)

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
	longtest.Skip(t)
	sheet := filepath.Join(t.TempDir(), "sheet.png")
	teapot := sharedtest.Path(t, "models/patches/teapot32.bpt")
	r := decode[compared](t, run(t, 0, "compare", teapot, "-o", sheet, "--json"))
	const patches, splits, cyclesPerSplit = 32, 77, 35
	sheetWidth := must.Get(imagefile.Read(sheet)).Bounds().Dx()
	for claim, holds := range map[string]bool{
		"the renderer is named":     r.Renderer != "",
		"the methods are the usual": r.A.Method == "n64" && r.B.Method == "bezier",
		"both have the N64's grid":  r.A.Triangles == 128*patches && r.B.Triangles == 128*patches,
		"only A ran on the RSP":     r.A.RSP.Patches == patches && r.B.RSP == nil,
		"every split is paid for":   r.A.RSP.Cycles >= patches*splits*cyclesPerSplit,
		"error is measured":         r.A.Error.Max > r.B.Error.Mean && r.B.Error.MaxPx >= 1,
		"the pictures are close":    r.Image.Mean > 0 && *r.Image.PSNR >= 40,
		"three panes are cropped":   sheetWidth > 800 && sheetWidth < 3*800,
	} {
		if !holds {
			t.Errorf("it is not so that %s: %+v", claim, r)
		}
	}
}

func TestCompareManyAndKeepMarkupAsText(t *testing.T) {
	longtest.Skip(t)
	t.Chdir(t.TempDir())
	write("s.toml", "version = 1\nname = '<script>alert(1)</script>'\nmodel = 'barrel'\nsize = '120x90'")
	got := runLine(t, 0, "compare s.toml -a flat -a phong --heat error -o s.png --report r.html --json")
	r := decode[compared](t, got)
	if r.A.Method != "flat" || r.Others[0].A.Method != "phong" || r.B.Method != "pn-aen" || r.A.Error != nil {
		t.Errorf("%+v", r)
	}

	best := decode[struct{ Best side }](t, runLine(t, 0, "budget s.toml --max-error 0.5 -o c.svg --json")).Best
	again := decode[side](t, runLine(t, 0, "check s.toml --json -m "+best.Method))
	if again.Triangles != best.Triangles || strings.HasPrefix(best.Method, "flat") {
		t.Errorf("%+v makes %d triangles", best, again.Triangles)
	}

	for _, file := range []string{"r.html", "c.svg"} {
		text := read(file)
		if strings.Contains(text, "<script>alert") || !strings.Contains(text, "&lt;script&gt;alert") {
			t.Errorf("%s does not keep the name as text", file)
		}
	}
	wantText(t, runLine(t, 1, "budget s.toml --max-triangles 3").stdout, "No crack-free setting", "own limit surface")
}

func TestCompareLeadsWithTheAnswer(t *testing.T) {
	longtest.Skip(t)
	for line, want := range map[string]string{
		"torus -a cpu:level=2 -a cpu:level=8 -b cpu:level=4": "Looks most like the truth: cpu:level=8; then",
		"torus -a n64 -b exact":                              "n64 is within 0.",
		"pebble -a pn:reduce=20 -b flat:level=1":             "pn:reduce=20 is within",
		"barrel -a pn -b pn-aen":                             "Only pn cracks. With no truth",
		"pebble -a flat -a pn:level=6 -b pn":                 "Most like pn: pn:level=6; then flat (",
	} {
		got := runLine(t, 0, "compare --size 160x120 "+line).stdout
		if !strings.HasPrefix(got, want) || strings.Contains(got, "mean FLIP") {
			t.Errorf("%s: want %q first, and FLIP's mean only in its heatmap's line, in:\n%s", line, want, got)
		}
	}
}

func TestCheckAgreesWithExport(t *testing.T) {
	longtest.Skip(t)
	t.Chdir(t.TempDir())
	type checked struct {
		Triangles, Cracks int
		Widest            float64
	}
	const openEdgesPerCrack = 2 * 8
	for method, cracks := range map[string]int{"pn": 12, "pn-aen": 0, "n64": 0} {
		r := decode[checked](t, runLine(t, min(cracks, 1), "check barrel -o c.png --json -m "+method))
		runLine(t, 0, "export barrel -o b.obj -m "+method)
		mesh := must.Get(scenes.Load("b.obj", scenes.Options{})).Model.Mesh
		if r.Cracks != cracks || (r.Widest > 0) != (cracks > 0) {
			t.Errorf("%s: %+v", method, r)
		}
		if mesh.Triangles() != r.Triangles || shapes.OpenEdges(mesh) != openEdgesPerCrack*cracks {
			t.Errorf("%s exports %d triangles and %d open edges", method, mesh.Triangles(), shapes.OpenEdges(mesh))
		}
	}
	runLine(t, 0, "export patch -m n64 -o p.c")
	wantText(t, read("p.c"), "gsSPVertex")
}

func TestInfo(t *testing.T) {
	r := decode[struct{ Patches, Triangles int }](t, runLine(t, 0, "info torus --json"))
	if r.Patches != 16 || r.Triangles != 0 {
		t.Errorf("%+v", r)
	}
	wantText(t, runLine(t, 0, "info barrel").stdout, "edges are UV seams", "hard edges   12", "truth        none")
	wantText(t, runLine(t, 0, "info ammonite").stdout, "a reference of 69024 triangles")
	wantText(t, runLine(t, 0, "info pup").stdout, "patch methods get 480 patches")
}

func TestDiff(t *testing.T) {
	t.Chdir(t.TempDir())
	runLine(t, 0, "render pebble -m flat --size 64x48 -o a.png")
	runLine(t, 0, "render pebble -m pn --size 64x48 -o b.png")
	runLine(t, 0, "render pebble -m pn --size 48x48 -o c.png")

	same := decode[imageFigures](t, runLine(t, 0, "diff a.png a.png --json"))
	other := decode[imageFigures](t, runLine(t, 1, "diff a.png b.png --json --fail-above 0.001 -o h.png"))
	heatWidth := must.Get(imagefile.Read("h.png")).Bounds().Dx()
	if same != (imageFigures{}) || other.Max <= other.Mean || other.PSNR == nil || heatWidth != 64 {
		t.Errorf("%+v, %+v", same, other)
	}
	wantText(t, runLine(t, 2, "diff a.png c.png").stderr, "64×48 and 48×48")

	runLine(t, 1, "diff a.png b.png --fail-above 0.001 --report r.html")
	wantText(t, read("r.html"), "Failed: the mean FLIP is above 0.001", `<details data-view="heat" open`, `"detail"`)
	runLine(t, 0, "diff a.png a.png --report r.html")
	wantText(t, read("r.html"), "The pictures are equal")
	wantText(t, runLine(t, 2, "diff a.png b.png --report b.png").stderr, "would be lost")
}

func TestScreenshotCasesGoThroughEveryStatus(t *testing.T) {
	longtest.Skip(t)
	t.Chdir(t.TempDir())
	const scene = "version = 1\nmodel = 'pebble'\nsize = '64x48'\n"
	write("a.toml", scene)
	write("b.toml", scene)
	wantText(t, runLine(t, 1, "test .").stdout, "new      a")
	runLine(t, 0, "test . --update")

	before := must.Get(os.Stat("a.golden.png"))
	write("b.toml", scene+"a = 'flat'")
	wantText(t, runLine(t, 1, "test . --junit j.xml --report r.html").stdout, "passed   a", "changed  b")
	wantText(t, read("r.html"), "1 changed, 1 passed", `<details data-view="heat" open`)
	var junit struct {
		Failures int `xml:"failures,attr"`
	}
	must.Do(xml.Unmarshal([]byte(read("j.xml")), &junit))
	runLine(t, 0, "test . --run ^a")
	wantText(t, runLine(t, 2, "test . --run zebra").stderr, `"zebra" matches no case of the 2`)
	runLine(t, 0, "test . --update")
	if junit.Failures != 1 || !os.SameFile(before, must.Get(os.Stat("a.golden.png"))) {
		t.Errorf("%d failures, or a passing golden was written again", junit.Failures)
	}

	must.Do(os.Remove("b.toml"))
	wantText(t, runLine(t, 1, "test . --update").stdout, "missing  b")
	write("a.toml", "version = 1\nmodle = 1")
	wantText(t, runLine(t, 2, "test .").stdout, "broken   a", "did you mean model")
}

func TestRecording(t *testing.T) {
	longtest.Skip(t)
	t.Chdir(t.TempDir())
	write("talk.toml", "version = 1\n[[chapter]]\ntitle = 'One'\nscene = 'pebble'\nmove = 1\nhold = 2")
	for _, out := range []string{"talk.gif", "frames"} {
		runLine(t, 0, "demo talk.toml --size 320x180 --fps 2 --record "+out)
	}
	film := must.Get(gif.DecodeAll(strings.NewReader(read("talk.gif"))))
	if len(film.Image) != 3 || film.Delay[2] != 200 || bytes.Equal(film.Image[0].Pix, film.Image[2].Pix) {
		t.Errorf("%d frames with delays %v", len(film.Image), film.Delay)
	}
	if frames := must.Get(os.ReadDir("frames")); len(frames) != 6 {
		t.Errorf("the folder has %d frames", len(frames))
	}

	write("talk.toml", read("talk.toml")+"\n[[chapter]]\nscene = 'patch'\nmove = 1\nhold = 1")
	must.Do(os.Mkdir("take.2", 0o755))
	runLine(t, 0, "demo talk.toml --size 320x180 --fps 2 --chapter 2 --record take.2")
	if frames := must.Get(os.ReadDir("take.2")); len(frames) != 4 {
		t.Errorf("the second chapter has %d frames", len(frames))
	}
	again := runLine(t, 0, "demo talk.toml --size 320x180 --fps 2 --chapter 2 --record frames")
	wantText(t, again.stderr, "frame-00004.png and those after it are of an earlier recording")
}

func TestRSPSaysWhetherADrawnSceneFitsAFrame(t *testing.T) {
	wantText(t, runLine(t, 0, "rsp run --scene teapot -m n64:ucode=draw").stdout, "They fit")
	wantText(t, runLine(t, 0, "rsp run --scene pup -m n64:ucode=draw").stdout, "They do not fit")
}

const oneTriangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3"

func TestBadUsageExitsWith2(t *testing.T) {
	longtest.Skip(t)
	t.Chdir(t.TempDir())
	write("m.obj", oneTriangle)
	write("p.s", "break")
	for line, want := range map[string]string{
		"comapre":                                   "did you mean compare",
		"info teapto":                               "did you mean teapot",
		"info":                                      "usage",
		"info absent.obj":                           "absent.obj: no such file",
		"comapre teapot -o x.png":                   "did you mean compare",
		"tset":                                      "did you mean test",
		"polish teapot":                             `no command "polish"; there are bake, budget`,
		"teapto":                                    "did you mean teapot",
		"info bunny":                                "of that name; there are ammonite",
		"rsp fly":                                   `no command "fly"; there are asm`,
		"rsp porfile --scene teapot":                "did you mean profile",
		"compare torus --reprot r.html":             "did you mean --report",
		"export torus -o x.stl":                     ".obj, .ply, .glb, .c, .bin, .z64",
		"rsp run teapot":                            "goes after --scene",
		"rsp run":                                   "name either",
		"render torus":                              "-o must name",
		"render torus -o x.jpg":                     "must end in .png",
		"render torus -o x.png --camera 1,2":        "three numbers",
		"render torus -o x.png --camera 1,2,-3":     "distance is -3",
		"render torus -o no/x.png":                  "cannot write no/x.png",
		"compare torus --heat flop":                 "did you mean flip",
		"compare torus --range -1":                  "--range",
		"view torus --layout x":                     "no layout",
		"export torus -m pn -o x.c":                 "needs -m n64",
		"export m.obj -o m.obj":                     "would be lost",
		"compare m.obj --report m.obj":              "would be lost",
		"rsp run p.s --dmem-out p.s":                "would be lost",
		"budget torus --least byte":                 "did you mean bytes",
		"budget torus --percentile 101":             "--percentile",
		"budget torus --percentile 99 --max-flip 1": "give that too",
		"budget pebble --max-flip 0.1":              "needs a truth",
		"budget torus --max-error 0":                "--max-error",
		"test":                                      "screenshots",
		"demo --chapter 0":                          "no chapter 0",
		"demo --chapter 14":                         "the talk has 13",
		"demo --record x.avi":                       "record to",
	} {
		if got := runLine(t, 2, line); !strings.Contains(got.stderr, want) || got.stdout != "" {
			t.Errorf("%s: got %+v, want %q", line, got, want)
		}
	}
}

func TestDoctorAndMissingGL(t *testing.T) {
	longtest.Skip(t)
	wantText(t, run(t, 0, "doctor").stdout, "OpenGL 4.", "pn-aen")
	if runtime.GOOS != "linux" {
		return
	}
	wantText(t, run(t, 2, "torus").stderr, "no display", "tesslab compare")

	old := program(t, "doctor")
	old.Env = append(old.Env, "LIBGL_ALWAYS_SOFTWARE=1", "MESA_GL_VERSION_OVERRIDE=3.3")
	got := finish(t, old)
	wantText(t, got.stderr, "4.1 is needed, but the driver found, llvmpipe")
	if got.status != 2 || strings.Count(got.stderr, "\n") != 1 {
		t.Errorf("%+v", got)
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	var check func(*cobra.Command)
	check = func(cmd *cobra.Command) {
		if !strings.Contains(cmd.Example, "tesslab") {
			t.Errorf("%s has none", cmd.Name())
		}
		for _, below := range cmd.Commands() {
			check(below)
		}
	}
	check(newRootCommand())
}
