package viewer

import (
	"context"
	"fmt"
	"image"
	"strings"
	"testing"

	"tesslab/internal/testutil/must"
	"tesslab/n64"
	"tesslab/scenes"
)

func TestProbeFindsTheMiddleOfAPatch(t *testing.T) {
	a := headless(t, "patch")
	a.camera.Yaw = 0
	a.camera.Pitch = 90
	a.Layout = LayoutBlink
	a.settle()

	result := a.result(sideA)
	lines := probeLines(result, must.Get(result.GBuffer(context.Background())), result.Image.Rect.Max.Div(2))
	text := strings.Join(lines, "\n")

	const middleVertex = (n64.Level + 1) * (n64.Level + 1) / 2
	for _, want := range []string{"patch 0 at 0.5", fmt.Sprint("Vtx ", result.N64.Vertices[middleVertex].Position[0])} {
		if !strings.Contains(text, want) {
			t.Errorf("the probe says %q, want %q in it", text, want)
		}
	}
}

func TestWipeFollowsThePointerToTheEdge(t *testing.T) {
	a := headless(t, "patch")
	a.Layout = LayoutWipe
	a.settle()

	a.move(middleOf(a.paneArea))
	a.press(mainButton)
	a.move(a.paneArea.Max.Add(image.Pt(50, 0)))
	if a.wipe != 1 {
		t.Errorf("the wipe is at %g", a.wipe)
	}
}

func TestAClickLightsUpOnePatchOnBothSides(t *testing.T) {
	a := headless(t, "patch")
	a.use(sideB, "bezier:level=5")
	a.settle()
	middle := middleOf(a.viewports[sideA].area)
	a.drag(middle, middle)
	a.settle()
	for side, want := range []string{"8 8 8 8 · 81 vertices", "5 5 5 5 · 36 vertices"} {
		if got := a.methodCells()[side].note; got != "patch 0 · levels "+want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	a.drag(a.viewports[sideA].area.Min, a.viewports[sideA].area.Min)
	if a.pick != nil {
		t.Error("a click on the background leaves it lit")
	}
}

func TestTheHeatsScaleLocksAndDrags(t *testing.T) {
	a := headless(t, "patch")
	limitAt := func(level int) float64 {
		a.use(sideB, fmt.Sprint("bezier:level=", level))
		a.settle()
		return a.pictures.shown.Heats[0].Limit
	}
	first := limitAt(7)
	a.keys("K")
	locked := limitAt(1)
	a.keys("K")
	if free := limitAt(1); locked != first || free <= first {
		t.Errorf("the scale ends at %g, then %g locked and %g free", first, locked, free)
	}

	free := limitAt(1)
	a.drag(middleOf(a.legends[0]), middleOf(a.legends[0]).Add(image.Pt(a.scale.Px(60), 0)))
	if dragged := limitAt(1); dragged != free/2 {
		t.Errorf("%g is dragged to %g", free, dragged)
	}
}

func TestMagnifyingKeepsThePixelUnderThePointer(t *testing.T) {
	a := headless(t, "patch")
	a.settle()
	a.move(middleOf(a.viewports[sideB].area).Add(image.Pt(-11, 7)))
	before := a.cursorReadout()
	colour := a.settle().RGBAAt(a.pointer.at.X, a.pointer.at.Y)
	for range 3 {
		a.keys("Z")
		a.settle()
	}
	pixel, _ := a.hoveredPixel()
	square, frame := a.viewports[sideB].square(pixel), a.settle()
	if after := a.cursorReadout(); after != before || !strings.Contains(after, "heat") || square.Dx() != 8 {
		t.Errorf("%q became %q, in %v", before, after, square)
	}
	if frame.At(square.Min.X, square.Min.Y) != colour || frame.At(square.Max.X-1, square.Max.Y-1) != colour {
		t.Errorf("%v is not all %v", square, colour)
	}
}

func TestTheWheelAndTheKeysStepALevel(t *testing.T) {
	a := headless(t, "patch")
	a.use(sideA, "bezier")
	a.use(sideB, "bezier:lod=8")
	a.settleAt(DesignSize)
	levelSlider := image.Pt(150, 125)
	a.move(levelSlider)
	a.scroll(1, false)
	a.showWidgets(true)
	a.keys("]")
	if a.methods[sideA].Number("level") != 10 || a.methods[sideB].Number("lod") >= 8 {
		t.Errorf("got %v", a.methods)
	}
}

// viewportPresenter draws no panes, and only asks for a viewport.
type viewportPresenter struct {
	Presenter
	scene      *scenes.Scene
	handedOver bool
}

func (p *viewportPresenter) Start(stage *Stage)            { stage.ShowSlide(&Slide{Scene: p.scene}) }
func (p *viewportPresenter) Draw(stage *Stage, page *Page) { stage.Viewport(page.Area) }
func (p *viewportPresenter) HandOver()                     { p.handedOver = true }

func TestWheelZoomsAPresentersOwnPicture(t *testing.T) {
	presenter := &viewportPresenter{scene: must.Get(scenes.Load("patch", scenes.Options{}))}
	a := headless(t, "patch")
	a.present(presenter)
	a.settle()

	a.move(small.Div(2))
	a.zoom(1)
	if a.Camera().Distance >= presenter.scene.Camera.Distance || !presenter.handedOver {
		t.Error("the wheel did not take the camera")
	}
}
