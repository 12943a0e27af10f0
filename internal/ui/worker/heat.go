package worker

import (
	"cmp"
	"image"
	"math"

	"tesslab/compare"
	"tesslab/gpu"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
	"tesslab/internal/ui/figure"
)

func (w *Work) drawExactHeat(p *Pictures) error {
	if p.Heat == "" {
		return nil
	}
	a, b := p.Panes[0].Result, p.Panes[1].Result
	if p.Heat == "error" {
		w.aside("indexing the true surface", 0, func() {
			a.Yardstick.Index()
			b.Yardstick.Index()
		})
	}
	if err := w.paintHeats(p, a, b, p.HeatLimit); err != nil {
		return err
	}
	w.heatLimits[p.Heat] = p.Heats[0].Limit
	return nil
}

func (w *Work) paintHeats(p *Pictures, a, b *lab.Result, limit float64) error {
	heats, err := lab.Heats(p.Heat, a, b, limit)
	p.Heats = nil
	for _, heat := range heats {
		layer, err := w.hold(w.context.UploadLayer(heat.Image))
		if err != nil {
			return err
		}
		p.Heats = append(p.Heats, Heat{Heat: heat, Layer: layer})
	}
	return err
}

// drawRoughHeat holds the last exact scale, as one that jumps about cannot be read.
func (w *Work) drawRoughHeat(p *Pictures, plain []*gpu.Layer) error {
	limit := cmp.Or(p.HeatLimit, w.heatLimits[p.Heat])
	if ofPictures := lab.PictureHeatOf(p.Heat); ofPictures != nil {
		return w.drawHeatOnGPU(p, plain, ofPictures, limit)
	}
	a, b := p.Panes[0].Result, p.Panes[len(p.Panes)-1].Result
	mustIndex := p.Heat == "error" && !(a.Yardstick.IsIndexed() && b.Yardstick.IsIndexed())
	if p.Heat == "" || w.known.isHeavy || mustIndex {
		return nil
	}

	// The heats of geometry are exact, but small.
	roughPixels := 20_000.0
	if p.EveryFrame {
		roughPixels = 300_000 // an audience looks at them while they move
	}
	small := p.Request
	shrink := int(math.Ceil(math.Sqrt(float64(p.Size.X*p.Size.Y) / roughPixels)))
	small.Size = image.Pt(max(p.Size.X/shrink, 1), max(p.Size.Y/shrink, 1))
	look := p.look()
	look.LOD = cmp.Or(look.LOD, new(look.View))
	look.View = small.View()
	look.Draft = true
	smallA, errA := w.lab.Run(p.Scene, a.Method, look)
	smallB, errB := w.lab.Run(p.Scene, b.Method, look)
	if err := cmp.Or(errA, errB); err != nil {
		return err
	}
	return w.paintHeats(p, smallA, smallB, limit)
}

func (w *Work) drawHeatOnGPU(p *Pictures, plain []*gpu.Layer, kind *lab.PictureHeat, limit float64) (err error) {
	if w.heatRow == nil {
		const steps = 256
		row := image.NewRGBA(image.Rect(0, 0, steps+1, 1))
		for x := range steps + 1 {
			row.SetRGBA(x, 0, compare.Colour(float64(x)/steps, false))
		}
		w.heatRow, err = w.context.UploadLayer(row)
		if err != nil {
			return err
		}
	}

	rough := gpu.RoughHeat{
		Abs:        kind == lab.AbsHeat,
		Limit:      cmp.Or(limit, 1),
		Colours:    w.heatRow,
		Background: canvas.Background,
	}
	layer, err := w.hold(w.context.DrawHeat(plain[0], plain[1], rough))
	pane := figure.Pane{Label: kind.Label(), Legend: figure.HeatLegend(new(compare.Field), rough.Limit)}
	if !rough.Abs {
		pane.Figures = []string{"a sketch, until the view rests"}
	}
	p.Heats = []Heat{{Heat: lab.Heat{Pane: pane, Limit: rough.Limit}, Layer: layer}}
	return err
}
