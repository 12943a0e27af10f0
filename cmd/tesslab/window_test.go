package main

import (
	"bufio"
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"

	"tesslab/internal/files/imagefile"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	"tesslab/internal/testutil/xvfbtest"
)

// window is tesslab under Xvfb, with xdotool for hands.
type window struct {
	t       *testing.T
	process *exec.Cmd
	display string
	id      string
	lines   chan string
}

func openWindow(t *testing.T, args ...string) *window {
	w := &window{t: t, process: program(t, args...), display: "DISPLAY=" + xvfbtest.Start(t), lines: make(chan string, 100)}
	w.process.Dir, w.process.Env = t.TempDir(), append(w.process.Env, w.display)
	output := bufio.NewScanner(must.Get(w.process.StdoutPipe()))
	must.Do(w.process.Start())
	go func() {
		for output.Scan() {
			w.lines <- output.Text()
		}
	}()
	w.id = strings.TrimSpace(w.do("search --sync --name tesslab:")) // the title is set with the first frame
	w.do("windowmove W 0 0 windowfocus --sync W")
	return w
}

func (w *window) do(script string) string {
	w.t.Helper()
	xdotool := exec.Command("timeout", append([]string{"60", "xdotool"}, strings.Fields(strings.ReplaceAll(script, " W", " "+w.id))...)...)
	xdotool.Env = []string{w.display}
	output, err := xdotool.CombinedOutput()
	if err != nil {
		w.t.Fatalf("xdotool %s: %v\n%s", script, err, output)
	}
	return string(output)
}

// ask presses a key that prints a line.
func (w *window) ask(key string) string {
	w.t.Helper()
	w.do("key " + key)
	select {
	case line := <-w.lines:
		return line
	case <-time.After(time.Minute):
		w.t.Fatalf("%s got no answer", key)
		return ""
	}
}

func (w *window) drag(button, x0, y0, x1, y1 int) {
	w.do(fmt.Sprintf("mousemove %d %d mousedown %d mousemove %d %d sleep 0.3", x0, y0, button, x1, y1))
	w.ask("y") // by its answer, the window has seen the move
	w.do(fmt.Sprint("sleep 0.2 mouseup ", button))
}

func (w *window) quit() {
	if w.do("key q"); w.process.Wait() != nil {
		w.t.Errorf("the window ended with %v", w.process.ProcessState)
	}
}

func TestWindowShowsTheTeapot(t *testing.T) {
	w := openWindow(t, sharedtest.Path(t, "models/patches/teapot32.bpt"))
	wantText(t, w.ask("y"), "-a n64 -b bezier")
	shot := must.Get(imagefile.Read(w.process.Dir + "/" + strings.TrimPrefix(w.ask("s"), "Saved ")))
	for pane, least := range []uint32{0x8000, 0x8000, 0x2000} {
		if red, _, _, _ := shot.At(640*pane+290, 480).RGBA(); red < least || shot.Bounds().Dy() != 1080 {
			t.Errorf("pane %d is empty", pane)
		}
	}
	w.quit()
}

func TestWindowObeysMouseAndKeys(t *testing.T) {
	w := openWindow(t, "view", "patch", "--camera", "0,90,4")
	expect := func(parts ...string) { t.Helper(); wantText(t, w.ask("y"), parts...) }
	w.do("key a shift+b h w 2")
	expect("-a cpu -b exact --heat abs --layout wipe", "--wireframe")
	w.do("mousemove 165 73 click 1 mousemove 30 343 click 1")
	expect("-b pn ", "--layout side")
	w.drag(1, 100, 125, 500, 125)
	expect("-b pn:level=64 ")

	// From above, the patch's first corner is at the bottom left of A's pane.
	w.do("key shift+b shift+b shift+b n")
	w.ask("y")
	w.drag(1, 332, 422, 360, 400)
	wantText(t, read(w.process.Dir+"/"+strings.TrimPrefix(w.ask("ctrl+s"), "Saved ")), "[[edit]]", "from = [-1.5, -1.5, -0.1]")
	if w.do("key ctrl+z n"); strings.Contains(read(w.process.Dir+"/"+strings.TrimPrefix(w.ask("ctrl+s"), "Saved ")), "edit") {
		t.Error("undo left the edit")
	}

	w.drag(1, 800, 300, 700, 200)
	expect("--camera=40,50,4 ")
	w.do("click 4")
	expect(",3.48 ", "--target=")
	w.do("key f")
	w.drag(3, 800, 300, 700, 300)
	expect("--camera=40,50,4 ", "--target=")
	for _, change := range []string{"windowsize W 1 1", "windowsize W 40 900", "windowunmap W", "windowmap --sync W windowsize W 800 600 windowfocus --sync W key 5 p F1"} {
		w.do(change + " sleep 0.4")
	}
	expect("--layout grid")
	w.quit()
}

func TestDemoObeysKeys(t *testing.T) {
	w := openWindow(t, "demo")
	w.do("key Right Right search --sync --name tesslab:.teapot")
	w.do("key Left space search --sync --name tesslab:.patch")
	wantText(t, w.ask("s"), "Saved")
	w.quit()
}

func TestScreenshotsPassInAWindowsContext(t *testing.T) {
	suite := program(t, "test", "../../screenshots")
	suite.Env = append(suite.Env, "DISPLAY="+xvfbtest.Start(t), "TESSLAB_CONTEXT=window", "LP_NATIVE_VECTOR_WIDTH=128")
	if got := finish(t, suite); got.status != 0 {
		t.Errorf("%+v", got)
	}
}
