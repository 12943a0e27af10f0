package n64

import (
	"encoding/binary"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// job is the camera and the light as draw.s reads them. docs/draw.md describes each field.
type job struct {
	Matrix [3][2][4]uint16 // X, Y and W; high halves and low; three factors and an offset

	Width, Height           int16
	RightShare, BottomShare uint16
	SideLimit, NearLimit    int16
	Near, NetNear           int16

	DepthScale  int32
	DepthOffset uint16
	_           int16
	LODLength   uint16 // the longest edge that four segments may span, in quarter pixels
	AlwaysLit   uint16
	Facing      int16
	_           int16

	Directions [4][4]int16 // key, sky and halfway
	Channels   [3][8]int16 // for r, g and b: the light's weights, halved, then shine

	Patches, FIFO [2]uint32 // first and end
}

const triangleBytes = 176

// leastFIFO is the smallest FIFO, in bytes, that holds all the commands of one patch.
const leastFIFO = 2 * Level * Level * triangleBytes

func (j *job) bytes() []byte {
	data, _ := binary.Append(nil, binary.BigEndian, j) // it has a fixed size
	return data
}

const (
	quarters     = 4                  // screen coordinates are in quarter pixels
	clipQuarters = 4096               // the screen coordinate at which X/W is 1
	guardBand    = 4000               // quarter pixels from the screen's corner, beyond which a vertex is not used
	netPerVertex = 4                  // draw.s keeps vertices at 1/4 of the control points' scale
	leastNear    = 130 * netPerVertex // the least W whose estimated reciprocal fits 15 bits

	// Depth keeps clear of its ends, as 1/W is not exact.
	nearestDepth, farthestDepth = 512, 32256
)

// camera takes a model's points to clip space, at the scale of the control points.
type camera struct {
	view      geom.View
	rows      [3]r3.Vec // the matrix rows that take an offset from the eye to X, Y and W
	near, far float64   // the least and most W of a vertex that is drawn
	placement Placement
}

func newCamera(view geom.View, at Placement, box r3.Box) *camera {
	forwards := r3.Scale(-1, view.Back)
	toScreen := func(along r3.Vec, pixels int) r3.Vec {
		const rounding = 0.5
		middle := quarters*float64(pixels)/2 + rounding
		return r3.Scale(1.0/clipQuarters, r3.Add(r3.Scale(quarters*view.Focal, along), r3.Scale(middle, forwards)))
	}
	c := &camera{view: view, placement: at}
	c.rows = [3]r3.Vec{toScreen(view.Right, view.Width), toScreen(r3.Scale(-1, view.Up), view.Height), forwards}

	// The scale is the largest at which the factors are fractions, and the model fits 16 bits.
	const largestFactor, largestCoordinate = 0.499, 32000
	scale := math.Inf(1)
	for _, row := range c.rows {
		scale = min(scale, largestFactor*at.Scale/r3.Norm(row))
		for _, corner := range append(box.Vertices(), at.Origin) {
			scale = min(scale, largestCoordinate/math.Abs(r3.Dot(row, r3.Sub(corner, view.Eye))))
		}
	}
	for i := range c.rows {
		c.rows[i] = r3.Scale(scale, c.rows[i])
	}

	c.near = math.Inf(1)
	for _, corner := range box.Vertices() {
		c.near = min(c.near, scale*view.Depth(corner))
		c.far = max(c.far, scale*view.Depth(corner))
	}
	const slack = 8 * netPerVertex
	c.near = max(c.near-slack, min(scale*view.Near, largestCoordinate), leastNear)
	c.near = netPerVertex * math.Ceil(c.near/netPerVertex)
	c.far = max(c.far, c.near) + slack
	return c
}

func (c *camera) clip(point r3.Vec) r3.Vec {
	offset := r3.Sub(point, c.view.Eye)
	return r3.Vec{X: r3.Dot(c.rows[0], offset), Y: r3.Dot(c.rows[1], offset), Z: r3.Dot(c.rows[2], offset)}
}

// point takes clip coordinates back to the model's space.
func (c *camera) point(clip r3.Vec) r3.Vec {
	x, y, w := c.rows[0], c.rows[1], c.rows[2]
	sum := r3.Add(r3.Scale(clip.X, r3.Cross(y, w)), r3.Scale(clip.Y, r3.Cross(w, x)))
	sum = r3.Add(sum, r3.Scale(clip.Z, r3.Cross(x, y)))
	return r3.Add(c.view.Eye, r3.Scale(1/r3.Dot(x, r3.Cross(y, w)), sum))
}

// draw.s keeps each vertex's 1/W as inverseUnit/W, with W at the scale of the control points.
const inverseUnit = 1 << 30

// depthSlope is how much depth falls for each unit of inverseUnit/W.
func (c *camera) depthSlope() float64 {
	const steepest = 1000 // more would only magnify rounding
	return min((farthestDepth-nearestDepth)/(inverseUnit/c.near-inverseUnit/c.far), steepest)
}

func (c *camera) depth(w float64) float64 {
	return nearestDepth + c.depthSlope()*(inverseUnit/c.near-inverseUnit/w)
}

// fraction converts a value to s.15 fixed point, and saturates.
func fraction(value float64) int16 {
	return int16(min(max(math.Round(value*(1<<15)), -math.MaxInt16), math.MaxInt16))
}

// job encodes the camera and the light for draw.s. The caller fills in the addresses of the patches and FIFO.
func (c *camera) job(light lighting, side faceSign, lod float64) job {
	const sideMargin = -3                  // the culling test sees only whole parts
	const meanAcrossPlusDown = 4 / math.Pi // the mean |dx| + |dy| of a unit segment
	share := func(pixels int) uint16 { return uint16((quarters*pixels + 1) * (1 << 16) / clipQuarters) }
	slope := math.Round(c.depthSlope() * (1 << 16))
	j := job{
		Width:       int16(quarters * c.view.Width),
		Height:      int16(quarters * c.view.Height),
		RightShare:  share(c.view.Width),
		BottomShare: share(c.view.Height),
		SideLimit:   sideMargin,
		NearLimit:   int16(c.near),
		Near:        int16(c.near / netPerVertex),
		NetNear:     int16(c.near),
		DepthScale:  int32(-slope),
		DepthOffset: uint16(int64(nearestDepth + slope/(1<<16)*inverseUnit/c.near)),
		LODLength:   uint16(min(math.Ceil(Level/2*quarters*lod*meanAcrossPlusDown), math.MaxUint16)),
		Facing:      int16(-side), // the screen's y runs down
	}

	const halfAKeptBit, offsetLane = 1 << 10, 3
	for i, offset := range axesOf(c.clip(c.placement.Origin)) {
		numbers := [4]float64{offsetLane: offset*(1<<16) + halfAKeptBit}
		for axis, factor := range axesOf(c.rows[i]) {
			numbers[axis] = factor / c.placement.Scale * (1 << 32)
		}
		for lane, number := range numbers {
			fixed := int32(math.Round(number))
			j.Matrix[i][0][lane] = uint16(fixed >> 16)
			j.Matrix[i][1][lane] = uint16(fixed)
		}
		j.Matrix[i][0][offsetLane] += j.Matrix[i][1][offsetLane] >> 15 // draw.s reads the offset's low half as signed
	}

	light = light.inModelSpace(&c.view, side)
	for i, d := range []r3.Vec{light.key, light.sky, light.halfway} {
		j.Directions[i] = [4]int16{fraction(d.X), fraction(d.Y), fraction(d.Z)}
	}
	for channel, weights := range light.weights {
		for term, weight := range weights {
			j.Channels[channel][term] = fraction(weight / 2)
		}
		j.Channels[channel][lightTerms] = shine
	}
	return j
}

func axesOf(p r3.Vec) [3]float64 { return [3]float64{p.X, p.Y, p.Z} }
