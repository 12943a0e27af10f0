package gpu

/*
static const char *callGetString(void *f, unsigned name) {
	return f ? ((const char *(*)(unsigned))f)(name) : 0;
}
*/
import "C"

import (
	"fmt"
	"strings"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// The GL version that is needed.
const (
	neededMajor = 4
	neededMinor = 1
)

// mostSamples is as many as anti-aliasing uses, whatever the driver offers.
const mostSamples = 4

// Driver describes the GL implementation in use.
type Driver struct {
	Renderer, Vendor, Version string
	Context                   string // "EGL" or "window"
	Software                  bool   // it is one of Mesa's drivers that draw on the CPU
	MaxLevel                  int    // The highest tessellation level.
	MaxImageSize              int    // pixels along a side of a picture or height map
	Samples                   int    // per pixel, in anti-aliased pictures
	SamplePositions           string // where those lie in a pixel, in sixteenths, as "6,2 14,6 2,10 10,14"

	// CountsByFeedback says that it counts triangles only under transform feedback, so that pictures need that too.
	CountsByFeedback bool
	// WireframeByFeedback says that a geometry shader cannot usefully follow tessellation, so that wireframes are
	// drawn from captured triangles.
	WireframeByFeedback bool
	// TimesByWallClock says that draws are timed between calls of glFinish, and not by timer queries.
	TimesByWallClock bool
}

// identify reads the driver's name and version without the Go bindings, which fail to load on an old driver.
func identify(kind string, bound *binding) Driver {
	text := func(name C.unsigned) string {
		return C.GoString(C.callGetString(bound.procAddress("glGetString"), name))
	}
	renderer := text(gl.RENDERER)
	return Driver{
		Renderer: renderer,
		Vendor:   text(gl.VENDOR),
		Version:  text(gl.VERSION),
		Context:  kind,
		Software: strings.Contains(renderer, "llvmpipe") || strings.Contains(renderer, "softpipe"),
	}
}

func recentEnough(version string) bool {
	var major, minor int
	fmt.Sscanf(version, "%d.%d", &major, &minor) // what cannot be read stays 0, and is too old
	return major > neededMajor || major == neededMajor && minor >= neededMinor
}

// missingGL says why there is no GL of the version that is needed.
func missingGL(cause error) error {
	return fmt.Errorf("OpenGL %d.%d is needed, but %w", neededMajor, neededMinor, cause)
}

func (c *Context) findLimits() {
	c.driver.MaxLevel = integer(gl.MAX_TESS_GEN_LEVEL)
	c.driver.MaxImageSize = min(integer(gl.MAX_TEXTURE_SIZE), integer(gl.MAX_RENDERBUFFER_SIZE))
	c.driver.Samples = min(integer(gl.MAX_SAMPLES), mostSamples)
	c.maxBufferTexels = integer(gl.MAX_TEXTURE_BUFFER_SIZE)
}

func integer(name uint32) int {
	var value int32
	gl.GetIntegerv(name, &value)
	return int(value)
}
