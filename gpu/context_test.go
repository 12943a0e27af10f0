package gpu

import (
	"errors"
	"image/color"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/testutil/must"
	shapes "tesslab/internal/testutil/testshapes"
	"tesslab/internal/testutil/xvfbtest"
)

func TestContextsDoNotBreakEachOther(t *testing.T) {
	t.Setenv("DISPLAY", xvfbtest.Start(t))
	const level = 3
	first := newRig(t)
	square := first.square()
	for _, open := range []func() (*Context, error){Open, OpenHiddenWindow, OpenHiddenWindow} {
		other := rig{TB: t, Context: must.Get(open())}
		theirs := other.square()
		for range 2 {
			for r, g := range map[rig]*Geometry{first: square, other: theirs} {
				if got := r.capture(g, Tessellator{Detail: level}, plainView).Triangles(); got != 2*level*level {
					t.Errorf("got %d triangles", got)
				}
			}
		}
		_, foreignErr := other.Capture(drawing(square, Tessellator{Detail: level}, plainView))
		other.Close()
		theirs.Delete() // which must not take the first context's objects of the same names
		_, closedErr := other.Capture(drawing(theirs, Tessellator{Detail: level}, plainView))
		if !errors.Is(foreignErr, errForeign) || !errors.Is(closedErr, errClosed) {
			t.Errorf("got %v and %v", foreignErr, closedErr)
		}
	}

	fromAfar := make(chan error)
	go func() {
		_, err := first.UploadMesh(shapes.Grid(1), unitBounds)
		fromAfar <- err
	}()
	if err := <-fromAfar; !errors.Is(err, errElsewhere) {
		t.Errorf("got %v", err)
	}
}

func TestWindowsAreMadeOnTheMainThread(t *testing.T) {
	var ranOn thread
	must.Do(onMainThread(func() { ranOn = thisThread() }))
	if ranOn != mainThread {
		t.Error("the task ran on another thread")
	}

	defer mainThreadQueue.Store(mainThreadQueue.Swap(nil))
	defer func(needs bool) { windowsNeedMainThread = needs }(windowsNeedMainThread)
	windowsNeedMainThread = true
	if _, err := OpenHiddenWindow(); !errors.Is(err, errNotMainThread) {
		t.Errorf("got %v", err)
	}
}

func TestEveryPathCountsAndNumbersAlike(t *testing.T) {
	const quads, level = 12, 2 // more primitives than fit in one of llvmpipe's own batches
	for _, path := range []string{"", "unbatched", "feedback"} {
		t.Setenv("TESSLAB_QUIRKS", path)
		r, grid := newRig(t), shapes.Grid(quads)
		if path == "feedback" && !r.Driver().CountsByFeedback || path == "unbatched" && r.quirks.batched {
			t.Errorf("%q is not taken", path)
		}
		for _, g := range []*Geometry{r.mesh(grid), r.patches(grid.Surface(geom.Flat).Patches)} {
			drawn := r.draw(g, Tessellator{Detail: level}, plainShot(plainView))
			if r.feedback.buffer != 0 && g.input == meshInput && !r.Driver().CountsByFeedback {
				t.Errorf("%q: a plain picture used feedback", path)
			}
			captured := r.capture(g, Tessellator{Detail: level}, plainView)
			want := grid.Triangles() * g.trianglesAt(level)
			if drawn.Triangles != want || captured.Triangles() != want {
				t.Errorf("%q: %d drawn and %d captured, want %d", path, drawn.Triangles, captured.Triangles(), want)
			}
			for i, source := range captured.Sources {
				centre := r3.Triangle(grid.Corners(int(source.Primitive))).Centroid()
				if shapes.Distance(centre, captured.Positions[i]) > 2.0/quads {
					t.Fatalf("%q: %v is not on primitive %d", path, captured.Positions[i], source.Primitive)
				}
			}
		}
	}
}

func TestACaptureSurvivesASuddenRiseInLevels(t *testing.T) {
	// Specks that take level 1 let the chunks grow, and then come sheets that take level 64.
	sheet := shapes.Sheet(shapes.Random(1), 0)
	const specks, sheets = 600, 40
	patches := slices.Concat(
		slices.Repeat([]geom.Patch{sheet.Part(0, 1e-4, 0, 1e-4)}, specks), slices.Repeat([]geom.Patch{sheet}, sheets))
	r := newRig(t)
	g, tessellator := r.patches(patches), Tessellator{Rule: ByLength, Detail: 0.25}
	want := 2*specks + sheets*g.trianglesAt(float64(r.Driver().MaxLevel))
	if got := r.capture(g, tessellator, plainView).Triangles(); got != want {
		t.Errorf("got %d triangles, want %d", got, want)
	}
}

func TestBandsAndMirrorsGiveTheSamePicture(t *testing.T) {
	r := newRig(t)
	g, shot := r.patches(shapes.Ball()), plainShot(plainView)
	shot.Lines = []Lines{{Segments: []geom.Segment{{{X: -1}, {X: 1, Z: 1}}}, Colour: color.RGBA{R: 255}, Width: 2}}
	whole := r.draw(g, Tessellator{Detail: 4}, shot)
	r.wholePixels = 5000
	for mirrored, allowed := range map[bool]float64{false: 0.02, true: 0.4} {
		r.quirks.mirrored = mirrored
		banded := r.draw(g, Tessellator{Detail: 4}, shot)
		var difference float64
		for i, value := range banded.Image.Pix {
			difference += math.Abs(float64(value)-float64(whole.Image.Pix[i])) / float64(len(whole.Image.Pix))
		}
		if difference > allowed || banded.Triangles != whole.Triangles {
			t.Errorf("mirrored %v: %d triangles, and a mean difference of %g", mirrored, banded.Triangles, difference)
		}
	}
	if _, err := r.VisibleRows(drawing(g, Tessellator{Detail: 1}, plainView), plainView, 100, 51); err == nil {
		t.Error("rows past the picture's end were drawn")
	}
}

func TestTooFewMaterialsAreRefused(t *testing.T) {
	r := newRig(t)
	r.wantRefusal(r.square().Paint(nil), "1 primitives, but 0 materials")
}
