package rdp

import "fmt"

// An input is the index of one number in combiner.inputs. A colour takes four: red, green, blue and alpha.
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

// combiner is the colour combiner, which computes each channel of a pixel from its texel, shade and constants.
type combiner struct {
	inputs    [inputCount]int32
	equations [channelCount]equation

	configured bool
	usesTexel  bool
	refusal    error // why the selectors cannot be drawn with
}

// An operandField is the bits of Set Combine that select one operand, and what its selectors mean beyond the four
// colours.
type operandField struct {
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

// operandFields locates the four operands of an equation in Set Combine.
type operandFields struct{ a, b, c, d operandField }

// One-cycle mode reads the selectors of the second cycle.
var (
	colorOperands = operandFields{
		a: operandField{name: "colour a", high: 40, low: 37, numbers: oneSelector, firstZero: 8},
		b: operandField{name: "colour b", high: 27, low: 24, firstZero: 8},
		c: operandField{name: "colour c", high: 36, low: 32, numbers: factorSelectors, firstZero: 16},
		d: operandField{name: "colour d", high: 8, low: 6, numbers: oneSelector, firstZero: 7},
	}
	alphaOperands = operandFields{
		a: operandField{name: "alpha a", high: 23, low: 21, numbers: oneSelector, firstZero: 7},
		b: operandField{name: "alpha b", high: 5, low: 3, numbers: oneSelector, firstZero: 7},
		c: operandField{name: "alpha c", high: 20, low: 18, numbers: fractionSelector, firstZero: 7},
		d: operandField{name: "alpha d", high: 2, low: 0, numbers: oneSelector, firstZero: 7},
	}
)

func (c *combiner) configure(w word) {
	c.configured = true
	c.usesTexel = false
	c.refusal = nil
	c.inputs[oneInput] = one

	for channel := range input(channelCount) {
		operands := &colorOperands
		if channel == alphaChannel {
			operands = &alphaOperands
		}
		c.equations[channel] = equation{
			a: c.choose(w, operands.a, channel),
			b: c.choose(w, operands.b, channel),
			c: c.choose(w, operands.c, channel),
			d: c.choose(w, operands.d, channel),
		}
	}
}

// choose decodes the input that an operand selects for one channel, and notes if it is a texel or unsupported.
func (c *combiner) choose(w word, p operandField, channel input) input {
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
