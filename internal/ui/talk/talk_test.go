package talk

import (
	"context"
	"flag"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"tesslab/compare"
	"tesslab/internal/canvas"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/ui/viewer"
)

var update = flag.Bool("update", false, "write the chapters' golden pictures")

func startBuiltinTalk(t *testing.T) (*player, *viewer.Stage) {
	p := &player{chapters: must.Get(Load("")).chapters}
	return p, stageFor(t, p)
}

func parseChapters(text string) (*Talk, error) { return parse("t.toml", []byte("version = 1\n"+text)) }

const patchChapter = "[[chapter]]\nscene = 'patch'\n"

func TestChaptersLookAsTheyDid(t *testing.T) {
	longtest.Skip(t)
	const maxMeanFLIP = 0.004
	size := image.Pt(640, 360)

	p, stage := startBuiltinTalk(t)
	for i, c := range p.chapters {
		p.show(stage, i)
		p.seek(stage, c.Move)
		frame := must.Get(stage.MeasuredFrame(size))

		path := fmt.Sprintf("testdata/chapter-%02d.png", i+1)
		if *update {
			must.Do(imagefile.WritePNG(path, frame))
		}
		pair := must.Get(compare.NewPair(must.Get(imagefile.Read(path)), frame))
		flip := pair.FLIP(compare.DefaultPPD).Stats()
		if flip.Mean > maxMeanFLIP || stage.Problem() != "" {
			t.Errorf("%s: mean FLIP %g %s", path, flip.Mean, stage.Problem())
		}
	}
}

func TestTalkFollowsTheClock(t *testing.T) {
	p, stage := startBuiltinTalk(t)
	var now time.Time
	wait := func(duration time.Duration) {
		const tick = 100 * time.Millisecond
		for range duration / tick {
			now = now.Add(tick)
			must.Get(stage.Frame(image.Pt(64, 36)))
			p.Advance(stage, now)
		}
	}
	press := func(name string) {
		for _, key := range p.Keys() {
			if key.Name == name {
				key.Do(stage)
			}
		}
	}

	press("A")
	wait(time.Second)
	yaw := stage.Camera().Yaw
	if yaw == p.chapter().start.Yaw {
		t.Error("the camera did not move")
	}

	press("Space")
	wait(20 * time.Second)
	if stage.Camera().Yaw != yaw {
		t.Error("the camera did not pause")
	}

	press("Space")
	wait(8 * time.Second)
	if p.index != 1 {
		t.Errorf("autoplay is at chapter %d", p.index+1)
	}

	p.HandOver()
	yaw = stage.Camera().Yaw
	wait(30 * time.Second)
	if stage.Camera().Yaw != yaw || p.index != 1 {
		t.Error("the talk went on after the speaker took over")
	}
}

// badScripts maps each to a part of its error.
var badScripts = map[string]string{
	"":                                "no [[chapter]]",
	"[[chapter]]":                     "needs a scene",
	"[[chapter]]\ntitel = ''":         "line 3: there is no key chapter.titel; did you mean chapter.title",
	patchChapter + "layout = 'x'":     "no layout",
	patchChapter + "methods = ['pm']": "did you mean pn",
	patchChapter + "hold = -1":        "600 seconds",
	patchChapter + "max_error = 2000": "from 0.001 to 1000",
	patchChapter + "to = [0, 0, -1]":  "distance is -1",

	patchChapter + "figure = 'crack'":                  "did you mean cracks",
	patchChapter + "figure = 'cycles'":                 "only n64 methods",
	patchChapter + "figure = 'bytes'\nlayout = 'side'": "only the layout row",
	patchChapter + "labels = ['one']":                  "each of its 2 methods, and has 1",
	patchChapter + "labels = ['a']\nlayout = 'grid'":   "grid has no labels",
	patchChapter + "target = [1e9, 0, 0]":              "camera.target",

	patchChapter + "mark = [{ text = 'x' }]":                   "mark 1: it needs at",
	patchChapter + "mark = [{ at = [nan, 0, 0], text = 'x' }]": "far from the model",
	patchChapter + "mark = [{ at = [0, 0], text = 'x' }]":      "mark 1: it needs at",
	patchChapter + "target = [0, 0]":                           "target takes",
	patchChapter + "glide = { option = 'level' }":              "a number to start from",
	"model = 'torus'": "no key model; there are version, chapter",
	patchChapter + "mark = [{ at = [0, 0, 0] }]":                            "a text or a zoom",
	patchChapter + "mark = [{ at = [0, 0, 0], zoom = 65 }]":                 "up to 64",
	patchChapter + "mark = [{ at = [0, 0, 0], zoom = 2, pane = 3 }]":        "no pane 3",
	patchChapter + "mark = [{ at = [0, 0, 0], zoom = 2, corner = 'top' }]":  "did you mean top-right",
	patchChapter + "mark = [{ at = [0, 0, 0], zoom = 2 }]\nlayout = 'wipe'": "row and cycles have marks",
	patchChapter + "mark = [{ at = [0, 0, 0], txet = 'x' }]":                "did you mean chapter.mark.text",

	patchChapter + "glide = { option = 'level', from = 1 }":                                 "no method gives",
	patchChapter + "methods = ['pn:level=4']\nglide = { option = 'level', from = 0 }":       "level cannot be \"0\"",
	patchChapter + "methods = ['pn:spacing=odd']\nglide = { option = 'spacing', from = 1 }": "no number to end at",

	patchChapter + "layout = 'wipe'\nmethods = ['pn']":                    "two methods",
	patchChapter + "methods = ['pn', 'pn', 'pn', 'pn', 'pn', 'pn', 'pn']": "up to six",
}

func TestBadScriptsFailBeforeTheStage(t *testing.T) {
	for text, want := range badScripts {
		if _, err := parseChapters(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestAScriptInAnotherFolderGetsHintsAndWarnings(t *testing.T) {
	path := filepath.Join("talks", "t.toml")
	_, err := parse(path, []byte("version = 1\n[[chapter]]\nscene = 'Barel'"))
	if err == nil || !strings.HasSuffix(err.Error(), "did you mean barrel?") {
		t.Errorf("got %v", err)
	}
	if talk := must.Get(parseChapters(patchChapter + "to = [30, 20]")); len(talk.Warnings) != 1 {
		t.Errorf("for a short camera the warnings are %q", talk.Warnings)
	}
	for title, want := range map[string]int{"café": 0, "caf\xe9": 1} {
		talk := must.Get(parse(path, []byte("version = 1\n"+patchChapter+"title = '"+title+"'")))
		if len(talk.Warnings) != want || talk.chapters[0].Title != "café" {
			t.Errorf("%q: the warnings are %q", title, talk.Warnings)
		}
	}
}

func FuzzTalk(f *testing.F) {
	for text := range badScripts {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.ContainsAny(text, `/\`) {
			t.Skip("it could name a file of this machine's")
		}
		if talk, err := parseChapters(text); err == nil && len(talk.chapters[0].slide.Methods) == 0 {
			t.Error("a chapter has no method")
		}
	})
}

func TestCaveatGoesWhereverCyclesAreShown(t *testing.T) {
	for layout, want := range map[string]bool{viewer.LayoutRow: false, viewer.LayoutGrid: true} {
		talk := must.Get(parseChapters(patchChapter + "methods = ['bezier']\nlayout = '" + layout + "'"))
		if got := talk.chapters[0].showsCycles(); got != want {
			t.Errorf("%s: got %t", layout, got)
		}
	}
	for figure, want := range map[string]bool{"cycles": true, "overflows": false} {
		talk := must.Get(parseChapters(patchChapter + "methods = ['n64']\nfigure = '" + figure + "'"))
		if got := talk.chapters[0].showsCycles(); got != want {
			t.Errorf("%s: got %t", figure, got)
		}
	}
}

func TestGIFLastsAsLongAsTheTalk(t *testing.T) {
	talk := must.Get(parseChapters(patchChapter + "methods = ['bezier']\nmove = 0.5\nhold = 0.5"))
	path := filepath.Join(t.TempDir(), "talk.gif")
	must.Do(talk.Record(context.Background(),
		Recording{Path: path, Size: image.Pt(64, 36), FPS: 30, Progress: func(int, int) {}}))

	file := must.Get(os.Open(path))
	defer file.Close()
	hundredths := 0
	for _, delay := range must.Get(gif.DecodeAll(file)).Delay {
		hundredths += delay
	}
	if hundredths != 100 {
		t.Errorf("a second's talk lasts %d hundredths", hundredths)
	}
}

func TestQuantiseKeepsOneRedPixelAmongManyShades(t *testing.T) {
	const side = 128
	frame := image.NewRGBA(image.Rect(0, 0, side, side))
	for y := range side {
		for x := range side {
			frame.SetRGBA(x, y, color.RGBA{G: uint8(x), B: uint8(y), A: 0xff})
		}
	}
	frame.SetRGBA(60, 60, canvas.Danger)

	picture := quantise(frame)
	if got := picture.At(60, 60); got != canvas.Danger || len(picture.Palette) != maxGIFColours {
		t.Errorf("the pixel is %v, of %d colours", got, len(picture.Palette))
	}
}
