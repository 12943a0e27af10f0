package gpu

import (
	"testing"
	"time"

	"github.com/go-gl/gl/v4.1-core/gl"

	"tesslab/geom"
	shapes "tesslab/internal/testutil/testshapes"
)

func TestAProbeThatRaisesAnErrorFailsAndLeavesNone(t *testing.T) {
	r := newRig(t)
	const noSuchCapability = 0
	if r.passes(func() bool { gl.Enable(noSuchCapability); return true }) {
		t.Error("a probe passed with an error")
	}
	if r.passes(func() bool { gl.Enable(noSuchCapability); return false }) || gl.GetError() != gl.NO_ERROR {
		t.Error("a failed probe passed, or left its error")
	}
	if !r.passes(func() bool { return true }) {
		t.Error("a sound probe failed")
	}
}

func TestMirroringMovesTheSamples(t *testing.T) {
	t.Setenv("TESSLAB_QUIRKS", "")
	plain := newRig(t).Driver().SamplePositions
	t.Setenv("TESSLAB_QUIRKS", "mirrored")
	if mirrored := newRig(t).Driver().SamplePositions; plain == "" || mirrored == plain {
		t.Errorf("the samples are at %q, and mirrored at %q", plain, mirrored)
	}
}

func TestWireframesAreTheSameWithoutAGeometryShader(t *testing.T) {
	r := newRig(t)
	if r.driver.WireframeByFeedback {
		t.Skip("this driver has only one way to draw them")
	}
	bumps := Displacement{Map: r.noise(shapes.Random(1)), Amount: 0.1, Tiling: 1, SmoothSeams: true}
	ball, grid := r.patches(shapes.Ball()), r.mesh(shapes.Grid(3))
	for name, c := range map[string]struct {
		geometry    *Geometry
		tessellator Tessellator
		show        Show
	}{
		"levels":              {geometry: ball, tessellator: Tessellator{Rule: ByLength, Detail: 12}, show: ShowLevel},
		"smooth seams":        {geometry: ball, tessellator: Tessellator{Detail: 6, Displacement: bumps}},
		"a triangle's domain": {geometry: grid, tessellator: Tessellator{Detail: 3}, show: ShowBarycentric},
		"several chunks":      {geometry: grid, tessellator: Tessellator{Detail: 64}, show: ShowSmall},
	} {
		shot := plainShot(plainView)
		shot.Wireframe = true
		shot.Show = c.show
		r.driver.WireframeByFeedback = false
		want := r.draw(c.geometry, c.tessellator, shot)
		r.driver.WireframeByFeedback = true
		got := r.draw(c.geometry, c.tessellator, shot)
		if apart := mostApart(got.Image, want.Image); got.Triangles != want.Triangles || apart > 1 {
			t.Errorf("%s: %d triangles, want %d; pixels are up to %d apart", name, got.Triangles, want.Triangles, apart)
		}
	}
}

// tickTimer takes a millisecond over anything.
type tickTimer struct{ running bool }

func (t *tickTimer) start()                 { t.running = true }
func (t *tickTimer) stop()                  { t.running = false }
func (t *tickTimer) elapsed() time.Duration { return time.Millisecond }

func TestADrawsTimeIsThatOfItsChunksAlone(t *testing.T) {
	r := newRig(t)
	ticks := new(tickTimer)
	r.timer = ticks
	chunks := 0
	r.OnProgress(func(int, int) {
		chunks++
		if ticks.running {
			t.Error("the timer runs between chunks")
		}
	})

	// Levels that follow the camera could each be the highest, so the first chunk is of few primitives.
	grid := r.patches(shapes.Grid(10).Surface(geom.Flat).Patches)
	for isSoftware, want := range map[bool]int{true: 2, false: 1} {
		chunks = 0
		r.driver.Software = isSoftware
		drawn := r.draw(grid, Tessellator{Rule: ByLength, Detail: 50}, plainShot(plainView))
		if chunks != want || drawn.Time != time.Duration(want)*time.Millisecond {
			t.Errorf("software %v: %d chunks in %v, want %d", isSoftware, chunks, drawn.Time, want)
		}
	}
}
