package viewer

import (
	"image"
	"io"
	"os"
	"strings"
	"testing"

	"tesslab/gpu"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/testutil/must"
	"tesslab/internal/ui/worker"
)

func TestMain(m *testing.M) { os.Exit(gpu.Main(m.Run)) }

var small = image.Pt(400, 240)

// headless is an app with no window, showing a scene.
func headless(t testing.TB, source string) *app {
	l := new(lab.Lab)
	t.Cleanup(l.Close)
	a := newApp(t.Context(), Config{Size: DesignSize, Output: io.Discard})
	a.isOffscreen = true
	must.Do(a.workIn(l))
	a.drop(source)
	if a.scene == nil {
		t.Fatal(a.problem)
	}
	return a
}

// settle paints a small frame once all its figures are known.
func (a *app) settle() *image.RGBA { return a.settleAt(small) }

func (a *app) settleAt(size image.Point) *image.RGBA {
	return must.Get(a.composeAt(worker.Measured, func() *canvas.List { return a.draw(size) }))
}

func (a *app) result(pane int) *lab.Result { return a.pictures.shown.Panes[pane].Result }

func (a *app) use(side int, method string) { a.methods[side] = must.Get(lab.ParseMethod(method)) }

func (a *app) keys(names ...string) {
	for _, name := range names {
		a.pressKey(name, forwards)
		a.inbox.deliver()
	}
}

func (a *app) drag(from, to image.Point) {
	a.move(from)
	a.press(mainButton)
	a.move(to)
	a.release()
	a.inbox.deliver()
}

func middleOf(area image.Rectangle) image.Point { return area.Min.Add(area.Size().Div(2)) }

func commandOf(a *app) string { return strings.Join(a.commandWords(), " ") }

func writeFile(path, text string) { must.Do(os.WriteFile(path, []byte(text), 0o644)) }
