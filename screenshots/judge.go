package screenshots

import (
	"fmt"
	"image"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/canvas"
)

// sideNames name the first two panes of a snapshot. The other panes are heatmaps.
var sideNames = [2]string{"A", "B"}

// differences says, a line each, why a snapshot does not pass for its golden.
func (s *snapshot) differences(golden *snapshot) (reasons []string) {
	now, was := s.picture.Rect, golden.picture.Rect
	if now != was {
		return []string{fmt.Sprintf("the picture is %v, and was %v", now.Max, was.Max)}
	}
	for pane := range s.Panes {
		if reason := s.judgePane(golden, pane); reason != "" {
			reasons = append(reasons, reason)
		}
	}
	for side, was := range golden.sides() {
		allowed := was.tolerances(s.standard(golden), s.tolerance)
		for _, reason := range s.sides()[side].differences(was, allowed, s.view) {
			reasons = append(reasons, sideNames[side]+": "+reason)
		}
	}
	return reasons
}

func (s *snapshot) paneArea(pane int) image.Rectangle {
	return canvas.Cell(s.picture.Rect, s.Panes, 1, pane)
}

// judgePane returns why a pane fails, or "".
func (s *snapshot) judgePane(golden *snapshot, pane int) string {
	area := s.paneArea(pane)
	allowed := s.pixelTolerances(golden, pane)
	strays := findStrays(s.picture, golden.picture, area, allowed.reach, allowed.levels)
	tooMany := float64(len(strays)) > allowed.strayShare*float64(area.Dx()*area.Dy())
	if isHeatmap := pane >= len(sideNames); isHeatmap {
		if tooMany {
			return fmt.Sprintf("the heatmap: %d pixels changed", len(strays))
		}
		return ""
	}

	name := sideNames[pane]
	if tooMany && golden.sides()[pane].RDP {
		return fmt.Sprintf("%s: %d of the RDP's pixels changed", name, len(strays))
	}
	cluster := largestCluster(findStrays(s.picture, golden.picture, area, allowed.reach, allowed.clusterLevels))
	if tooMany || float64(len(cluster)) > allowed.cluster {
		reason := fmt.Sprintf("%s: %d pixels changed", name, len(strays))
		if len(cluster) > 0 {
			reason += fmt.Sprintf(", most of all near %v", centreOf(cluster).Sub(area.Min))
		}
		return reason
	}

	if shift := regionShift(s.picture, golden.picture, area); math.Abs(shift.levels) > allowed.regionColour {
		return fmt.Sprintf("%s: %v near %v", name, shift, shift.at.Sub(area.Min))
	}
	if shift := paneShift(s.picture, golden.picture, area); math.Abs(shift.levels) > allowed.paneColour {
		return fmt.Sprintf("%s: %v over the whole picture", name, shift)
	}
	return ""
}

func (g *geometry) differences(golden *geometry, allowed geometryTolerances, view geom.View) (reasons []string) {
	check := func(what string, now, was, allowed float64) {
		if !(math.Abs(now-was) <= allowed) {
			reasons = append(reasons, fmt.Sprintf("%s is %.6g, and was %.6g", what, now, was))
		}
	}
	checkCount := func(what string, now, was int) {
		check(what, float64(now), float64(was), allowed.counts*float64(was))
	}

	checkCount("the triangle count", g.Triangles, golden.Triangles)
	checkCount("the crack count", g.Cracks, golden.Cracks)
	check("the area", g.Area, golden.Area, allowed.area*golden.Area)
	check("the share that faces its normals' way", g.Facing, golden.Facing, allowed.area)
	if g.Error != nil && golden.Error != nil {
		const float32Noise = 1e-6 // of the model's size
		now, was := g.Error, golden.Error
		noise := float32Noise * math.Sqrt(golden.Area)
		check("the mean error", now.Mean, was.Mean, allowed.meanError*was.Mean+noise)
		check("the largest error", now.Max, was.Max, allowed.maxError*was.Max+noise)
	}
	if g.Vertices != golden.Vertices {
		reasons = append(reasons, "the N64's vertices changed")
	}
	if golden.Signature != nil && g.Signature != nil {
		if moved, at := g.Signature.change(golden.Signature); !(moved <= allowed.shape) {
			reasons = append(reasons, "the surface changed near "+describePlace(at, view))
		}
	}
	return reasons
}

func describePlace(p r3.Vec, view geom.View) string {
	place := fmt.Sprintf("(%.4g, %.4g, %.4g)", p.X, p.Y, p.Z)
	if view.PixelsPerUnit(p) == 0 {
		return place + ", out of the picture"
	}
	x, y, _ := view.Project(p)
	return fmt.Sprintf("%s, at or behind pixel %v", place, image.Pt(int(x), int(y)))
}
