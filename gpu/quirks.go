package gpu

import (
	"os"
	"slices"
	"strings"
)

// quirks are the driver workarounds that the Driver type does not report.
type quirks struct {
	// batched splits draws up, as Mesa's software tessellator takes time that grows with the square of a
	// draw's output.
	batched bool
	// mirrored draws upside down and turns the picture back, which mirrors the driver's sample pattern.
	mirrored bool
}

// choosePaths decides how to work on this driver. It heeds TESSLAB_QUIRKS, by which tests take other drivers' paths.
func (c *Context) choosePaths() {
	asked := func(path string) bool { return slices.Contains(strings.Split(os.Getenv("TESSLAB_QUIRKS"), ","), path) }
	driver := &c.driver
	c.quirks = quirks{batched: driver.Software && !asked("unbatched"), mirrored: asked("mirrored")}

	if !c.passes(c.findSamplePositions) {
		driver.Samples = 1
		driver.SamplePositions = ""
	}
	driver.CountsByFeedback = asked("feedback") || !c.passes(c.countsWithoutFeedback)

	// Apple Silicon accepts such a program, and then runs it on the CPU.
	isApple := strings.HasPrefix(driver.Vendor, "Apple")
	driver.WireframeByFeedback = isApple || asked("wireframe-feedback") || !c.passes(c.linksGeometryAfterTessellation)

	// A software driver's timer queries leave out the vertex stages, which run in the calling thread.
	c.timer = new(queryTimer)
	driver.TimesByWallClock = driver.Software || asked("wall-clock") || !c.passes(c.timerRuns)
	if driver.TimesByWallClock {
		c.timer = new(wallTimer)
	}
}
