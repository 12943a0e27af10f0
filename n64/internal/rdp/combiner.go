package rdp

import "fmt"

// An input is the place of one number that the combiner can read. A colour takes four: red, green, blue and alpha.
type input uint8

const (
	channelCount = 4
	alphaChannel = 3
)

const (
	texelInput input = iota * channelCount
	primitiveInput
	shadeInput
	environmentInput

	// These are single numbers, as the alphas are.
	fractionInput
	oneInput
	zeroInput

	inputCount
)

// one is 1.0 to the combiner, which no channel quite reaches.
const one = 1 << channelBits

// An equation is (a − b) × c + d.
type equation struct{ a, b, c, d input }

type combiner struct {
	inputs    [inputCount]int32
	equations [channelCount]equation

	configured bool
	usesTexel  bool
	refusal    error // why the selectors cannot be drawn with
}

// A place is one operand of Set Combine, and what its selectors mean beyond the four colours.
type place struct {
	name      string
	high, low uint
	numbers   map[int32]input
	firstZero int32 // selectors from this one up give 0
}

var (
	colorSelectors = map[int32]input{1: texelInput, 3: primitiveInput, 4: shadeInput, 5: environmentInput}

	oneSelector      = map[int32]input{6: oneInput}
	fractionSelector = map[int32]input{6: fractionInput}
	factorSelectors  = map[int32]input{
		8:  texelInput + alphaChannel,
		10: primitiveInput + alphaChannel,
		11: shadeInput + alphaChannel,
		12: environmentInput + alphaChannel,
		14: fractionInput,
	}
)

type places struct{ a, b, c, d place }

// One-cycle mode reads the selectors of the second cycle.
var (
	colorPlaces = places{
		a: place{name: "colour a", high: 40, low: 37, numbers: oneSelector, firstZero: 8},
		b: place{name: "colour b", high: 27, low: 24, firstZero: 8},
		c: place{name: "colour c", high: 36, low: 32, numbers: factorSelectors, firstZero: 16},
		d: place{name: "colour d", high: 8, low: 6, numbers: oneSelector, firstZero: 7},
	}
	alphaPlaces = places{
		a: place{name: "alpha a", high: 23, low: 21, numbers: oneSelector, firstZero: 7},
		b: place{name: "alpha b", high: 5, low: 3, numbers: oneSelector, firstZero: 7},
		c: place{name: "alpha c", high: 20, low: 18, numbers: fractionSelector, firstZero: 7},
		d: place{name: "alpha d", high: 2, low: 0, numbers: oneSelector, firstZero: 7},
	}
)

func (c *combiner) configure(w word) {
	c.configured = true
	c.usesTexel = false
	c.refusal = nil
	c.inputs[oneInput] = one

	for channel := range input(channelCount) {
		operands := &colorPlaces
		if channel == alphaChannel {
			operands = &alphaPlaces
		}
		c.equations[channel] = equation{
			a: c.choose(w, operands.a, channel),
			b: c.choose(w, operands.b, channel),
			c: c.choose(w, operands.c, channel),
			d: c.choose(w, operands.d, channel),
		}
	}
}

// choose finds the input that a place selects for one channel, and notes what that asks of a primitive.
func (c *combiner) choose(w word, p place, channel input) input {
	selector := w.field(p.high, p.low)
	if selector >= p.firstZero {
		return zeroInput
	}

	chosen, known := p.numbers[selector]
	if !known {
		chosen, known = colorSelectors[selector]
		chosen += channel
	}
	if !known {
		c.refusal = unsupported(fmt.Sprintf("combiner selector %d for %s", selector, p.name))
		return zeroInput
	}

	if chosen <= texelInput+alphaChannel {
		c.usesTexel = true
	}
	return chosen
}

func (c *combiner) set(first input, value color) {
	c.inputs[first] = value.r
	c.inputs[first+1] = value.g
	c.inputs[first+2] = value.b
	c.inputs[first+alphaChannel] = value.a
}

func (c *combiner) combine() color {
	var channels [channelCount]int32
	for i := range channels {
		e := &c.equations[i]
		product := (c.inputs[e.a] - c.inputs[e.b]) * c.inputs[e.c]
		channels[i] = saturate((product+one/2)>>channelBits+c.inputs[e.d], channelBits)
	}
	return color{r: channels[0], g: channels[1], b: channels[2], a: channels[alphaChannel]}
}

// coupleAlpha lets the combiner's alpha and the number of covered samples affect each other.
func (m *modes) coupleAlpha(alpha, coverage, dither int32) (newAlpha, newCoverage int32) {
	if alpha == channelMax {
		alpha = one
	}

	covered := coverageAsAlpha(coverage)
	if m.coverageTimesAlpha {
		covered = (alpha*coverage + sampleCount/2) >> sampleBits
		coverage = covered >> (channelBits - sampleBits)
	}

	if m.alphaFromCoverage {
		return min(covered, channelMax), coverage
	}
	return min(alpha+dither, channelMax), coverage
}

func coverageAsAlpha(coverage int32) int32 {
	return coverage << (channelBits - sampleBits)
}
