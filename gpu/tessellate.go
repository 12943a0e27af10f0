package gpu

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/go-gl/gl/v4.1-core/gl"
)

// MaxTriangles is the most that one drawing may make.
const MaxTriangles = 40_000_000

// ErrTooManyTriangles means that a drawing would pass MaxTriangles.
var ErrTooManyTriangles = fmt.Errorf("that makes more than the limit of %d million triangles; ask for less detail",
	MaxTriangles/1_000_000)

// pass is a drawing with its program and state in place.
type pass struct {
	*Context
	*program
	geometry         *Geometry
	variant          variant
	mostPerPrimitive int // The most triangles that one primitive can make.

	timer timer
	spent time.Duration // The GPU time that timer has measured so far.
}

func (c *Context) begin(d *Drawing, v variant) (*pass, error) {
	if err := cmp.Or(c.enter(), c.checkOwns(d), v.check()); err != nil {
		return nil, err
	}
	v.feedback = v.feedback || c.driver.CountsByFeedback
	program, err := c.use(v)
	if err != nil {
		return nil, err
	}

	g := d.Geometry
	p := &pass{Context: c, program: program, geometry: g, variant: v, mostPerPrimitive: 1, timer: noTimer{}}
	if v.show == ShowMaterial {
		d.bindPaint()
	}
	gl.BindVertexArray(g.array)
	p.setBool("domainIsTriangle", g.input == meshInput)
	if g.input == triangleInput {
		return p, nil
	}
	if err := p.setTessellator(d, v); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *pass) setTessellator(d *Drawing, v variant) error {
	g := d.Geometry
	t := &d.Tessellator
	if math.IsNaN(t.Detail) {
		return errors.New("the detail is not a number")
	}

	highestLevel := float64(p.driver.MaxLevel)
	if t.Rule == Uniform {
		highestLevel = min(highestLevel, max(t.Detail, 1))
		if g.primitives*g.trianglesAt(highestLevel) > MaxTriangles {
			return ErrTooManyTriangles
		}
	}
	const mostRounding = 2 // The most that fractional spacing rounds a level up by.
	p.mostPerPrimitive = g.trianglesAt(highestLevel + mostRounding)

	if err := p.bindTables(g, v); err != nil {
		return err
	}
	if v.displacing != notDisplaced {
		d.bindDisplacement(p.program)
	}

	p.setFloat("detail", t.targetDetail(g.inStrips))
	p.setBool("inStrips", g.inStrips)
	p.setFloat("lowestFractional", lowestFractionalLevels[t.Spacing])
	p.setFloat("topLevel", float64(p.driver.MaxLevel))
	p.setBool("cull", t.Cull)
	p.setBool("findTooFine", false)
	setLODCamera(p.program, g.frame.view(d.LOD), t.Displacement.reach()/g.frame.unit)
	return nil
}

// trianglesAt is how many triangles one primitive makes with equal spacing.
func (g *Geometry) trianglesAt(level float64) int {
	n := int(math.Ceil(level))
	if g.input == patchInput {
		return 2 * n * n
	}
	return 3 * n * n / 2
}

// The sizes of batches, for a driver that needs them.
const (
	batchTriangles = 1 << 15
	smallestBatch  = 4
	largestBatch   = 64
)

// issue draws some of the primitives.
func (p *pass) issue(first, count int) {
	batch := count
	if p.quirks.batched && p.geometry.input != triangleInput {
		batch = min(max(batchTriangles/p.mostPerPrimitive, smallestBatch), largestBatch)
	}
	end := first + count
	for start := first; start < end; start += batch {
		p.geometry.issue(start, min(batch, end-start))
	}
}

// chunkTriangles is about how many triangles are drawn between reports of progress, each of which waits for the
// driver. A GPU makes its chunk in some milliseconds. On a software driver, a window's frames must find it free
// between chunks.
func (c *Context) chunkTriangles(windowIsWaiting bool) int {
	switch {
	case !c.driver.Software:
		return 1 << 22
	case windowIsWaiting:
		return 1 << 16
	}
	return 1 << 20
}

// time adds the time of some GL commands to the pass's.
func (p *pass) time(commands func()) {
	p.timer.start()
	commands()
	p.timer.stop()
	p.spent += p.timer.elapsed()
}

// run draws every primitive, in chunks of about chunkTriangles, and returns how many triangles came out. If made is
// not nil, it is called after each chunk, and a chunk that made too many triangles is drawn again in parts.
func (p *pass) run(chunkTriangles int, made func(triangles int) error) (int, error) {
	const mostGrowth, aimedShare = 8, 0.75
	primitives := p.geometry.primitives
	safeChunk := max(chunkTriangles/p.mostPerPrimitive, 1)
	chunk := safeChunk
	total := 0
	counting := p.feedback.count
	if p.variant.feedback {
		p.feedback.bind()
		counting = p.feedback.countWithFeedback
	}
	for first := 0; first < primitives; {
		count := min(chunk, primitives-first)
		p.time(func() { counting(func() { p.issue(first, count) }) })
		triangles := p.feedback.counted()
		// Levels that follow the camera are seldom near the highest, so the last chunk is the better guide.
		fitting := aimedShare * float64(count) * float64(chunkTriangles) / float64(max(triangles, 1))
		chunk = max(int(min(fitting, mostGrowth*float64(count))), safeChunk)
		if made != nil && triangles > chunkTriangles && count > safeChunk {
			continue
		}

		first += count
		total += triangles
		if total > MaxTriangles {
			return 0, ErrTooManyTriangles
		}
		if made != nil {
			if err := made(triangles); err != nil {
				return 0, err
			}
		}
		if p.progress != nil {
			p.progress(first, primitives)
		}
		if err := p.cancelled(); err != nil {
			return 0, err
		}
	}
	return total, p.failed("tessellating")
}

// runWithoutPicture is run with no picture.
func (p *pass) runWithoutPicture(chunkTriangles int, made func(triangles int) error) (int, error) {
	p.targets.bindUnseen()
	if p.variant.feedback { // Without feedback, a driver may skip a discarded draw and not count it.
		gl.Enable(gl.RASTERIZER_DISCARD)
		defer gl.Disable(gl.RASTERIZER_DISCARD)
	}
	return p.run(chunkTriangles, made)
}
