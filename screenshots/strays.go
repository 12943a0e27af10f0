package screenshots

import (
	"image"
	"maps"
	"math"
)

// neighbourhood is the 3×3 around a pixel.
var neighbourhood = [9]image.Point{
	{-1, -1}, {0, -1}, {1, -1},
	{-1, 0}, {0, 0}, {1, 0},
	{-1, 1}, {0, 1}, {1, 1},
}

// paneChange is how an area of two pictures differs. A stray is a pixel of either that the other has
// nothing like within a pixel. A driver that covers an edge differently makes a few lone ones;
// a crack or a blot makes a cluster.
type paneChange struct {
	strays  int
	share   float64 // of the area, that the strays are
	cluster int     // the most strays that touch each other
	drift   float64 // levels between the mean brightnesses
}

func comparePanes(a, b *image.RGBA, area image.Rectangle, levels int) paneChange {
	strays := map[image.Point]bool{}
	var drift float64
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			p, q := a.RGBAAt(x, y), b.RGBAAt(x, y)
			drift += float64(int(p.R)+int(p.G)+int(p.B)-int(q.R)-int(q.G)-int(q.B)) / 3
			at := image.Pt(x, y)
			if p != q && (isStray(a, b, at, area, levels) || isStray(b, a, at, area, levels)) {
				strays[at] = true
			}
		}
	}

	pixels := float64(area.Dx() * area.Dy())
	return paneChange{
		strays:  len(strays),
		share:   float64(len(strays)) / pixels,
		cluster: largestCluster(strays),
		drift:   math.Abs(drift) / pixels,
	}
}

// isStray reports whether a pixel lies well outside the range of the other picture's neighbourhood.
func isStray(picture, other *image.RGBA, at image.Point, area image.Rectangle, levels int) bool {
	for channel := range 3 {
		low, high := math.MaxUint8, 0
		for _, offset := range neighbourhood {
			if p := at.Add(offset); p.In(area) {
				value := level(other, p, channel)
				low = min(low, value)
				high = max(high, value)
			}
		}
		if value := level(picture, at, channel); value < low-levels || value > high+levels {
			return true
		}
	}
	return false
}

func level(picture *image.RGBA, at image.Point, channel int) int {
	return int(picture.Pix[picture.PixOffset(at.X, at.Y)+channel])
}

func largestCluster(pixels map[image.Point]bool) (largest int) {
	pixels = maps.Clone(pixels) // those not in a cluster yet
	for first := range pixels {
		delete(pixels, first)
		cluster := []image.Point{first}
		for i := 0; i < len(cluster); i++ {
			for _, offset := range neighbourhood {
				if p := cluster[i].Add(offset); pixels[p] {
					delete(pixels, p)
					cluster = append(cluster, p)
				}
			}
		}
		largest = max(largest, len(cluster))
	}
	return largest
}
