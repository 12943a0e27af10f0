package gpu

import (
	"image"
	"image/color"
	"slices"
	"sync"
	"time"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// Layer is a reference-counted picture on the GPU, usable by the context that made it and by those that share with
// it. Every holder must call Release.
type Layer struct {
	pool    *layerPool
	texture uint32
	size    image.Point

	// Guarded by the pool:
	holders int
	fences  []uintptr // They signal when past holders have finished with the texture.
}

// layerPool keeps the layers that no one holds, as a frame would otherwise make and free several.
type layerPool struct {
	sync.Mutex
	free        []*Layer
	framebuffer uint32
}

// Bounds returns the layer's rectangle, which starts at the origin.
func (l *Layer) Bounds() image.Rectangle { return image.Rectangle{Max: l.size} }

// Hold adds a reference, which needs a Release of its own.
func (l *Layer) Hold() {
	l.pool.Lock()
	defer l.pool.Unlock()
	l.holders++
}

// Release drops a reference. user is the context in which the holder used the layer.
func (l *Layer) Release(user *Context) {
	if user.enter() != nil {
		return
	}
	fence := gl.FenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0)
	gl.Flush()

	l.pool.Lock()
	defer l.pool.Unlock()
	l.fences = append(l.fences, fence)
	l.holders--
	if l.holders == 0 {
		l.pool.free = append(l.pool.free, l)
	}
}

// newLayer leaves the layer bound as a texture, and as the framebuffer to draw to.
func (c *Context) newLayer(size image.Point) *Layer {
	l := c.layers.reuse(size)
	if l == nil {
		l = &Layer{pool: &c.layers, size: size, holders: 1, texture: newPixelTexture(size)}
	}
	bindTexture(0, gl.TEXTURE_2D, l.texture)
	c.attach(gl.DRAW_FRAMEBUFFER, l)
	return l
}

func newPixelTexture(size image.Point) uint32 {
	texture := newTexture(gl.NEAREST)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE)
	gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, int32(size.X), int32(size.Y), 0, gl.RGBA, gl.UNSIGNED_BYTE, nil)
	return texture
}

// reuse returns a free layer of a size, or nil. It deletes the oldest of too many.
func (p *layerPool) reuse(size image.Point) (found *Layer) {
	const mostFree = 6
	p.Lock()
	defer p.Unlock()
	if i := slices.IndexFunc(p.free, func(l *Layer) bool { return l.size == size }); i >= 0 {
		found = p.free[i]
		found.holders = 1
		found.awaitPastHolders()
		p.free = slices.Delete(p.free, i, i+1)
	}
	for len(p.free) > mostFree {
		p.free[0].awaitPastHolders()
		gl.DeleteTextures(1, &p.free[0].texture)
		p.free = p.free[1:]
	}
	return found
}

func (l *Layer) awaitPastHolders() {
	for _, fence := range l.fences {
		awaitFence(fence)
	}
	l.fences = nil
}

func awaitFence(fence uintptr) {
	const patience = 10 * time.Second
	gl.ClientWaitSync(fence, gl.SYNC_FLUSH_COMMANDS_BIT, uint64(patience))
	gl.DeleteSync(fence)
}

// finished waits until the GPU has drawn a layer, so that another context may read it, and returns it.
func (c *Context) finished(l *Layer, doing string) (*Layer, error) {
	awaitFence(gl.FenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0))
	if err := c.failed(doing); err != nil {
		l.Release(c)
		return nil, err
	}
	return l, nil
}

func (c *Context) attach(target uint32, l *Layer) {
	if c.layers.framebuffer == 0 {
		gl.GenFramebuffers(1, &c.layers.framebuffer)
	}
	gl.BindFramebuffer(target, c.layers.framebuffer)
	gl.FramebufferTexture2D(target, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, l.texture, 0)
}

// drawState is the state that makes a driver compile a program again on its first draw.
type drawState struct {
	variant      variant
	multisampled bool
}

// DrawLayer is Draw with nothing read back, and so with no Image.
func (c *Context) DrawLayer(d Drawing, shot Shot) (Picture, *Layer, error) {
	job, err := c.newDrawJob(&d, &shot)
	if err != nil {
		return Picture{}, nil, err
	}
	job.mirrored = false
	job.isLive = true
	drawn := image.Pt(job.view.Width, job.view.Height)
	whole := rowBand{picture: drawn, rows: drawn.Y, targetRows: drawn.Y}
	err = c.drawBand(job, whole)
	// Drivers finish compiling a program in its first draw, which would be most of a short time.
	state := drawState{variant: job.variant, multisampled: job.multisampled}
	if err == nil && !slices.Contains(c.drawnLive, state) {
		c.drawnLive = append(c.drawnLive, state)
		if job.Time < time.Second {
			job.Time = 0
			err = c.drawBand(job, whole)
		}
	}
	if err != nil {
		return Picture{}, nil, err
	}

	l := c.newLayer(image.Pt(shot.View.Width, shot.View.Height))
	gl.BlitFramebuffer(0, 0, int32(drawn.X), int32(drawn.Y), 0, 0, int32(l.size.X), int32(l.size.Y),
		gl.COLOR_BUFFER_BIT, gl.NEAREST)
	l, err = c.finished(l, "drawing")
	return job.Picture, l, err
}

// UploadLayer copies a picture to the GPU.
func (c *Context) UploadLayer(picture *image.RGBA) (*Layer, error) {
	size := picture.Rect.Size()
	if err := c.checkMap("picture", size.X, size.Y, size.X*size.Y); err != nil {
		return nil, err
	}
	l := c.newLayer(size)
	uploadPixels(picture)
	return c.finished(l, "uploading a picture")
}

// uploadPixels fills the texture that is bound.
func uploadPixels(picture *image.RGBA) {
	size := picture.Rect.Size()
	gl.PixelStorei(gl.UNPACK_ROW_LENGTH, int32(picture.Stride/bytesPerPixel))
	gl.TexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, int32(size.X), int32(size.Y),
		gl.RGBA, gl.UNSIGNED_BYTE, pointer(picture.Pix))
	gl.PixelStorei(gl.UNPACK_ROW_LENGTH, 0)
}

// ReadLayer copies a layer that this context made from the GPU.
func (c *Context) ReadLayer(l *Layer) (*image.RGBA, error) {
	if err := c.enter(); err != nil {
		return nil, err
	}
	picture := image.NewRGBA(l.Bounds())
	c.attach(gl.READ_FRAMEBUFFER, l)
	readBand(rowBand{picture: l.size, rows: l.size.Y}, picture)
	return picture, c.failed("reading a picture")
}

// RoughHeat holds the options of DrawHeat, which paints a quick heatmap of two layers on the GPU.
type RoughHeat struct {
	Abs        bool // the largest difference in any channel, in 8-bit levels; otherwise a half-size sketch of FLIP
	Limit      float64
	Colours    *Layer // one row, from no difference to the limit
	Background color.RGBA
}

// DrawHeat paints how two layers of one size differ, over the shape of the second.
func (c *Context) DrawHeat(a, b *Layer, heat RoughHeat) (*Layer, error) {
	if err := c.enter(); err != nil {
		return nil, err
	}
	p, err := c.use(variant{input: heatInput, abs: heat.Abs})
	if err != nil {
		return nil, err
	}
	shrink := 2
	if heat.Abs {
		shrink = 1
	}
	p.setFloat("shrink", float64(shrink))
	l := c.newLayer(a.size.Add(image.Pt(shrink-1, shrink-1)).Div(shrink))
	gl.Viewport(0, 0, int32(l.size.X), int32(l.size.Y))
	bindTexture(pictureUnit, gl.TEXTURE_2D, a.texture)
	bindTexture(otherPictureUnit, gl.TEXTURE_2D, b.texture)
	bindTexture(heatColoursUnit, gl.TEXTURE_2D, heat.Colours.texture)
	p.setFloat("limit", heat.Limit)
	red, green, blue := channels(heat.Background)
	gl.Uniform3f(p.location("background"), red, green, blue)

	c.bindNoVertices()
	gl.DrawArrays(gl.TRIANGLES, 0, 3)
	return c.finished(l, "drawing a heatmap")
}

// bindNoVertices binds an empty vertex array, for draws whose shaders generate their own vertices.
func (c *Context) bindNoVertices() {
	if c.noVertices == 0 {
		gl.GenVertexArrays(1, &c.noVertices)
	}
	gl.BindVertexArray(c.noVertices)
}
