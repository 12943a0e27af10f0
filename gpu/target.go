package gpu

import (
	"image"
	"slices"

	"github.com/go-gl/gl/v4.1-core/gl"

	"tesslab/geom"
)

// targets are the framebuffers that a context draws into, each kept until its size changes.
type targets struct {
	multisampled target // Anti-aliased pictures are drawn here.
	plain        target // what pictures are read from
	gBuffer      target // Depth, normals and sources, for Visible.
	unseen       target // for draws that rasterise nothing
}

// bindUnseen binds a 1×1 target for draws that make no picture, as GL needs a complete framebuffer even then.
func (t *targets) bindUnseen() { t.unseen.bind(1, 1, singleSample, gl.RGBA8) }

// wholePixels is the largest picture that is drawn in one go; 3840×2160 fits. Larger ones are drawn in bands of half
// as many pixels.
const wholePixels = 1 << 23

func rowsAtOnce(size image.Point, wholePixels int) int {
	if size.X*size.Y <= wholePixels {
		return size.Y
	}
	return max(wholePixels/2/size.X, 1)
}

// TargetBytes is about what the driver needs to draw a picture of a size.
func TargetBytes(size image.Point) int {
	const colourAndDepth = 8
	return (mostSamples + 1) * colourAndDepth * size.X * rowsAtOnce(size, wholePixels)
}

// rowBand is a horizontal strip of a picture. Large pictures are drawn a strip at a time, at the top of a target.
type rowBand struct {
	picture    image.Point
	top, rows  int
	targetRows int // The target's height, which the last band may not fill.
}

func (c *Context) bandsOf(view geom.View) (bands []rowBand) {
	size := image.Pt(view.Width, view.Height)
	targetRows := rowsAtOnce(size, c.wholePixels)
	for top := 0; top < view.Height; top += targetRows {
		rows := min(targetRows, view.Height-top)
		bands = append(bands, rowBand{picture: size, top: top, rows: rows, targetRows: targetRows})
	}
	return bands
}

// bindBand binds the target, and shifts the viewport so that only the band's rows land in it.
func (t *target) bindBand(b rowBand, samples int, formats ...uint32) {
	t.bind(b.picture.X, b.targetRows, samples, formats...)
	gl.Viewport(0, int32(-b.top), int32(b.picture.X), int32(b.picture.Y))
}

// singleSample is the sample count by which GL means no multisampling.
const singleSample = 0

// target is a framebuffer and its renderbuffers.
type target struct {
	framebuffer            uint32
	buffers                [3]uint32 // depth, then the colours
	width, height, samples int
}

// bind makes the target current, with a depth buffer and one or two colour buffers.
func (t *target) bind(width, height, samples int, formats ...uint32) {
	if t.framebuffer == 0 {
		gl.GenFramebuffers(1, &t.framebuffer)
		gl.GenRenderbuffers(int32(1+len(formats)), &t.buffers[0])
	}
	gl.BindFramebuffer(gl.FRAMEBUFFER, t.framebuffer)
	gl.Viewport(0, 0, int32(width), int32(height))
	if t.width == width && t.height == height && t.samples == samples {
		return
	}

	t.width, t.height = width, height
	t.samples = samples
	colours := []uint32{gl.COLOR_ATTACHMENT0, gl.COLOR_ATTACHMENT1}
	attachments := slices.Concat([]uint32{gl.DEPTH_ATTACHMENT}, colours)
	for i, format := range slices.Concat([]uint32{gl.DEPTH_COMPONENT32F}, formats) {
		gl.BindRenderbuffer(gl.RENDERBUFFER, t.buffers[i])
		gl.RenderbufferStorageMultisample(gl.RENDERBUFFER, int32(samples), format, int32(width), int32(height))
		gl.FramebufferRenderbuffer(gl.FRAMEBUFFER, attachments[i], gl.RENDERBUFFER, t.buffers[i])
	}
	gl.DrawBuffers(int32(len(formats)), &colours[0])
}

// resolve averages the multisampled target into the plain one, and leaves that to be read.
func (t *targets) resolve() {
	t.plain.bind(t.multisampled.width, t.multisampled.height, singleSample, gl.RGBA8)
	width, height := int32(t.multisampled.width), int32(t.multisampled.height)
	gl.BindFramebuffer(gl.READ_FRAMEBUFFER, t.multisampled.framebuffer)
	gl.BlitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST)
	gl.BindFramebuffer(gl.READ_FRAMEBUFFER, t.plain.framebuffer)
}

// readBand copies the colours of a target that is bound into their place.
func readBand(b rowBand, picture *image.RGBA) {
	into := picture.Pix[picture.PixOffset(0, b.top):]
	gl.ReadPixels(0, 0, int32(b.picture.X), int32(b.rows), gl.RGBA, gl.UNSIGNED_BYTE, pointer(into))
}

// readTexels reads one attachment of a target that is bound.
func readTexels(b rowBand, attachment uint32, into []texel) {
	gl.ReadBuffer(attachment)
	gl.ReadPixels(0, 0, int32(b.picture.X), int32(b.rows), gl.RGBA, gl.FLOAT, pointer(into))
}

func clearTo(red, green, blue, alpha float32) {
	gl.Enable(gl.DEPTH_TEST)
	gl.ClearColor(red, green, blue, alpha)
	gl.Clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT)
}
