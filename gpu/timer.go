package gpu

import (
	"time"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// timeOnWall times work from an idle GPU until it is idle again.
func timeOnWall(work func()) time.Duration {
	gl.Finish()
	began := time.Now()
	work()
	gl.Finish()
	return time.Since(began)
}

// timer has the queries for two of the driver's timestamps.
type timer [2]uint32

// time times work by the driver's clock.
func (t *timer) time(work func()) time.Duration {
	if t[0] == 0 {
		gl.GenQueries(int32(len(t)), &t[0])
	}
	gl.QueryCounter(t[0], gl.TIMESTAMP)
	gl.Flush() // or a software driver would stamp it only after the work's vertices
	work()
	gl.QueryCounter(t[1], gl.TIMESTAMP)

	var began, ended uint64
	gl.GetQueryObjectui64v(t[0], gl.QUERY_RESULT, &began)
	gl.GetQueryObjectui64v(t[1], gl.QUERY_RESULT, &ended)
	return time.Duration(max(ended, began) - began)
}
