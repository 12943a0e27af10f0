package talk

import (
	"maps"
	"slices"

	"tesslab/internal/base/format"
	"tesslab/internal/lab"
	"tesslab/internal/ui/worker"
)

// keyFigure is the large number that a slide shows with a picture, such as its triangle count.
type keyFigure struct {
	amount, unit string
	detail       string
	alarming     bool
}

// figureKind is one value of a chapter's key "figure": how to get the large number from a pane.
type figureKind struct {
	of       func(worker.Pane) keyFigure
	measured bool // it needs the pane's Measures
	onRSP    bool // only n64 methods have it
}

var figureKinds = map[string]figureKind{
	"triangles": {of: trianglesOf},
	"faces":     {of: facesOf},
	"points":    {of: pointsOf},
	"bytes":     {of: bytesOf},
	"lines":     {of: linesOf},
	"cycles":    {of: cyclesOf, onRSP: true},
	"overflows": {of: overflowsOf, onRSP: true},
	"cracks":    {of: cracksOf, measured: true},
	"error":     {of: errorOf, measured: true},
}

func figureNames() []string { return slices.Sorted(maps.Keys(figureKinds)) }

// counted returns a count of things. The noun is singular, and gets an "s" where needed.
func counted(count int, noun string) keyFigure {
	if count != 1 {
		noun += "s"
	}
	return keyFigure{amount: format.Count(count), unit: noun}
}

func trianglesOf(pane worker.Pane) keyFigure {
	h := counted(pane.Result.Triangles, "triangle")
	if m := pane.Measures; m != nil && m.Error != nil && m.Against == lab.OwnPatches {
		h.detail = format.Number(m.Error.MaxPx) + " px of error"
	}
	return h
}

// facesOf counts the patches, polygons or triangles that the method starts from.
func facesOf(pane worker.Pane) keyFigure {
	model := pane.Result.Scene.Model
	switch patches := max(pane.Result.Patches, len(model.Patches)); {
	case patches == 1:
		return counted(patches, "patch")
	case patches > 0:
		return keyFigure{amount: format.Count(patches), unit: "patches"}
	case model.Polygons != nil:
		return counted(len(model.Polygons), "polygon")
	}
	return counted(model.Mesh.Triangles(), "triangle")
}

func pointsOf(pane worker.Pane) keyFigure {
	return counted(len(pane.Result.Scene.Model.Points()), "point")
}

func bytesOf(pane worker.Pane) keyFigure {
	return keyFigure{amount: format.Bytes(pane.Result.Bytes), unit: "stored"}
}

func linesOf(pane worker.Pane) keyFigure {
	lines := pane.Result.Settings.View.Height
	if rdp := pane.Result.RDP; rdp != nil {
		lines = rdp.Image.Rect.Dy()
	}
	return keyFigure{amount: format.Count(lines), unit: "lines of pixels"}
}

func cyclesOf(pane worker.Pane) keyFigure {
	result := pane.Result.N64
	patches := uint64(result.Patches)
	h := keyFigure{
		amount: format.Count(result.Cycles / patches),
		unit:   "cycles to cut a patch",
		detail: "up to " + format.Count(result.CycleRange.Most/patches) + " in a busy game",
	}
	if result.Drawn {
		h.unit = "cycles to cut and draw"
		h.detail = "per patch; " + h.detail
	}
	return h
}

func overflowsOf(pane worker.Pane) keyFigure {
	result := pane.Result.N64
	return keyFigure{
		amount:   format.Count(result.Saturated),
		unit:     "patches overflow",
		detail:   "at a scale of " + format.Number(result.Placement.Scale),
		alarming: result.Saturated > 0,
	}
}

func cracksOf(pane worker.Pane) keyFigure {
	h := counted(len(pane.Measures.Cracks), "crack")
	h.alarming = pane.Measures.Cracks != nil
	return h
}

func errorOf(pane worker.Pane) keyFigure {
	m := pane.Measures
	if m.Error == nil {
		return keyFigure{detail: "a height map leaves no surface to measure against"}
	}
	h := keyFigure{amount: format.Number(m.Error.MaxPx), unit: "px of error"}
	if m.Against == lab.OwnLimit {
		h.detail = "from its own limit surface"
	}
	return h
}
