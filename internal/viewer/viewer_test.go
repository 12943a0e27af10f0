package viewer

import (
	"flag"
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"tesslab/compare"
	"tesslab/gpu"
	"tesslab/internal/files/imagefile"
	"tesslab/internal/lab"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/sharedtest"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/internal/testutil/xvfbtest"
	"tesslab/scenes"
)

var update = flag.Bool("update", false, "write the chapters' golden pictures")

func headless(t testing.TB) *app {
	l := new(lab.Lab)
	t.Cleanup(l.Close)
	return newApp(l, Config{Layout: "side", Output: io.Discard})
}

var small = image.Pt(400, 240)

func TestChaptersLookAsTheyDid(t *testing.T) {
	a := headless(t)
	a.demo = &demo{Talk: must.Get(LoadTalk(""))}
	for i, s := range a.demo.slides {
		a.demo.show(a, i)
		a.demo.seek(a, s.Move)
		frame, path := a.finish(image.Pt(640, 360)), fmt.Sprintf("testdata/chapter-%02d.png", i+1)
		if s.Layout == "budget" { // its right half is this machine's timings
			frame = frame.SubImage(image.Rect(0, 0, 275, 360)).(*image.RGBA)
		}
		if *update {
			must.Do(imagefile.WritePNG(path, frame))
		}
		if flip := must.Get(compare.NewPair(must.Get(imagefile.Read(path)), frame)).FLIP(compare.DefaultPPD).Stats(); flip.Mean > 0.004 || a.problem != "" {
			t.Errorf("%s: mean FLIP %g %s", path, flip.Mean, a.problem)
		}
	}
}

func TestDemoFollowsTheClock(t *testing.T) {
	a := headless(t)
	a.demo = &demo{Talk: must.Get(LoadTalk("")), autoplay: true}
	a.demo.show(a, 0)
	wait := func(seconds int) {
		for range 10 * seconds {
			a.now = a.now.Add(100 * time.Millisecond)
			a.demo.advance(a)
		}
	}
	wait(1)
	yaw := a.camera.Yaw
	a.key("Space", false)
	if wait(20); a.camera.Yaw != yaw || yaw == a.demo.slide().From[0] {
		t.Error("the camera did not move, or did not pause")
	}
	a.key("Space", false)
	if wait(8); a.demo.index != 1 {
		t.Errorf("autoplay is at chapter %d", a.demo.index+1)
	}
	a.demo.handOver()
	yaw = a.camera.Yaw
	if wait(30); a.camera.Yaw != yaw || a.demo.index != 1 {
		t.Error("the talk went on after the speaker took over")
	}
}

var badTalks = map[string]string{
	"": "no [[chapter]]", "[[chapter]]\ntitel = ''": "line 3: there is no key chapter.titel; did you mean chapter.title", "[[chapter]]": "needs a scene",
	"[[chapter]]\nscene = 'patch'\nlayout = 'x'": "no layout", "[[chapter]]\nscene = 'patch'\nmethods = ['pm']": "did you mean pn", "[[chapter]]\nscene = 'patch'\nhold = -1": "600 seconds",
	"[[chapter]]\nscene = 'patch'\nlayout = 'wipe'\nmethods = ['pn']": "two methods", "[[chapter]]\nscene = 'patch'\nto = [0, 0, -1]": "distance is -1",
}

func TestBadTalksFailBeforeTheStage(t *testing.T) {
	for text, want := range badTalks {
		if _, err := parseTalk("t.toml", []byte("version = 1\n"+text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzTalk(f *testing.F) {
	for text := range badTalks {
		f.Add("version = 1\n" + text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if strings.ContainsAny(text, `/\`) {
			t.Skip("it could name a file of this machine's")
		}
		if talk, err := parseTalk("t.toml", []byte(text)); err == nil && len(talk.slides[0].methods) == 0 {
			t.Error("a chapter has no method")
		}
	})
}

func TestChangedFilesReloadAndBadOnesKeepThePicture(t *testing.T) {
	a, dir := headless(t), t.TempDir()
	model, ucode := filepath.Join(dir, "m.obj"), filepath.Join(dir, "u.s")
	files := must.Get(newWatcher(func() {}))
	defer files.Close()
	const square = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 1\nf 1 2 3\n"
	must.Do(os.WriteFile(model, []byte(square), 0o644))
	must.Do(os.WriteFile(ucode, []byte(`.include "direct.s"`), 0o644))
	a.drop(model)
	a.drop(ucode)
	files.watch(a.watched())
	for _, c := range []struct {
		path, text, problem string
		triangles           int
	}{
		{model, square + "f 2 4 3", "", 256}, {model, square + "f 2 9 3", "line 6", 256}, {model, square, "", 128},
		{ucode, "oops", "u.s:1", 128}, {ucode, `.include "tuned.s"`, "", 128},
	} {
		must.Do(os.WriteFile(c.path, []byte(c.text), 0o644))
		a.reload(<-files.changes)
		if a.finish(small); a.shots.results[0].Triangles != c.triangles || !strings.Contains(a.problem, c.problem) || c.problem == "" && a.problem != "" {
			t.Errorf("%+v: %d triangles, and %q", c, a.shots.results[0].Triangles, a.problem)
		}
	}
	heights := filepath.Join(dir, "h.png")
	must.Do(imagefile.WritePNG(heights, image.NewGray(image.Rect(0, 0, 4, 4))))
	if a.drop(heights); a.scene.HeightMap.Data().Width != 4 || !a.methods[1].Has("displace") {
		t.Error("a dropped height map does not displace")
	}
}

func TestFrozenLODProbeBlinkAndWipe(t *testing.T) {
	a := headless(t)
	a.drop("torus")
	a.methods[1] = must.Get(lab.ParseMethod("bezier:lod=4"))
	triangles := func() int { a.finish(small); return a.shots.results[1].Triangles }
	near := triangles()
	a.key("L", false)
	a.camera.Distance *= 3
	frozen := triangles()
	if a.key("L", false); frozen != near || triangles() > near/4 {
		t.Errorf("%d triangles, %d frozen, %d thawed", near, frozen, triangles())
	}

	a.drop("patch")
	a.camera.Yaw, a.camera.Pitch, a.layout = 0, 90, "blink"
	a.finish(small)
	r := a.shots.results[0]
	lines := strings.Join(probeLines(r, must.Get(r.Seen()), r.Image.Rect.Max.Div(2)), "\n")
	if !strings.Contains(lines, "patch 0 at 0.5") || !strings.Contains(lines, fmt.Sprint("Vtx ", r.N64.Vertices[40].Position[0])) {
		t.Errorf("the probe says %q", lines)
	}
	shownA := string(a.draw(small).Pix)
	if a.blinking = true; shownA == string(a.draw(small).Pix) {
		t.Error("blinking shows nothing else")
	}
	a.layout = "wipe"
	a.draw(small)
	a.move(a.stage.Min.Add(a.stage.Size().Div(2)))
	a.press(true)
	if a.move(image.Pt(a.stage.Max.X+50, 9)); a.wipe != 1 {
		t.Errorf("the wipe is at %g", a.wipe)
	}
}

func TestOverlaysLeaveTheHeatAlone(t *testing.T) {
	a := headless(t)
	a.drop("barrel")
	pictures := func() (side, heat string) {
		a.finish(small)
		return string(a.shots.results[0].Image.Pix), string(a.shots.heats[0].Image.Pix)
	}
	side, heat := pictures()
	a.cracks = true
	if nowSide, nowHeat := pictures(); nowSide == side || nowHeat != heat {
		t.Error("the cracks do not show, or count as a difference")
	}
}

func TestAThousandChangesLeakNothing(t *testing.T) {
	a, random := headless(t), shapes.Random(1)
	change := func(times int) (objects int, heap uint64) {
		for i := range times {
			if i%10 == 0 {
				a.drop(scenes.BuiltinNames()[i/10%len(scenes.BuiltinNames())])
			}
			a.heat, a.methods[0] = "abs", must.Get(lab.ParseMethod(fmt.Sprint([]string{"n64:scale=", "cpu:level=", "bezier:error=", "flat:displace=0.1,level=", "pn-aen:level=2,base="}[i%5], 1+random.IntN(4))))
			if a.draw(image.Pt(200, 120)); a.problem != "" {
				t.Fatal(a.problem)
			}
		}
		a.drop("patch")
		a.draw(small)
		runtime.GC()
		runtime.GC() // a second empties the pools
		var memory runtime.MemStats
		runtime.ReadMemStats(&memory)
		return must.Get(a.lab.GL()).Objects(), memory.HeapAlloc
	}
	objects, heap := change(120)
	if nowObjects, nowHeap := change(1020); nowObjects != objects || nowHeap > heap+2<<20 {
		t.Errorf("%d GL objects and %d bytes became %d and %d", objects, heap, nowObjects, nowHeap)
	}
}

func BenchmarkOrbitTheTeapot(b *testing.B) {
	b.Setenv("DISPLAY", xvfbtest.Start(b))
	window := must.Get(gpu.OpenWindow("tesslab", 1280, 720))
	defer window.Close()
	a := newApp(lab.In(window.Context), Config{Layout: "side"})
	defer connect(a, window)()
	a.drop(sharedtest.Path(b, "models/patches/teapot32.bpt"))
	a.tick(window)
	a.move(image.Pt(600, 300))
	a.press(true)
	for b.Loop() {
		a.move(a.pointer.at.Add(image.Pt(3, 0)))
		a.tick(window)
	}
	b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "frames/s")
}
