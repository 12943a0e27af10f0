package gpu

import (
	"fmt"
	"strings"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// passes runs a probe of the driver. One that raises a GL error fails, and leaves no error behind.
func (c *Context) passes(probe func() bool) bool {
	clearErrors()
	passed := probe()
	return c.failed("probing") == nil && passed
}

// findSamplePositions tries a multisampled target. GL leaves the places of its samples to the driver.
func (c *Context) findSamplePositions() bool {
	c.targets.multisampled.bind(1, 1, c.driver.Samples, gl.RGBA8)
	if gl.CheckFramebufferStatus(gl.FRAMEBUFFER) != gl.FRAMEBUFFER_COMPLETE {
		return false
	}
	const subpixels = 16
	var positions []string
	for sample := range integer(gl.SAMPLES) {
		var position [2]float32
		gl.GetMultisamplefv(gl.SAMPLE_POSITION, uint32(sample), &position[0])
		x, y := subpixels*position[0], subpixels*position[1]
		if c.quirks.mirrored {
			y = subpixels - y
		}
		positions = append(positions, fmt.Sprintf("%g,%g", x, y))
	}
	c.driver.SamplePositions = strings.Join(positions, " ")
	return true
}

// drawProbe draws one square at a level, and reports whether its program could be built.
func (c *Context) drawProbe(level int) bool {
	p, err := c.use(variant{input: probeInput})
	if err != nil {
		return false
	}
	p.setFloat("level", float64(level))
	c.targets.bindUnseen()
	c.bindNoVertices()
	gl.PatchParameteri(gl.PATCH_VERTICES, 1)
	gl.DrawArrays(gl.PATCHES, 0, 1)
	return true
}

// countsWithoutFeedback tries whether the driver counts triangles while transform feedback is off, as GL says
// that it must. Mesa's software drivers do so only for a program that is linked without any varyings to capture.
func (c *Context) countsWithoutFeedback() bool {
	for _, level := range []int{2, 3} {
		drawn := false
		c.feedback.count(func() { drawn = c.drawProbe(level) })
		if !drawn || c.feedback.counted() != 2*level*level {
			return false
		}
	}
	return true
}

func (c *Context) linksGeometryAfterTessellation() bool {
	_, err := c.use(variant{input: probeInput, outline: true})
	return err == nil
}

// timerRuns tries whether some work takes any time at all by the driver's timer.
func (c *Context) timerRuns() bool {
	c.timer.start()
	drawn := c.drawProbe(c.driver.MaxLevel)
	c.timer.stop()
	return c.timer.elapsed() > 0 && drawn
}
