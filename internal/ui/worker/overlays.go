package worker

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

// Sizes in units of layout.
const (
	netLineWidth      = 1.3
	pickLineWidth     = 1.3
	crackLineWidth    = 2.2
	controlPointWidth = 5
	cornerEmphasis    = 1.6
)

// patchSide is the control points along a patch.
const patchSide = 4

// These limits keep a huge control net from hiding the model and lowering the frame rate.
const (
	maxNetPoints    = 200_000
	maxMarkedPoints = 2000
	maxLargePoints  = 64
)

// overlay draws a pane with its control net, picked primitive and cracks. It skips a pane that is already drawn and
// has none of these.
func (j *Job) overlay(p *Pictures, pane *Pane) (err error) {
	var lines []gpu.Lines
	if p.ControlNet && HasNet(p.Scene.Model) {
		lines = j.net.lines(p.Scene.Model, p.LineScale)
	}
	if pane.Picked != nil {
		picked := gpu.Lines{Segments: pane.Picked.Edges, Colour: canvas.Good, Width: pickLineWidth * p.LineScale}
		lines = append(lines, picked)
	}
	if p.Cracks && pane.Measures != nil {
		lines = append(lines, lab.CrackLines(pane.Measures.Cracks, crackLineWidth*p.LineScale))
	}
	if lines == nil && pane.Layer != nil {
		return nil
	}

	overlaid := *pane.Result
	overlaid.Settings.Lines = lines
	pane.Layer, err = j.hold(overlaid.DrawLayer(j.ctx))
	overlaid.Image = pane.Result.Image
	pane.Result.Picture = overlaid.Picture
	return err
}

// HasNet reports whether a model is small enough for its net to be drawn.
func HasNet(model *scenes.Model) bool {
	const pointsPerPatch = len(geom.Patch{})
	if model.Mesh != nil {
		return len(model.Mesh.Indices) <= maxNetPoints
	}
	return len(model.Patches)*pointsPerPatch <= maxNetPoints
}

// controlNet caches the lines and points of the latest model's control net.
type controlNet struct {
	of            *scenes.Model
	links, points []geom.Segment
	corners       []geom.Segment // The patches' corners, the only control points that lie on the surface.
}

// lines returns the net as overlays. A point is a line of no length, so it too is faint where it is hidden.
func (n *controlNet) lines(model *scenes.Model, scale float64) []gpu.Lines {
	if n.of != model {
		*n = controlNet{of: model, links: linksOf(model), points: pointsOf(model)}
		if n.points != nil {
			n.corners = cornersOf(model)
		}
	}
	pointWidth := controlPointWidth * scale
	if len(n.points) <= maxLargePoints {
		pointWidth *= 2
	}
	return []gpu.Lines{
		{Segments: n.links, Colour: canvas.SideB, Width: netLineWidth * scale},
		{Segments: n.points, Colour: canvas.SideB, Width: pointWidth},
		{Segments: n.corners, Colour: canvas.SideA, Width: cornerEmphasis * pointWidth},
	}
}

func cornersOf(model *scenes.Model) (marks []geom.Segment) {
	for _, patch := range model.Patches {
		for _, corner := range []int{0, patchSide - 1, len(patch) - patchSide, len(patch) - 1} {
			marks = append(marks, geom.Segment{patch[corner], patch[corner]})
		}
	}
	return marks
}

func pointsOf(model *scenes.Model) (marks []geom.Segment) {
	marked := map[r3.Vec]bool{}
	for _, point := range model.Points() {
		if !marked[point] {
			marked[point] = true
			marks = append(marks, geom.Segment{point, point})
		}
		if len(marks) > maxMarkedPoints {
			return nil
		}
	}
	return marks
}

func linksOf(model *scenes.Model) (net []geom.Segment) {
	addFace := func(face []uint32) {
		for i, vertex := range face {
			next := face[(i+1)%len(face)]
			net = append(net, geom.Segment{model.Mesh.Positions[vertex], model.Mesh.Positions[next]})
		}
	}
	for _, polygon := range model.Polygons {
		addFace(polygon)
	}
	if model.Mesh != nil && model.Polygons == nil {
		for triangle := range slices.Chunk(model.Mesh.Indices, 3) {
			addFace(triangle)
		}
	}

	for _, patch := range model.Patches {
		for link := range patchSide * (patchSide - 1) {
			inRow := link + link/(patchSide-1) // skips each row's last point
			alongRow := geom.Segment{patch[inRow], patch[inRow+1]}
			alongColumn := geom.Segment{patch[link], patch[link+patchSide]}
			net = append(net, alongRow, alongColumn)
		}
	}
	return net
}
