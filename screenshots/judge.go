package screenshots

import (
	"fmt"
	"image"
	"maps"
	"math"

	"tesslab/internal/figure/canvas"
)

// The tolerances. docs/screenshot-tests.md has the measurements behind them.
const (
	levelsAllowed    = 12    // by which a pixel may lie outside the range of the other picture's 3×3 around it
	clusterAllowed   = 3     // pixels of A or B that lie further out and touch each other
	strayShare       = 0.002 // and such pixels in all
	heatStrayShare   = 0.08  // a heatmap magnifies every edge pixel
	driftAllowed     = 0.5   // levels by which a picture's mean may change
	adaptiveShare    = 0.02  // a level that lands on a whole number may round either way
	measurementShare = 0.002
)

// strays counts the pixels of each picture that the other has nothing like within a pixel.
// A driver that covers an edge differently makes a few lone ones; a crack or a blot makes a cluster.
func strays(a, b *image.RGBA, area image.Rectangle) (count, cluster int, drift float64) {
	found := map[image.Point]bool{}
	outside := func(from, other *image.RGBA, x, y int) bool {
		for channel := range 3 {
			low, high := 255, 0
			for k := range 9 {
				if p := image.Pt(x+k%3-1, y+k/3-1); p.In(area) {
					value := int(other.Pix[other.PixOffset(p.X, p.Y)+channel])
					low, high = min(low, value), max(high, value)
				}
			}
			if value := int(from.Pix[from.PixOffset(x, y)+channel]); value < low-levelsAllowed || value > high+levelsAllowed {
				return true
			}
		}
		return false
	}
	for i := range area.Dx() * area.Dy() {
		x, y := area.Min.X+i%area.Dx(), area.Min.Y+i/area.Dx()
		p, q := a.RGBAAt(x, y), b.RGBAAt(x, y)
		drift += float64(int(p.R)+int(p.G)+int(p.B)-int(q.R)-int(q.G)-int(q.B)) / 3
		if p != q && (outside(a, b, x, y) || outside(b, a, x, y)) {
			found[image.Pt(x, y)] = true
		}
	}
	return len(found), largestCluster(maps.Clone(found)), math.Abs(drift) / float64(area.Dx()*area.Dy())
}

func largestCluster(pixels map[image.Point]bool) (largest int) {
	for first := range pixels {
		delete(pixels, first)
		cluster := []image.Point{first}
		for i := 0; i < len(cluster); i++ {
			for k := range 9 {
				if p := cluster[i].Add(image.Pt(k%3-1, k/3-1)); pixels[p] {
					delete(pixels, p)
					cluster = append(cluster, p)
				}
			}
		}
		largest = max(largest, len(cluster))
	}
	return largest
}

func (s *snapshot) differences(golden *snapshot) (reasons []string) {
	if s.picture.Rect != golden.picture.Rect {
		return []string{fmt.Sprintf("the picture is %v, and was %v", s.picture.Rect.Max, golden.picture.Rect.Max)}
	}
	for i := range s.Panes {
		area, name := canvas.Cell(s.picture.Rect, s.Panes, 1, i), []string{"A", "B", "the heatmap"}[min(i, 2)]
		count, cluster, drift := strays(s.picture, golden.picture, area)
		if share := float64(count) / float64(area.Dx()*area.Dy()); i < 2 && (cluster > clusterAllowed || share > strayShare) || share > heatStrayShare {
			reasons = append(reasons, fmt.Sprintf("%s: %d pixels changed", name, count))
		} else if i < 2 && drift > driftAllowed {
			reasons = append(reasons, fmt.Sprintf("%s: the mean brightness changed by %.1f levels", name, drift))
		}
	}
	return append(append(reasons, s.A.differences("A", golden.A)...), s.B.differences("B", golden.B)...)
}

func (g geometry) differences(side string, golden geometry) (reasons []string) {
	check := func(what string, now, was, allowed float64) {
		if !(math.Abs(now-was) <= allowed) {
			reasons = append(reasons, fmt.Sprintf("%s: %s is %.6g, and was %.6g", side, what, now, was))
		}
	}
	slack := 0.0
	if golden.Adaptive {
		slack = adaptiveShare
	}
	check("the triangle count", float64(g.Triangles), float64(golden.Triangles), slack*float64(golden.Triangles))
	check("the crack count", float64(g.Cracks), float64(golden.Cracks), slack*float64(golden.Cracks))
	check("the area", g.Area, golden.Area, (measurementShare+slack)*golden.Area)
	check("the share that faces its normals' way", g.Facing, golden.Facing, measurementShare+slack)
	if now, was := g.Error, golden.Error; now != nil && was != nil {
		// GL leaves the choice of diagonals to the driver, and float32 has its own noise.
		noise := 1e-6 * math.Sqrt(golden.Area)
		check("the mean error", now.Mean, was.Mean, 0.1*was.Mean+noise)
		check("the largest error", now.Max, was.Max, 0.25*was.Max+noise)
	}
	if g.Vertices != golden.Vertices {
		reasons = append(reasons, side+": the N64's vertices changed")
	}
	return reasons
}
