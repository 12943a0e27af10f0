package talk

import (
	"image"
	"math"
	"testing"
	"time"

	"tesslab/internal/testutil/must"
)

func TestASlowFrameDoesNotSkipTheMove(t *testing.T) {
	p := playerOf("scene = 'patch'\nmethods = ['cpu:level=1']\nmove = 2\nfrom = [0, 20, 4]\nto = [100, 20, 4]")
	stage := stageFor(t, p)
	p.Start(stage)
	must.Get(stage.Frame(image.Pt(64, 36)))

	start := time.Unix(0, 0)
	p.Advance(stage, start)
	p.Advance(stage, start.Add(time.Minute))
	// The minute counts as a fifth of a second, which is a tenth of the move. Smoothstep is 3t² - 2t³.
	const want = 100 * (3*0.01 - 2*0.001)
	if got := stage.Camera().Yaw; !(math.Abs(got-want) < 1e-9) {
		t.Errorf("the yaw is %g, want %g", got, want)
	}
}
