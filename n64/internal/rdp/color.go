package rdp

const (
	channelBits = 8
	channelMax  = 1<<channelBits - 1

	// A 16-bit pixel or texel has five bits a channel, and one bit below them.
	storedBits  = 5
	storedMax   = 1<<storedBits - 1
	droppedBits = channelBits - storedBits
	redShift    = 11
	greenShift  = 6
	blueShift   = 1
)

// A color is RGBA with channels from 0 to 255.
type color struct{ r, g, b, a int32 }

// decodeColor reads the commands that set a colour register.
func decodeColor(w word) color {
	return color{r: w.field(31, 24), g: w.field(23, 16), b: w.field(15, 8), a: w.field(7, 0)}
}

// lanes is a colour with 16 bits for each channel, red lowest. The room above the channels lets one addition or
// multiplication work on all four.
type lanes uint64

const (
	laneBits = 16

	redLane   = 0 * laneBits
	greenLane = 1 * laneBits
	blueLane  = 2 * laneBits
	alphaLane = 3 * laneBits

	// These have a 1 in the lanes that they name.
	colorLanes lanes = 1<<redLane | 1<<greenLane | 1<<blueLane
	allLanes   lanes = colorLanes | 1<<alphaLane

	// Texture filtering and the VI's scaling both weigh in 32nds.
	weightBits = 5
	fullWeight = 1 << weightBits
)

// unpack gives the channels of a 16-bit pixel as they are in memory: at the top of eight bits, with zeros below.
func unpack(pixel uint16) lanes {
	red := lanes(pixel >> redShift)
	green := lanes(pixel >> greenShift & storedMax)
	blue := lanes(pixel >> blueShift & storedMax)
	return (red<<redLane | green<<greenLane | blue<<blueLane) << droppedBits
}

func (l lanes) channel(lane uint) int32 {
	return int32(uint8(l >> lane))
}

func (l lanes) color() color {
	return color{r: l.channel(redLane), g: l.channel(greenLane), b: l.channel(blueLane), a: l.channel(alphaLane)}
}

// average rounds a sum of colours whose weights add up to fullWeight.
func average(sum lanes) lanes {
	return (sum + fullWeight/2*allLanes) >> weightBits & (channelMax * allLanes)
}
