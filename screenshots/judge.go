package screenshots

import (
	"fmt"
	"math"
	"slices"

	"tesslab/internal/figure/canvas"
)

// The tolerances. docs/screenshot-tests.md has the measurements behind them.
const (
	levelsAllowed    = 12    // by which a pixel may lie outside the range of the other picture's 3×3 around it
	hairlineLevels   = 64    // or by which one of four samples can change it, in a side that has cracks
	clusterAllowed   = 3     // pixels of A or B that lie further out and touch each other
	strayShare       = 0.002 // and such pixels in all
	heatStrayShare   = 0.08  // a heatmap magnifies every edge pixel
	driftAllowed     = 0.5   // levels by which a picture's mean may change
	adaptiveShare    = 0.02  // a level that lands on a whole number may round either way
	measurementShare = 0.002

	// GL leaves the choice of diagonals to the driver, and float32 has its own noise.
	meanErrorShare = 0.1
	maxErrorShare  = 0.25
	noiseShare     = 1e-6 // of the model's size
)

// paneNames are those of the first panes. The rest are heatmaps.
var paneNames = []string{"A", "B"}

// differences says, a line each, why a snapshot does not pass for its golden.
func (s *snapshot) differences(golden *snapshot) (reasons []string) {
	now, was := s.picture.Rect, golden.picture.Rect
	if now != was {
		return []string{fmt.Sprintf("the picture is %v, and was %v", now.Max, was.Max)}
	}
	for pane := range s.Panes {
		reason := judgePane(pane, s.paneChange(golden, pane))
		if isRDP := []bool{golden.A.RDP, golden.B.RDP}; pane < len(isRDP) && isRDP[pane] {
			reason = s.judgeExactly(golden, pane)
		}
		if reason != "" {
			reasons = append(reasons, reason)
		}
	}
	return slices.Concat(reasons, s.A.differences("A", golden.A), s.B.differences("B", golden.B))
}

func (s *snapshot) paneChange(golden *snapshot, pane int) paneChange {
	area := canvas.Cell(s.picture.Rect, s.Panes, 1, pane)
	change := comparePanes(s.picture, golden.picture, area, levelsAllowed)

	// Where a crack thins to a hairline, the driver's sample pattern decides how far it shows.
	sides := []geometry{golden.A, golden.B}
	if pane < len(sides) && sides[pane].Cracks > 0 {
		change.cluster = comparePanes(s.picture, golden.picture, area, hairlineLevels).cluster
	}
	return change
}

func (s *snapshot) judgeExactly(golden *snapshot, pane int) string {
	area := canvas.Cell(s.picture.Rect, s.Panes, 1, pane)
	changed := 0
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if s.picture.RGBAAt(x, y) != golden.picture.RGBAAt(x, y) {
				changed++
			}
		}
	}
	if changed == 0 {
		return ""
	}
	return fmt.Sprintf("%s: %d of the RDP's pixels changed", paneNames[pane], changed)
}

// judgePane returns why a pane fails, or "".
func judgePane(pane int, change paneChange) string {
	if isHeatmap := pane >= len(paneNames); isHeatmap {
		if change.share > heatStrayShare {
			return fmt.Sprintf("the heatmap: %d pixels changed", change.strays)
		}
		return ""
	}
	switch {
	case change.cluster > clusterAllowed || change.share > strayShare:
		return fmt.Sprintf("%s: %d pixels changed", paneNames[pane], change.strays)
	case change.drift > driftAllowed:
		return fmt.Sprintf("%s: the mean brightness changed by %.1f levels", paneNames[pane], change.drift)
	}
	return ""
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
	if g.Error != nil && golden.Error != nil {
		now, was := g.Error, golden.Error
		noise := noiseShare * math.Sqrt(golden.Area)
		check("the mean error", now.Mean, was.Mean, meanErrorShare*was.Mean+noise)
		check("the largest error", now.Max, was.Max, maxErrorShare*was.Max+noise)
	}
	if g.Vertices != golden.Vertices {
		reasons = append(reasons, side+": the N64's vertices changed")
	}
	return reasons
}
