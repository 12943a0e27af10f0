package viewer

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"tesslab/internal/canvas"
	"tesslab/internal/testutil/longtest"
	"tesslab/internal/testutil/must"
	"tesslab/internal/testutil/testshapes"
	"tesslab/internal/ui/worker"
	"tesslab/scenes"
)

func TestFrozenLODIgnoresTheCamera(t *testing.T) {
	a := headless(t, "torus")
	a.use(sideB, "bezier:lod=4")
	triangles := func() int {
		a.settle()
		return a.result(sideB).Triangles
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

func TestBlinkShowsTheOtherSide(t *testing.T) {
	a := headless(t, "patch")
	a.Layout = LayoutBlink
	shownA := string(a.settle().Pix)
	a.blinking = true
	if shownA == string(a.settle().Pix) {
		t.Error("blinking shows nothing else")
	}
}

func TestOverlaysLeaveTheHeatAlone(t *testing.T) {
	a := headless(t, "barrel")
	pixels := func() (side, heat string) {
		a.settle()
		shown := a.pictures.shown
		return string(must.Get(a.gl.ReadLayer(shown.Panes[sideA].Layer)).Pix), string(shown.Heats[0].Image.Pix)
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

func TestEveryLayoutMarksAAndBAndSaysAtWhatSizeTheyErr(t *testing.T) {
	a := headless(t, "patch")
	for _, a.Layout = range Layouts {
		a.settle()
		var text string
		for _, a.blinking = range []bool{false, true} {
			for _, c := range a.shownCells() {
				text += fmt.Sprintln(c.Label, c.Figures)
			}
		}
		size := fmt.Sprintf(" px at %d×%d", a.pictures.size.X, a.pictures.size.Y)
		saysSize := strings.Contains(text, size) || a.Layout == LayoutHeat
		if !strings.Contains(text, "A: n64") || !strings.Contains(text, "B: bezier") || !saysSize {
			t.Errorf("%s has %s", a.Layout, text)
		}
	}
}

func TestTheGridSaysWhenItCannotRankAndSimplifiesAllAlike(t *testing.T) {
	longtest.Skip(t)
	a := headless(t, "barrel")
	a.Layout = LayoutGrid
	a.settle()
	if remark := a.pictures.shown.Remark; !strings.Contains(remark, "cannot rank") {
		t.Errorf("the remark is %q", remark)
	}

	large := *a.scene
	large.Model = &scenes.Model{Mesh: testshapes.Globe(40, testshapes.Rippled), Bounds: a.scene.Model.Bounds}
	must.Do(a.open(&large))
	for _, method := range a.shownMethods() {
		if method.Reduction() == 0 && method.Name != "exact" {
			t.Errorf("%s starts from the whole mesh", method)
		}
	}
}

func TestStoppingReturnsToTheMethodsOnShow(t *testing.T) {
	a := headless(t, "patch")
	a.settle()
	a.keys("A")
	a.pictures.busy.Stage = "drawing"
	a.keys("Esc")
	if a.methods[sideA].Name != "n64" {
		t.Errorf("the panel has %s", a.methods[sideA])
	}
}

func TestSidesThatHardlyDifferAreExplained(t *testing.T) {
	longtest.Skip(t)
	for _, c := range []struct{ scene, a, b, want string }{
		{scene: "pebble", a: "pn", b: "pn-aen", want: "only at hard edges"},
		{scene: "pebble", a: "pn", b: "pn", want: "the same method"},
		{scene: "pebble", a: "flat:level=1", b: "pn:level=1", want: "nothing is curved"},
		{scene: "barrel", a: "flat", b: "pn-aen"},
	} {
		a := headless(t, c.scene)
		a.use(sideA, c.a)
		a.use(sideB, c.b)
		a.settle()
		if got := a.pictures.shown.Remark; !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%+v: got %q", c, got)
		}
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
	longtest.Skip(t)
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
			a.use(sideA, method)
			must.Get(a.composeAt(worker.Still, func() *canvas.List { return a.draw(small.Div(2)) }))
			if a.problem != "" {
				t.Fatal(a.problem)
			}
		}
		a.drop("patch")
		a.settle()
		return a.gl.Objects(), liveHeapBytes()
	}

	warmObjects, warmHeap := change(120)
	objects, heap := change(1020)
	if objects != warmObjects || heap > warmHeap+heapSlack {
		t.Errorf("%d GL objects and %d bytes became %d and %d", warmObjects, warmHeap, objects, heap)
	}
}
