package rdp

// The VI carries a pixel's stored coverage in the place of alpha.
const fullyCovered lanes = fullCoverage << alphaLane

func (l lanes) coverage() int32 { return l.channel(alphaLane) }
func (l lanes) full() bool      { return l >= fullyCovered }

// A viFrame is a frame as the VI sees it. Neighbours are found by address, so rows join end to end.
type viFrame struct {
	pixels []lanes // between two margins of black
	margin int
	width  int
}

func (r *RDP) readFrame(f Frame, ignoreCoverage bool) viFrame {
	// A filtered pixel may be two outside the frame, and reads two more to the side, or a row and one more.
	margin := f.Width + 4
	count := f.Width * f.Height
	pixels := make([]lanes, margin+count+margin)

	inside := pixels[margin:][:count]
	for i := range inside {
		value, hidden := r.memory.read(f.Address/pixelBytes + i)
		inside[i] = unpack(value) | lanes(decodeCoverage(value, hidden))<<alphaLane
	}

	if ignoreCoverage {
		for i := range pixels {
			pixels[i] |= fullyCovered
		}
	}
	return viFrame{pixels: pixels, margin: margin, width: f.Width}
}

// filter fills out with the pixels from the given index on: partly covered ones anti-aliased, and the others
// undithered if that is asked for.
func (f *viFrame) filter(out []lanes, first int, ditherFilter bool) {
	for i := range out {
		index := f.margin + first + i
		switch {
		case !f.pixels[index].full():
			out[i] = f.antiAlias(index)
		case ditherFilter:
			out[i] = f.undither(index)
		default:
			out[i] = f.pixels[index]
		}
	}
}

// undither moves each channel one step towards each of the eight pixels around.
func (f *viFrame) undither(index int) lanes {
	above := f.pixels[index-f.width-1:][:3]
	beside := f.pixels[index-1:][:3]
	below := f.pixels[index+f.width-1:][:3]
	centre := beside[1]

	pull := direction(centre, above[0]) + direction(centre, above[1]) + direction(centre, above[2])
	pull += direction(centre, beside[0]) + direction(centre, beside[2])
	pull += direction(centre, below[0]) + direction(centre, below[1]) + direction(centre, below[2])
	return centre + pull
}

// direction is −1, 0 or 1 for each channel. A negative lane borrows from the next, which adding a colour pays back.
func direction(from, to lanes) lanes {
	return atLeast(to, from) - atLeast(from, to)
}

// atLeast has a 1 for each channel of a that is no less than that of b.
func atLeast(a, b lanes) lanes {
	return (a + colorLanes<<channelBits - b) >> channelBits & colorLanes
}

// order sorts each channel of two colours. The coverages stay where they are.
func order(a, b lanes) (low, high lanes) {
	swap := (a ^ b) & (atLeast(a, b) * channelMax)
	return a ^ swap, b ^ swap
}

// antiAlias guesses the background behind a partly covered pixel from its fully covered neighbours, and mixes it in.
// The extremes among them are left out, as likely noise.
func (f *viFrame) antiAlias(index int) lanes {
	centre := f.pixels[index]

	// Since the centre counts twice, the second greatest and least never fall on the wrong side of it.
	least, low := centre, centre
	greatest, high := centre, centre
	for _, step := range [...]int{-f.width - 1, -f.width + 1, -2, 2, f.width - 1, f.width + 1} {
		neighbour := f.pixels[index+step]
		if !neighbour.full() {
			continue
		}

		var runnerUp lanes
		least, runnerUp = order(least, neighbour)
		low, _ = order(low, runnerUp)
		runnerUp, greatest = order(neighbour, greatest)
		_, high = order(runnerUp, high)
	}

	result := lanes(centre.coverage()) << alphaLane
	uncovered := fullCoverage - centre.coverage()
	for _, lane := range [...]uint{redLane, greenLane, blueLane} {
		own := centre.channel(lane)
		towardsBackground := high.channel(lane) + low.channel(lane) - 2*own
		result |= lanes(uint8(own+(towardsBackground*uncovered+sampleCount/2)>>sampleBits)) << lane
	}
	return result
}

// removeDivots takes the median of three along silhouettes, where anti-aliasing leaves notches. It leaves both ends of
// the row as they are.
func removeDivots(row []lanes) {
	left := row[0]
	for i := 1; i < len(row)-1; i++ {
		centre, right := row[i], row[i+1]
		if !(left & centre & right).full() {
			low, high := order(left, centre)
			high, _ = order(high, right)
			_, row[i] = order(low, high)
		}
		left = centre
	}
}
