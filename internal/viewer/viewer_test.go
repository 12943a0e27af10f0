package viewer

import (
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"tesslab/gpu"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/lab"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	"tesslab/internal/testutil/testshapes"
	"tesslab/internal/testutil/xvfbtest"
	"tesslab/n64"
	"tesslab/scenes"
)

var small = image.Pt(400, 240)

// headless is an app with no window, showing a scene.
func headless(t testing.TB, source string) *app {
	l := new(lab.Lab)
	t.Cleanup(l.Close)
	a := newApp(l, Config{Layout: LayoutSide, Output: io.Discard})
	must.Do(a.openScene(source))
	return a
}

func writeFile(path, text string) { must.Do(os.WriteFile(path, []byte(text), 0o644)) }

func nextChange(t *testing.T, files *watcher) string {
	t.Helper()
	select {
	case path := <-files.changes:
		return path
	case <-time.After(30 * time.Second):
		t.Fatal("the watcher saw no change")
		return ""
	}
}

func TestChangedFilesReloadAndBadOnesKeepThePicture(t *testing.T) {
	const oneFace = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 1\nf 1 2 3\n"
	model := filepath.Join(t.TempDir(), "m.obj")
	microcode := filepath.Join(t.TempDir(), "u.s")
	writeFile(model, oneFace)
	writeFile(microcode, `.include "direct.s"`)
	a := headless(t, model)
	a.drop(microcode)

	files := must.Get(newWatcher(func() {}))
	defer files.Close()
	files.watch(a.sourceFiles())

	for _, change := range []struct {
		path, text, problem string
		triangles           int
	}{
		{path: model, text: oneFace + "f 2 4 3", triangles: 256},
		{path: model, text: oneFace + "f 2 9 3", triangles: 256, problem: "line 6"},
		{path: model, text: oneFace, triangles: 128},
		{path: microcode, text: "oops", triangles: 128, problem: "u.s:1"},
		{path: microcode, text: `.include "tuned.s"`, triangles: 128},
	} {
		writeFile(change.path, change.text)
		a.reload(nextChange(t, files))
		a.drawMeasured(small)

		if triangles := a.pictures.results[sideA].Triangles; triangles != change.triangles {
			t.Errorf("%+v: got %d triangles", change, triangles)
		}
		if !strings.Contains(a.problem, change.problem) || change.problem == "" && a.problem != "" {
			t.Errorf("%+v: got the problem %q", change, a.problem)
		}
	}
}

func TestDroppedHeightMapDisplaces(t *testing.T) {
	heights := filepath.Join(t.TempDir(), "h.png")
	must.Do(imagefile.WritePNG(heights, image.NewGray(image.Rect(0, 0, 4, 4))))
	a := headless(t, "barrel")
	a.drop(heights)
	if a.scene.HeightMap.Data().Width != 4 || !a.methods[sideB].Has("displace") {
		t.Error("a dropped height map does not displace")
	}
}

func TestCycleGoesRoundAndEntersAtAnEnd(t *testing.T) {
	for _, c := range []struct {
		from, want string
		step       direction
	}{
		{from: "c", step: forwards, want: "a"},
		{from: "a", step: backwards, want: "c"},
		{from: "outside", step: forwards, want: "a"},
		{from: "outside", step: backwards, want: "c"},
	} {
		if got := cycle([]string{"a", "b", "c"}, c.from, c.step); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestFrozenLODIgnoresTheCamera(t *testing.T) {
	a := headless(t, "torus")
	a.methods[sideB] = must.Get(lab.ParseMethod("bezier:lod=4"))
	triangles := func() int {
		a.drawMeasured(small)
		return a.pictures.results[sideB].Triangles
	}

	near := triangles()
	a.pressKey("L", forwards)
	a.camera.Distance *= 3
	frozen := triangles()
	a.pressKey("L", forwards)
	thawed := triangles()
	if frozen != near || thawed > near/4 {
		t.Errorf("%d triangles, %d frozen, %d thawed", near, frozen, thawed)
	}
}

func TestProbeFindsTheMiddleOfAPatch(t *testing.T) {
	a := headless(t, "patch")
	a.camera.Yaw = 0
	a.camera.Pitch = 90
	a.Layout = LayoutBlink
	a.drawMeasured(small)

	result := a.pictures.results[sideA]
	lines := probeLines(result, must.Get(result.Seen()), result.Image.Rect.Max.Div(2))
	text := strings.Join(lines, "\n")

	const middleVertex = (n64.Level + 1) * (n64.Level + 1) / 2
	for _, want := range []string{"patch 0 at 0.5", fmt.Sprint("Vtx ", result.N64.Vertices[middleVertex].Position[0])} {
		if !strings.Contains(text, want) {
			t.Errorf("the probe says %q, want %q in it", text, want)
		}
	}
}

func TestBlinkShowsTheOtherSide(t *testing.T) {
	a := headless(t, "patch")
	a.Layout = LayoutBlink
	shownA := string(a.draw(small).Pix)
	a.blinking = true
	if shownA == string(a.draw(small).Pix) {
		t.Error("blinking shows nothing else")
	}
}

func TestWipeFollowsThePointerToTheEdge(t *testing.T) {
	a := headless(t, "patch")
	a.Layout = LayoutWipe
	a.draw(small)

	a.move(a.paneArea.Min.Add(a.paneArea.Size().Div(2)))
	a.press(mainButton)
	a.move(a.paneArea.Max.Add(image.Pt(50, 0)))
	if a.wipe != 1 {
		t.Errorf("the wipe is at %g", a.wipe)
	}
}

// viewportPresenter draws no panes, and only asks for a viewport.
type viewportPresenter struct {
	Presenter
	scene      *scenes.Scene
	handedOver bool
}

func (p *viewportPresenter) Start(stage Stage)            { stage.Show(Slide{Scene: p.scene}) }
func (p *viewportPresenter) Draw(stage Stage, page *Page) { stage.Viewport(page.Area) }
func (p *viewportPresenter) HandOver()                    { p.handedOver = true }

func TestWheelZoomsAPresentersOwnPicture(t *testing.T) {
	presenter := &viewportPresenter{scene: must.Get(scenes.Load("patch", scenes.Options{}))}
	stage := Offscreen(presenter, new(lab.Lab))
	stage.Frame(small)

	stage.app.move(small.Div(2))
	stage.app.zoom(1)
	if stage.Camera().Distance >= presenter.scene.Camera.Distance || !presenter.handedOver {
		t.Error("the wheel did not take the camera")
	}
}

func TestOverlaysLeaveTheHeatAlone(t *testing.T) {
	a := headless(t, "barrel")
	pixels := func() (side, heat string) {
		a.drawMeasured(small)
		return string(a.pictures.results[sideA].Image.Pix), string(a.pictures.heats[0].Image.Pix)
	}

	plainSide, plainHeat := pixels()
	a.Cracks = true
	side, heat := pixels()
	if side == plainSide {
		t.Error("the cracks do not show")
	}
	if heat != plainHeat {
		t.Error("the cracks count as a difference")
	}
}

func liveHeapBytes() uint64 {
	runtime.GC()
	runtime.GC() // a second empties the pools
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return memory.HeapAlloc
}

func TestAThousandChangesLeakNothing(t *testing.T) {
	const (
		changesPerScene = 10
		heapSlack       = 2 << 20
	)
	a := headless(t, "patch")
	random := testshapes.Random(1)
	builtins := scenes.BuiltinNames()
	methods := []string{
		"n64:scale=%d", "cpu:level=%d", "bezier:error=%d", "flat:displace=0.1,level=%d", "pn-aen:level=2,base=%d",
	}

	change := func(times int) (glObjects int, heap uint64) {
		for i := range times {
			if i%changesPerScene == 0 {
				a.drop(builtins[i/changesPerScene%len(builtins)])
			}
			a.Heat = "abs"
			method := fmt.Sprintf(methods[i%len(methods)], 1+random.IntN(4))
			a.methods[sideA] = must.Get(lab.ParseMethod(method))
			a.draw(small.Div(2))
			if a.problem != "" {
				t.Fatal(a.problem)
			}
		}
		a.drop("patch")
		a.draw(small)
		return must.Get(a.lab.GL()).Objects(), liveHeapBytes()
	}

	warmObjects, warmHeap := change(120)
	objects, heap := change(1020)
	if objects != warmObjects || heap > warmHeap+heapSlack {
		t.Errorf("%d GL objects and %d bytes became %d and %d", warmObjects, warmHeap, objects, heap)
	}
}

func BenchmarkOrbitTheTeapot(b *testing.B) {
	b.Setenv("DISPLAY", xvfbtest.Start(b))
	window := must.Get(gpu.OpenWindow("tesslab", DesignSize.X, DesignSize.Y))
	defer window.Close()
	a := newApp(lab.In(window.Context), Config{Layout: LayoutSide})
	disconnect := connect(a, window)
	defer disconnect()

	a.drop(sharedtest.Path(b, "models/patches/teapot32.bpt"))
	a.tick(window)
	a.move(image.Pt(600, 300))
	a.press(mainButton)
	for b.Loop() {
		a.move(a.pointer.at.Add(image.Pt(3, 0)))
		a.tick(window)
	}
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "frames/s")
}

func TestAKeyMakesTheModelACage(t *testing.T) {
	a := headless(t, "barrel")
	a.pressKey("U", forwards)
	if !a.scene.Subdivision || !strings.Contains(a.commandLine(), "--surface=subdivision") {
		t.Error(a.commandLine())
	}
	a.drop("torus")
	a.pressKey("U", forwards)
	if a.scene.Subdivision || !strings.Contains(a.problem, "only a mesh") {
		t.Errorf("the problem is %q", a.problem)
	}
}

func TestEveryMethodsOptionsFitThePanel(t *testing.T) {
	for _, scene := range []string{"torus", "ammonite"} {
		p := panel{app: headless(t, scene)}
		for _, text := range append(lab.MethodNames(), "pn:displace=bake", "pn:reduce=100") {
			method := must.Get(lab.ParseMethod(text))
			rows := 0
			for _, option := range method.Options {
				// The three level rules take two rows.
				if option.Key != "error" && p.isWorthARow(option.Key, method) {
					rows++
				}
				if option.Numeric() && sliderSpans[option.Key].high == 0 {
					t.Errorf("%s has no slider", option.Key)
				}
			}
			if rows > maxOptionRows {
				t.Errorf("%s on %s takes %d rows", text, scene, rows)
			}
		}
	}
}

func TestKeysWorkInOtherLayouts(t *testing.T) {
	for _, c := range []struct {
		place       glfw.Key
		typed, want string
	}{
		{place: glfw.KeyZ, typed: "я", want: "Z"},      // Russian
		{place: glfw.KeySlash, typed: ".", want: "F1"}, // Russian
		{place: glfw.KeySlash, typed: "z", want: "Z"},  // Dvorak
		{place: glfw.KeyQ, typed: "'", want: "'"},      // Dvorak, where it must not quit
		{place: glfw.KeyLeftBracket, typed: "/", want: "F1"},
		{place: glfw.Key1, typed: "&", want: "1"}, // French
	} {
		if got := printableKeyName(c.place, c.typed); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestAPictureDroppedOnTheMaterialViewIsItsTexture(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.pgm")
	writeFile(path, "P2 1 1 9 5\n")
	a := headless(t, "torus")
	a.Show = gpu.ShowMaterial
	a.drop(path)
	if !strings.Contains(a.commandLine(), "--texture="+path) || !slices.Contains(a.sourceFiles(), path) {
		t.Error(a.commandLine())
	}
}
