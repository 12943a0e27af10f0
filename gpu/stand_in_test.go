package gpu

import (
	"strings"
	"testing"

	"github.com/go-gl/gl/v4.1-core/gl"

	"tesslab/internal/testutil/must"
)

// The stand-in of scripts/apple_driver.c proves nothing unless it refuses what it should.
func TestTheStandInForApplesDriverRefuses(t *testing.T) {
	r := newRig(t)
	if !strings.Contains(r.driver.Renderer, "stand-in") {
		t.Skip("make drivers runs this, on the stand-in")
	}
	if r.driver.TimesByWallClock || r.driver.CountsByFeedback {
		t.Errorf("a probe failed on %+v", r.driver)
	}

	for what, works := range map[string]func() bool{
		"a geometry shader after tessellation": r.linksGeometryAfterTessellation,
		"a draw with no fragment shader": func() bool {
			program := gl.CreateProgram()
			for _, file := range []string{"probe.vert.glsl", "probe.tesc.glsl", "probe.tese.glsl"} {
				gl.AttachShader(program, must.Get(compile(file, nil)))
			}
			r.drawProbe(1) // which sets all else up
			gl.LinkProgram(program)
			gl.UseProgram(program)
			gl.DrawArrays(gl.PATCHES, 0, 1)
			return true
		},
		"a shader that is not ASCII": func() bool {
			_, err := compile("probe.vert.glsl", []string{"SIGN // ±"})
			return err == nil
		},
		"a timestamp": func() bool {
			var timer queryTimer
			gl.GenQueries(1, &timer.query)
			gl.QueryCounter(timer.query, gl.TIMESTAMP)
			return timer.elapsed() > 0
		},
		"a wait while the timer runs": func() bool {
			r.timer.start()
			gl.Finish()
			r.timer.stop()
			return true
		},
	} {
		if r.passes(works) {
			t.Errorf("it allows %s", what)
		}
	}
}
