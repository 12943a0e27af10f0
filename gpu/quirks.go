package gpu

import (
	"os"
	"slices"
	"strings"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// quirks are the ways in which drivers differ. None of them changes what is drawn or counted.
type quirks struct {
	// batched splits draws up, as Mesa's software tessellator takes time that grows with the square of a
	// draw's output.
	batched bool
	// mirrored draws upside down and turns the picture back, which mirrors the driver's sample pattern.
	mirrored bool
	// feedback counts as on a driver that fails countsWithoutFeedback.
	feedback bool
}

// findQuirks heeds TESSLAB_QUIRKS, by which tests take the paths of other drivers.
func findQuirks(renderer string) quirks {
	asked := strings.Split(os.Getenv("TESSLAB_QUIRKS"), ",")
	isSoftware := strings.Contains(renderer, "llvmpipe") || strings.Contains(renderer, "softpipe")
	return quirks{
		batched:  isSoftware && !slices.Contains(asked, "unbatched"),
		feedback: slices.Contains(asked, "feedback"),
		mirrored: slices.Contains(asked, "mirrored"),
	}
}

// countsWithoutFeedback tries whether the driver counts triangles while transform feedback is off, as GL says
// that it must. Mesa's software drivers do so only for a program that is linked without any varyings to capture.
func (c *Context) countsWithoutFeedback() bool {
	p, err := c.use(variant{input: probeInput})
	if err != nil {
		return false
	}
	c.targets.bindUnseen()
	c.bindNoVertices()
	gl.PatchParameteri(gl.PATCH_VERTICES, 1)

	for _, level := range []int{2, 3} {
		p.setFloat("level", float64(level))
		if c.feedback.query(func() { gl.DrawArrays(gl.PATCHES, 0, 1) }) != 2*level*level {
			return false
		}
	}
	return c.failed("counting triangles") == nil
}
