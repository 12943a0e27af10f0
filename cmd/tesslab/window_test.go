package main

import (
	"bufio"
	"context"
	"fmt"
	"image"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"tesslab/internal/files/imagefile"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	"tesslab/internal/testutil/xvfbtest"
)

// windowPatience is how long a test waits for the window to do any one thing.
const windowPatience = time.Minute

// X's mouse buttons.
const (
	leftButton  = 1
	rightButton = 3
	wheelUp     = 4
)

// window is tesslab under Xvfb, with xdotool for hands.
type window struct {
	t       *testing.T
	process *exec.Cmd
	display string // as the environment has it
	id      string
	lines   chan string // of its output
}

func openWindow(t *testing.T, args ...string) *window { return openOn(t, xvfbtest.Start(t), args...) }

func openOn(t *testing.T, display string, args ...string) *window {
	w := &window{
		t:       t,
		process: program(t, args...),
		display: "DISPLAY=" + display,
		lines:   make(chan string, 100),
	}
	w.process.Dir = t.TempDir()
	w.process.Env = append(w.process.Env, w.display)
	output := bufio.NewScanner(must.Get(w.process.StdoutPipe()))
	must.Do(w.process.Start())
	go func() {
		for output.Scan() {
			w.lines <- output.Text()
		}
	}()

	w.id = strings.TrimSpace(w.do("search --sync --name tesslab:")) // the title is set with the first frame
	w.do("windowmove WINDOW 0 0 windowfocus --sync WINDOW")
	return w
}

// do runs xdotool commands, in which WINDOW stands for the window's id.
func (w *window) do(script string) string {
	w.t.Helper()
	ctx, cancel := context.WithTimeout(w.t.Context(), windowPatience)
	defer cancel()

	words := strings.Fields(strings.ReplaceAll(script, "WINDOW", w.id))
	xdotool := exec.CommandContext(ctx, "xdotool", words...)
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
	case <-time.After(windowPatience):
		w.t.Fatalf("%s got no answer", key)
		return ""
	}
}

// askUntilAnswered presses a key again and again, until it prints a line.
func (w *window) askUntilAnswered(key string) string {
	w.t.Helper()
	for deadline := time.Now().Add(windowPatience); len(w.lines) == 0 && time.Now().Before(deadline); {
		w.do("key " + key + " sleep 0.2")
	}
	return w.ask("shift")
}

// awaitPictures leaves the window time for its own pictures between two screenshots, which wait for the worker.
func (w *window) awaitPictures() {
	w.save("s")
	w.do("sleep 0.7")
	w.save("s")
}

// save presses a key that saves a file, and returns its path.
func (w *window) save(key string) string {
	w.t.Helper()
	return filepath.Join(w.process.Dir, strings.TrimPrefix(w.ask(key), "Saved "))
}

// catchUp returns when the window has seen all input so far.
func (w *window) catchUp() { w.ask("y") }

func (w *window) wantInCommandLine(parts ...string) {
	w.t.Helper()
	wantText(w.t, w.ask("y"), parts...)
}

func (w *window) click(at image.Point) {
	w.do(fmt.Sprintf("mousemove --window WINDOW %d %d click %d", at.X, at.Y, leftButton))
}

func (w *window) drag(button int, from, to image.Point) {
	const form = "mousemove --window WINDOW %d %d mousedown %d mousemove --window WINDOW %d %d sleep 0.3"
	w.do(fmt.Sprintf(form, from.X, from.Y, button, to.X, to.Y))
	w.catchUp()
	w.do(fmt.Sprint("sleep 0.2 mouseup ", button))
}

func (w *window) quit() {
	w.t.Helper()
	w.do("key q")
	w.awaitEnd()
}

func (w *window) awaitEnd() {
	w.t.Helper()
	kill := time.AfterFunc(windowPatience, func() { _ = w.process.Process.Kill() }) // Wait reports it
	defer kill.Stop()
	if err := w.process.Wait(); err != nil {
		w.t.Errorf("the window ended with %v", err)
	}
}

func TestWindowShowsTheTeapot(t *testing.T) {
	longtest.Skip(t)
	w := openWindow(t, sharedtest.Path(t, "models/patches/teapot32.bpt"))
	w.wantInCommandLine("-a n64 -b bezier")

	screenshot := must.Get(imagefile.Read(w.save("s")))
	if height := screenshot.Bounds().Dy(); height != 1080 {
		t.Errorf("the screenshot is %d pixels high", height)
	}
	const paneWidth = 640
	onTheTeapot := image.Pt(290, 480)
	for pane, leastRed := range []uint32{0x8000, 0x8000, 0x2000} {
		red, _, _, _ := screenshot.At(pane*paneWidth+onTheTeapot.X, onTheTeapot.Y).RGBA()
		if red < leastRed {
			t.Errorf("pane %d is empty", pane)
		}
	}
	w.quit()
}

func TestWindowObeysMouseAndKeys(t *testing.T) {
	longtest.Skip(t)
	w := openWindow(t, "view", "patch", "--camera", "0,90,4")
	w.do("key a shift+b h w 2")
	w.wantInCommandLine("-a cpu -b exact --heat abs --layout wipe", "--wireframe")

	w.tryThePanel()
	w.tryAnEdit()
	w.tryTheCamera()
	w.tryOddSizes()
	w.quit()
}

func (w *window) tryThePanel() {
	pnButton := image.Pt(165, 73)
	sideLayoutButton := image.Pt(30, 367)
	w.click(pnButton)
	w.click(sideLayoutButton)
	w.wantInCommandLine("-b pn ", "--layout side")

	levelSlider := image.Pt(100, 125)
	w.drag(leftButton, levelSlider, levelSlider.Add(image.Pt(400, 0)))
	w.wantInCommandLine("-b pn:level=64 ")
}

func (w *window) tryAnEdit() {
	w.do("key shift+b shift+b shift+b")
	w.dragACorner()
	wantText(w.t, read(w.save("ctrl+s")), "[[edit]]", "from = [-1.5, -1.5, -0.1]")

	w.do("key ctrl+z n")
	if strings.Contains(read(w.save("ctrl+s")), "edit") {
		w.t.Error("undo left the edit")
	}
}

func (w *window) tryTheCamera() {
	inPaneB := image.Pt(800, 300)
	w.drag(leftButton, inPaneB, inPaneB.Sub(image.Pt(100, 100)))
	w.wantInCommandLine("--camera=40,50,4 ")

	w.do(fmt.Sprint("click ", wheelUp))
	w.wantInCommandLine(",3.48 ", "--target=")

	w.do("key f")
	w.drag(rightButton, inPaneB, inPaneB.Sub(image.Pt(100, 0)))
	w.wantInCommandLine("--camera=40,50,4 ", "--target=")
}

func (w *window) tryOddSizes() {
	for _, change := range []string{
		"windowsize WINDOW 1 1",
		"windowsize WINDOW 40 900",
		"windowunmap WINDOW",
		"windowmap --sync WINDOW windowsize WINDOW 800 600 windowfocus --sync WINDOW key 5 p F1",
	} {
		w.do(change + " sleep 0.4")
	}
	w.wantInCommandLine("--layout grid")
}

func TestDemoObeysKeys(t *testing.T) {
	longtest.Skip(t)
	w := openWindow(t, "demo", "--chapter", "2")
	w.do("key Right search --sync --name tesslab:.teapot")
	w.do("key Left space search --sync --name tesslab:.patch")
	notes := w.ask("s")
	for !strings.Contains(notes, "Saved") {
		notes += w.ask("shift")
	}
	wantText(t, notes, "2. The N64 fills", "3. 16 bits")
	w.quit()
}

func TestScreenshotsPassInAWindowsContext(t *testing.T) {
	longtest.Skip(t)
	suite := program(t, "test", "../../screenshots")
	display := "DISPLAY=" + xvfbtest.Start(t)
	suite.Env = append(suite.Env, display, "TESSLAB_CONTEXT=window", "LP_NATIVE_VECTOR_WIDTH=128")
	if got := finish(t, suite); got.status != 0 {
		t.Errorf("%+v", got)
	}
}
