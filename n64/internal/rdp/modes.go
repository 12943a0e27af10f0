package rdp

// cycleType is the pipeline mode of Set Other Modes.
type cycleType int32

const (
	oneCycle cycleType = iota
	twoCycle
	copyCycle
	fillCycle
)

// modes is what Set Other Modes sets.
type modes struct {
	cycle cycleType

	perspective bool
	filter      bool

	colorDither colorDither
	alphaDither alphaDither

	// The blender gives P × A + M × B.
	blendP, blendM blendColorSource
	blendA         blendFirstWeight
	blendB         blendSecondWeight

	forceBlend          bool
	alphaFromCoverage   bool
	coverageTimesAlpha  bool
	depthMode           depthMode
	coverageRule        coverageRule
	colorOnOverflowOnly bool
	readFrameBuffer     bool
	depthWrite          bool
	depthTest           bool
	antiAlias           bool
	primitiveDepth      bool
	alphaTest           bool

	// These are decoded only to be refused.
	detail, sharpen bool
	mipMaps         bool
	palette         bool
	midTexel        bool
	convertYUV      bool
	chromaKey       bool
	noiseThreshold  bool
}

func decodeModes(w word) modes {
	return modes{
		cycle:               cycleType(w.field(53, 52)),
		perspective:         w.flag(51),
		detail:              w.flag(50),
		sharpen:             w.flag(49),
		mipMaps:             w.flag(48),
		palette:             w.flag(47),
		filter:              w.flag(45),
		midTexel:            w.flag(44),
		convertYUV:          !w.flag(43) || !w.flag(42) || w.flag(41),
		chromaKey:           w.flag(40),
		colorDither:         colorDither(w.field(39, 38)),
		alphaDither:         alphaDither(w.field(37, 36)),
		blendP:              blendColorSource(w.field(31, 30)),
		blendA:              blendFirstWeight(w.field(27, 26)),
		blendM:              blendColorSource(w.field(23, 22)),
		blendB:              blendSecondWeight(w.field(19, 18)),
		forceBlend:          w.flag(14),
		alphaFromCoverage:   w.flag(13),
		coverageTimesAlpha:  w.flag(12),
		depthMode:           depthMode(w.field(11, 10)),
		coverageRule:        coverageRule(w.field(9, 8)),
		colorOnOverflowOnly: w.flag(7),
		readFrameBuffer:     w.flag(6),
		depthWrite:          w.flag(5),
		depthTest:           w.flag(4),
		antiAlias:           w.flag(3),
		primitiveDepth:      w.flag(2),
		noiseThreshold:      w.flag(1),
		alphaTest:           w.flag(0),
	}
}
