package rdp

const (
	attributeRed = iota
	attributeGreen
	attributeBlue
	attributeAlpha
	attributeS
	attributeT
	attributeW
	attributeZ
	attributeCount
)

// An attribute is a value at the start of the major edge, and its change across a pixel, along that edge over a row,
// and straight down over a row.
type attribute struct{ value, dx, de, dy int32 }

// How many low bits the chip drops at each step of the interpolation.
const (
	edgeDropped  = 9
	sideDropped  = 8
	startDropped = 10
	stepDropped  = 5 // but none of depth

	shadeDropped = 14
	depthDropped = 10
)

// A ramp is an attribute as a linear function of x along one row, sampled at the pixels' top left corners.
type ramp struct{ atZero, step int32 }

func (r ramp) at(x int32) int32 {
	return r.atZero + x*r.step
}

// ramps holds all the attributes of a row.
type ramps [attributeCount]ramp

// start sets up row y. The chip takes each attribute where the major edge lies furthest out, and moves it from there
// to the corner of that pixel.
func (r *ramps) start(p *primitive, y int32) {
	var line int32
	if p.majorLeft == (p.major.slope < 0) {
		line = lastSubLine
	}
	x := p.majorAt(y*subLines + line)
	column := x >> fractionBits
	fraction := int32(uint8(x >> sideDropped))
	rows := y - p.top>>quarterBits

	for i := range r {
		a := &p.attributes[i]
		down := trim(a.value+rows*a.de, edgeDropped)
		back := line * (a.de>>edgeDropped - a.dy>>edgeDropped) << (edgeDropped - quarterBits)
		side := fraction * trim(a.dx>>sideDropped, 1)

		step := a.dx
		if i != attributeZ {
			step = trim(step, stepDropped)
		}
		r[i] = ramp{atZero: trim(down+back-side, startDropped) - column*step, step: step}
	}
}

// moved takes a value from a pixel's corner to a sample, after dropping low bits. The result has two bits more.
func (a *attribute) moved(corner int32, to offset, dropped uint) int32 {
	return corner>>dropped<<quarterBits + to.x*(a.dx>>dropped) + to.y*(a.dy>>dropped)
}

// shade gives the shade colour at a sample of pixel x.
func (r *ramps) shade(p *primitive, x int32, sample offset) color {
	const extraBits = fractionBits - shadeDropped + quarterBits

	var channels [attributeAlpha + 1]int32
	for i := range channels {
		channels[i] = saturate(p.attributes[i].moved(r[i].at(x), sample, shadeDropped)>>extraBits, channelBits)
	}
	return color{
		r: channels[attributeRed],
		g: channels[attributeGreen],
		b: channels[attributeBlue],
		a: channels[attributeAlpha],
	}
}

// depth gives the depth at a sample of pixel x.
func (r *ramps) depth(p *primitive, x int32, sample offset) int32 {
	const extraBits = fractionBits - depthDropped + quarterBits - depthFractionBits
	return saturate(p.attributes[attributeZ].moved(r[attributeZ].at(x), sample, depthDropped)>>extraBits, depthBits)
}

// textureCoordinates belong to the pixel's corner, even if that is outside the primitive.
func (r *ramps) textureCoordinates(x int32) (s, t, w int32) {
	s = r[attributeS].at(x) >> fractionBits
	t = r[attributeT].at(x) >> fractionBits
	w = r[attributeW].at(x) >> fractionBits
	return s, t, w
}
