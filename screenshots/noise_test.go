package screenshots

import "math"

// noise is the most that any case has changed by, in the terms of the tolerances.
type noise struct {
	cluster                          int
	strayShare, heatStrayShare       float64
	paneColour, regionColour         float64
	counts, area, shape, shapeByArea float64
}

func (n *noise) include(now, golden *snapshot) {
	for pane := range now.Panes {
		area, allowed := now.paneArea(pane), now.pixelTolerances(golden, pane)
		strays := findStrays(now.picture, golden.picture, area, allowed.reach, allowed.levels)
		share := float64(len(strays)) / float64(area.Dx()*area.Dy())
		if pane >= len(sideNames) {
			n.heatStrayShare = max(n.heatStrayShare, share)
			continue
		}
		touching := largestCluster(findStrays(now.picture, golden.picture, area, allowed.reach, allowed.clusterLevels))
		n.cluster = max(n.cluster, len(touching))
		n.strayShare = max(n.strayShare, share)
		n.paneColour = max(n.paneColour, math.Abs(paneShift(now.picture, golden.picture, area).levels))
		n.regionColour = max(n.regionColour, math.Abs(regionShift(now.picture, golden.picture, area).levels))
	}

	for side, was := range golden.sides() {
		g := now.sides()[side]
		n.counts = max(n.counts, math.Abs(float64(g.Triangles)/float64(was.Triangles)-1))
		n.area = max(n.area, math.Abs(g.Area/was.Area-1))
		moved, _ := g.Signature.change(was.Signature)
		if was.Signature.ByArea {
			n.shapeByArea = max(n.shapeByArea, moved)
		} else {
			n.shape = max(n.shape, moved)
		}
	}
}
