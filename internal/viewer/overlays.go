package viewer

import (
	"image"

	"tesslab/geom"
	"tesslab/gpu"
	"tesslab/internal/figure/canvas"
	"tesslab/internal/lab"
	"tesslab/scenes"
)

// Sizes in units of layout.
const (
	netLineWidth       = 1.3
	crackLineWidth     = 2.2
	controlPointRadius = 2.5
)

// These keep a huge model's net from burying it, and the frame rate.
const (
	maxNetPoints    = 200_000
	maxMarkedPoints = 2000
	maxLargePoints  = 64
)

func (a *app) overlayLines(pane int) (lines []gpu.Lines) {
	if a.ControlNet {
		lines = append(lines, gpu.Lines{
			Segments: controlNet(a.scene.Model),
			Colour:   canvas.SideB,
			Width:    netLineWidth * float64(a.scale),
		})
	}
	if measures := a.pictures.measuresOf(pane); a.Cracks && measures != nil {
		lines = append(lines, lab.CrackLines(measures.Cracks, crackLineWidth*float64(a.scale)))
	}
	return lines
}

func controlNet(model *scenes.Model) (net []geom.Segment) {
	if mesh := model.Mesh; mesh != nil {
		for triangle := range min(mesh.Triangles(), maxNetPoints/3) {
			corners := mesh.Corners(triangle)
			for i := range corners {
				net = append(net, geom.Segment{corners[i], corners[(i+1)%len(corners)]})
			}
		}
	}

	const side = 4 // control points along a patch
	patches := model.Patches[:min(len(model.Patches), maxNetPoints/(side*side))]
	for _, patch := range patches {
		for link := range side * (side - 1) {
			inRow := link + link/(side-1) // skips each row's last point
			alongRow := geom.Segment{patch[inRow], patch[inRow+1]}
			alongColumn := geom.Segment{patch[link], patch[link+side]}
			net = append(net, alongRow, alongColumn)
		}
	}
	return net
}

func (a *app) drawControlPoints(area image.Rectangle) {
	if !a.ControlNet || len(a.scene.Model.Patches) > maxMarkedPoints {
		return
	}
	points := a.scene.Model.Points()
	radius := a.scale.Px(controlPointRadius)
	if len(points) <= maxLargePoints {
		radius *= 2
	}

	viewport := a.viewport(area)
	clipped := a.frame.Clip(area)
	for _, point := range points[:min(len(points), maxMarkedPoints)] {
		if at, visible := viewport.Project(point); visible {
			clipped.Disc(at, radius, canvas.SideB)
		}
	}
}
