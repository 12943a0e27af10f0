package screenshots

import (
	"fmt"
	"image"
	"math"
)

// colourShift is how much the mean colour of an area changed, in the channel that changed most.
type colourShift struct {
	channel int
	levels  float64
	at      image.Point
}

func (s colourShift) String() string {
	names := [colourChannels]string{"red", "green", "blue"}
	return fmt.Sprintf("the brightness of %s changed by %+.2g levels", names[s.channel], s.levels)
}

// paneShift returns the colour shift over every pixel of an area.
func paneShift(now, was *image.RGBA, area image.Rectangle) colourShift {
	shift, _ := meanShift(now, was, area, func(image.Point) bool { return true })
	return shift
}

// regionShift returns the largest colour shift in any small square. It leaves out pixels at edges, which may move.
func regionShift(now, was *image.RGBA, area image.Rectangle) (largest colourShift) {
	const side, leastPixels = 16, 64
	awayFromEdges := func(at image.Point) bool {
		near := around(at, 1).Intersect(area)
		return isSmooth(now, near) && isSmooth(was, near)
	}
	for y := area.Min.Y; y < area.Max.Y; y += side {
		for x := area.Min.X; x < area.Max.X; x += side {
			region := image.Rect(x, y, x+side, y+side).Intersect(area)
			shift, pixels := meanShift(now, was, region, awayFromEdges)
			if pixels >= leastPixels && math.Abs(shift.levels) > math.Abs(largest.levels) {
				largest = shift
			}
		}
	}
	return largest
}

func isSmooth(picture *image.RGBA, area image.Rectangle) bool {
	const edgeLevels = 32
	for channel := range colourChannels {
		if low, high := levelRange(picture, area, channel); high-low > edgeLevels {
			return false
		}
	}
	return true
}

func meanShift(now, was *image.RGBA, area image.Rectangle, counts func(image.Point) bool) (colourShift, int) {
	var sums [colourChannels]int
	pixels := 0
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			at := image.Pt(x, y)
			if !counts(at) {
				continue
			}
			pixels++
			for channel := range sums {
				sums[channel] += level(now, at, channel) - level(was, at, channel)
			}
		}
	}

	shift := colourShift{at: area.Min.Add(area.Max).Div(2)}
	for channel, sum := range sums {
		if mean := float64(sum) / float64(max(pixels, 1)); math.Abs(mean) > math.Abs(shift.levels) {
			shift.channel = channel
			shift.levels = mean
		}
	}
	return shift, pixels
}
