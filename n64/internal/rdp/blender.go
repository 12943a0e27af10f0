package rdp

// blendColorSource selects the colour P or M of the blender's P × A + M × B.
type blendColorSource int32

const (
	fromCombiner blendColorSource = iota
	fromMemory
	fromBlendColor
	fromFogColor
)

// blendFirstWeight selects the weight A of the blender's P × A + M × B.
type blendFirstWeight int32

const (
	byPixelAlpha blendFirstWeight = iota
	byFogAlpha
	byShadeAlpha
	// The last code is a weight of 0.
)

// blendSecondWeight selects the weight B of the blender's P × A + M × B.
type blendSecondWeight int32

const (
	byRemainder blendSecondWeight = iota
	byMemoryCoverage
	byOne
	// The last code is a weight of 0.
)

const (
	// The divider sees only the top three bits of each weight.
	fineWeightBits = weightBits - sampleBits
	maxDivisor     = 8

	maxSlopePenalty = 4
)

// A fragment is a pixel on its way into the frame buffer, with the colour and coverage that are stored there.
type fragment struct {
	color      color
	shadeAlpha int32 // dithered
	coverage   int32 // in samples

	memory         uint16
	memoryCoverage int32 // as stored
	overflows      bool  // the new and stored coverage add up to more than a pixel
	mixed          bool
	steeperBy      int32 // the pixel's slope code minus the stored one
}

// blend gives the colour to store. Its alpha means nothing.
func (r *RDP) blend(f *fragment) (color, error) {
	m := &r.modes
	if m.colorOnOverflowOnly && !f.overflows {
		return r.blendInput(m.blendM, f), nil
	}

	first := r.blendInput(m.blendP, f)
	if !f.mixed || (m.blendA == byPixelAlpha && m.blendB == byRemainder && f.color.a == channelMax) {
		return first, nil
	}

	second := r.blendInput(m.blendM, f)
	firstWeight, secondWeight := r.blendWeights(f)
	divisor := int32(maxDivisor)
	if !m.forceBlend {
		divisor = firstWeight>>fineWeightBits + secondWeight>>fineWeightBits + 1
	}
	if divisor > maxDivisor {
		return color{}, unsupported("blend whose weights add up to more than one, without force blend")
	}

	mix := func(first, second int32) int32 {
		sum := first*firstWeight + second*(secondWeight+1)
		return sum >> fineWeightBits / divisor & channelMax
	}
	return color{r: mix(first.r, second.r), g: mix(first.g, second.g), b: mix(first.b, second.b)}, nil
}

func (r *RDP) blendInput(source blendColorSource, f *fragment) color {
	switch source {
	case fromMemory:
		return unpack(f.memory).color()
	case fromBlendColor:
		return r.blendColor
	case fromFogColor:
		return r.fogColor
	}
	return f.color
}

// blendWeights gives the weights of P and M, in 32nds.
func (r *RDP) blendWeights(f *fragment) (first, second int32) {
	const toWeight = channelBits - weightBits

	switch r.modes.blendA {
	case byPixelAlpha:
		first = f.color.a >> toWeight
	case byFogAlpha:
		first = r.fogColor.a >> toWeight
	case byShadeAlpha:
		first = f.shadeAlpha >> toWeight
	}

	switch r.modes.blendB {
	case byRemainder:
		second = fullWeight - 1 - first
	case byOne:
		second = fullWeight - 1
	case byMemoryCoverage:
		// The steeper of the two surfaces loses weight.
		second = coverageAsAlpha(f.memoryCoverage) >> toWeight
		first = trim(first>>clamp(f.steeperBy, 0, maxSlopePenalty), fineWeightBits)
		second = second>>clamp(-f.steeperBy, 0, maxSlopePenalty) | (1<<fineWeightBits - 1)
	}
	return first, second
}
