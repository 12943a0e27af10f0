package gpu

import (
	"cmp"
	"image"
	"image/color"
	"math"
	"time"

	"github.com/go-gl/gl/v4.1-core/gl"
	"golang.org/x/image/draw"
	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// Picture is what a draw gave, and what it cost.
type Picture struct {
	Image     *image.RGBA
	Triangles int // as the driver counted them
	// Time is what the GPU spent on the surface, without the waits between its chunks. Drivers finish compiling
	// a program in its first draw, so time a later one. Above 8 million pixels the surface is drawn more than once.
	Time time.Duration
}

// Draw takes a picture.
func (c *Context) Draw(d Drawing, shot Shot) (Picture, error) {
	job, err := c.newDrawJob(&d, &shot)
	if err != nil {
		return Picture{}, err
	}
	view := job.view
	job.Image = image.NewRGBA(image.Rect(0, 0, view.Width, view.Height))
	for _, b := range c.bandsOf(view) {
		if err := c.drawBand(job, b); err != nil {
			return Picture{}, err
		}
		readBand(b, job.Image)
	}

	if job.mirrored {
		job.Image.Pix = upsideDown(job.Image.Pix, job.Image.Stride, view.Height)
	}
	if view != shot.View {
		job.Image = enlarged(job.Image, shot.View.Width, shot.View.Height)
	}
	return job.Picture, c.failed("drawing")
}

// drawJob is a picture that is being drawn.
type drawJob struct {
	Picture
	drawing                *Drawing
	shot                   *Shot
	variant                variant
	view                   geom.View
	multisampled, mirrored bool
	isLive                 bool // a window is waiting for it
}

func (c *Context) newDrawJob(d *Drawing, shot *Shot) (*drawJob, error) {
	if err := cmp.Or(c.checkSize(shot.View), checkPictureMemory(shot.View, bytesPerPixel)); err != nil {
		return nil, err
	}
	job := &drawJob{drawing: d, shot: shot, variant: d.variant(), view: shot.View}
	job.variant.show = shot.Show
	if shot.Show == ShowMaterial && !d.isPainted() {
		job.variant.show = ShowLit
	}
	job.variant.outline = shot.Wireframe || shot.Show == ShowSmall
	job.variant.console = shot.Console
	if shot.Console {
		job.view = ConsoleView(shot.View, math.MaxInt)
	}
	job.multisampled = !shot.Draft && !shot.Console && shot.Pixels == nil && c.driver.Samples > 1
	job.mirrored = job.multisampled && c.quirks.mirrored
	return job, nil
}

// drawBand draws some rows of the picture, and leaves them in the plain target, bound for reading.
func (c *Context) drawBand(job *drawJob, b rowBand) error {
	if err := cmp.Or(c.enter(), job.variant.check()); err != nil {
		return err
	}
	if job.multisampled {
		c.targets.multisampled.bindBand(b, c.driver.Samples, gl.RGBA8)
	} else {
		c.targets.plain.bindBand(b, singleSample, gl.RGBA8)
	}
	red, green, blue := channels(job.shot.Background)
	clearTo(red, green, blue, 1)

	if err := c.drawSurface(job); err != nil {
		return err
	}
	if job.shot.Pixels != nil {
		job.Time = 0 // GL did not draw what is seen
		c.stretch(job.shot.Pixels, b)
	}
	if err := c.drawLines(job.shot.Lines, job.drawing.Geometry.frame, job.view, job.mirrored); err != nil {
		return err
	}

	if job.multisampled {
		c.targets.resolve()
	}
	return nil
}

func (c *Context) drawSurface(job *drawJob) error {
	if job.variant.outline && job.variant.input != triangleInput && c.driver.WireframeByFeedback {
		return c.drawByReplay(job)
	}
	p, err := c.begin(job.drawing, job.variant)
	if err != nil {
		return err
	}
	job.setUniforms(p.program)
	return job.run(p, c.chunkTriangles(job.isLive), nil)
}

func (job *drawJob) setUniforms(p *program) {
	setCamera(p, job.drawing.Geometry.frame.view(job.view), job.mirrored)
	setShading(p, job.shot, job.view)
}

// run runs a pass, and takes its count and its time.
func (job *drawJob) run(p *pass, chunkTriangles int, made func(triangles int) error) (err error) {
	p.timer = p.Context.timer
	job.Triangles, err = p.run(chunkTriangles, made)
	job.Time += p.spent
	return err
}

// stretch fills a band of the plain target with its part of a picture.
func (c *Context) stretch(pixels *image.RGBA, b rowBand) {
	size := pixels.Rect.Size()
	l := c.newLayer(size)
	defer l.Release(c)
	uploadPixels(pixels)
	gl.BindFramebuffer(gl.FRAMEBUFFER, c.targets.plain.framebuffer)
	c.attach(gl.READ_FRAMEBUFFER, l)
	gl.BlitFramebuffer(0, 0, int32(size.X), int32(size.Y),
		0, int32(-b.top), int32(b.picture.X), int32(b.picture.Y-b.top),
		gl.COLOR_BUFFER_BIT, gl.NEAREST)
	gl.BindFramebuffer(gl.FRAMEBUFFER, c.targets.plain.framebuffer)
}

// ConsoleView gives the model the pixels that it would have at 320×240, or fewer to keep within the longest side.
func ConsoleView(view geom.View, longestSide int) geom.View {
	const consoleHeight = 240
	shorter, longer := float64(min(view.Width, view.Height)), float64(max(view.Width, view.Height))
	shrink := min(consoleHeight/shorter, float64(longestSide)/longer, 1)
	view.Width = max(int(math.Round(float64(view.Width)*shrink)), 1)
	view.Height = max(int(math.Round(float64(view.Height)*shrink)), 1)
	view.Focal *= shrink
	return view
}

func enlarged(small *image.RGBA, width, height int) *image.RGBA {
	large := image.NewRGBA(image.Rect(0, 0, width, height))
	draw.NearestNeighbor.Scale(large, large.Rect, small, small.Rect, draw.Src, nil)
	return large
}

// channels returns a colour's red, green and blue, from 0 to 1.
func channels(c color.RGBA) (red, green, blue float32) {
	return float32(c.R) / 255, float32(c.G) / 255, float32(c.B) / 255
}

func setCamera(p *program, view geom.View, mirrored bool) {
	rowOrder := geom.Scale3D(1, -1, 1) // so that rows are read back in an image's order
	if mirrored {
		rowOrder = geom.Ident4()
	}
	p.setBool("mirrored", mirrored)
	p.setMatrix("toClip", rowOrder.Mul4(view.Projection()).Mul4(view.ToEye()))
	p.setVec("eye", view.Eye)
	gl.Uniform2f(p.location("viewport"), float32(view.Width), float32(view.Height))
}

func setShading(p *program, shot *Shot, view geom.View) {
	fromCamera := func(d r3.Vec) r3.Vec {
		inPicture := r3.Add(r3.Scale(d.X, view.Right), r3.Scale(d.Y, view.Up))
		return geom.UnitOrZero(r3.Add(inPicture, r3.Scale(d.Z, view.Back)))
	}
	oppositeTheKey := r3.Vec{X: -math.Copysign(1, shot.Light.X), Y: -0.25, Z: 0.15}
	overhead := r3.Vec{Y: 1, Z: 0.6}
	p.setVec("keyLight", fromCamera(shot.Light))
	p.setVec("fillLight", fromCamera(oppositeTheKey))
	p.setVec("sky", fromCamera(overhead))
	p.setFloat("ambient", shot.Ambient)

	const wiresAcrossPicture, thinnestWire = 600, 0.8
	wireWidth := 0.0
	if shot.Wireframe {
		wireWidth = max(float64(min(view.Width, view.Height))/wiresAcrossPicture, thinnestWire)
	}
	p.setFloat("wireWidth", wireWidth)

	var colours [][3]float32
	for _, colour := range LevelColours() {
		red, green, blue := channels(colour)
		colours = append(colours, [3]float32{red, green, blue})
	}
	gl.Uniform3fv(p.location("levelColours"), int32(len(colours)), &colours[0][0])
}
