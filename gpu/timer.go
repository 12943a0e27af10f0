package gpu

import (
	"time"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// timer times the GL commands between start and stop. None of them may wait for the GPU, or the time would include
// the round trip.
type timer interface {
	start()
	stop()
	elapsed() time.Duration // it waits for the commands to finish
}

// queryTimer uses GL_TIME_ELAPSED, as GL_TIMESTAMP is always 0 on macOS.
type queryTimer struct{ query uint32 }

func (t *queryTimer) start() {
	if t.query == 0 {
		gl.GenQueries(1, &t.query)
	}
	gl.BeginQuery(gl.TIME_ELAPSED, t.query)
}

func (t *queryTimer) stop() { gl.EndQuery(gl.TIME_ELAPSED) }

func (t *queryTimer) elapsed() time.Duration {
	var nanoseconds uint64
	gl.GetQueryObjectui64v(t.query, gl.QUERY_RESULT, &nanoseconds)
	return time.Duration(nanoseconds)
}

// wallTimer times from an idle GPU until it is idle again.
type wallTimer struct{ started, stopped time.Time }

func (t *wallTimer) start() {
	gl.Finish()
	t.started = time.Now()
}

func (t *wallTimer) stop() {
	gl.Finish()
	t.stopped = time.Now()
}

func (t *wallTimer) elapsed() time.Duration { return t.stopped.Sub(t.started) }

// noTimer is for passes whose time nobody sees.
type noTimer struct{}

func (noTimer) start()                 {}
func (noTimer) stop()                  {}
func (noTimer) elapsed() time.Duration { return 0 }
