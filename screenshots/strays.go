package screenshots

import (
	"image"
	"math"
)

const colourChannels = 3

// findStrays returns, in reading order, the pixels of either picture that the other has nothing like within reach.
// A driver that covers an edge differently makes a few lone ones; a crack or a blot makes a cluster.
func findStrays(a, b *image.RGBA, area image.Rectangle, reach int, levels float64) (strays []image.Point) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if a.RGBAAt(x, y) == b.RGBAAt(x, y) {
				continue
			}
			at := image.Pt(x, y)
			near := around(at, reach).Intersect(area)
			if isStray(a, b, at, near, levels) || isStray(b, a, at, near, levels) {
				strays = append(strays, at)
			}
		}
	}
	return strays
}

func around(at image.Point, reach int) image.Rectangle {
	return image.Rect(at.X, at.Y, at.X+1, at.Y+1).Inset(-reach)
}

// isStray reports whether a pixel lies well outside the range of the other picture's pixels near it.
func isStray(picture, other *image.RGBA, at image.Point, near image.Rectangle, levels float64) bool {
	for channel := range colourChannels {
		low, high := levelRange(other, near, channel)
		if value := level(picture, at, channel); float64(max(low-value, value-high)) > levels {
			return true
		}
	}
	return false
}

func levelRange(picture *image.RGBA, area image.Rectangle, channel int) (low, high int) {
	low = math.MaxUint8
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			value := level(picture, image.Pt(x, y), channel)
			low = min(low, value)
			high = max(high, value)
		}
	}
	return low, high
}

func level(picture *image.RGBA, at image.Point, channel int) int {
	return int(picture.Pix[picture.PixOffset(at.X, at.Y)+channel])
}

// largestCluster returns the most pixels that touch each other, by a side or a corner.
func largestCluster(pixels []image.Point) (largest []image.Point) {
	unclaimed := map[image.Point]bool{}
	for _, p := range pixels {
		unclaimed[p] = true
	}
	for _, first := range pixels {
		var cluster []image.Point
		claim := func(p image.Point) {
			if unclaimed[p] {
				delete(unclaimed, p)
				cluster = append(cluster, p)
			}
		}
		claim(first)
		for i := 0; i < len(cluster); i++ {
			near := around(cluster[i], 1)
			for y := near.Min.Y; y < near.Max.Y; y++ {
				for x := near.Min.X; x < near.Max.X; x++ {
					claim(image.Pt(x, y))
				}
			}
		}
		if len(cluster) > len(largest) {
			largest = cluster
		}
	}
	return largest
}

func centreOf(pixels []image.Point) image.Point {
	var sum image.Point
	for _, p := range pixels {
		sum = sum.Add(p)
	}
	return sum.Div(len(pixels))
}
