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

func (j *Job) drawExactHeat(p *Pictures) error {
	if p.Heat == "" {
		return nil
	}
	a, b := p.Panes[0].Result, p.Panes[1].Result
	if p.Heat == "error" {
		err := j.inBackground("indexing the true surface", 0, func() {
			a.ErrorReference.Index()
			b.ErrorReference.Index()
		})
		if err != nil {
			return err
		}
	}
	if err := j.paintHeats(p, a, b, p.HeatLimit); err != nil {
		return err
	}
	j.heatLimits[p.Heat] = p.Heats[0].Limit
	return nil
}

func (j *Job) paintHeats(p *Pictures, a, b *lab.Result, limit float64) error {
	heats, err := figure.Heats(j.ctx, p.Heat, a, b, limit)
	p.Heats = nil
	for _, heat := range heats {
		layer, err := j.hold(j.gl.UploadLayer(heat.Image))
		if err != nil {
			return err
		}
		p.Heats = append(p.Heats, Heat{Heat: heat, Layer: layer})
	}
	return err
}

// drawRoughHeat draws a quick heatmap for a moving view. It keeps the scale of the last exact heatmap, because a
// scale that jumps about cannot be read.
func (j *Job) drawRoughHeat(p *Pictures, plain []*gpu.Layer) error {
	limit := cmp.Or(p.HeatLimit, j.heatLimits[p.Heat])
	if ofPictures := lab.PictureHeatOf(p.Heat); ofPictures != nil {
		return j.drawHeatOnGPU(p, plain, ofPictures, limit)
	}
	a, b := p.Panes[0].Result, p.Panes[len(p.Panes)-1].Result
	mustIndex := p.Heat == "error" && !(a.ErrorReference.IsIndexed() && b.ErrorReference.IsIndexed())
	if p.Heat == "" || j.stats.isHeavy || mustIndex {
		return nil
	}

	// Heatmaps that need geometry are computed exactly, but at a low resolution.
	roughPixels := 20_000.0
	if p.EveryFrame {
		roughPixels = 300_000 // An audience watches these while they move.
	}
	small := p.Request
	shrink := int(math.Ceil(math.Sqrt(float64(p.Size.X*p.Size.Y) / roughPixels)))
	small.Size = image.Pt(max(p.Size.X/shrink, 1), max(p.Size.Y/shrink, 1))
	settings := p.viewSettings()
	settings.LOD = cmp.Or(settings.LOD, new(settings.View))
	settings.View = small.View()
	settings.Draft = true
	smallA, errA := j.lab.Run(j.ctx, p.Scene, a.Method, settings)
	smallB, errB := j.lab.Run(j.ctx, p.Scene, b.Method, settings)
	if err := cmp.Or(errA, errB); err != nil {
		return err
	}
	return j.paintHeats(p, smallA, smallB, limit)
}

func (j *Job) drawHeatOnGPU(p *Pictures, plain []*gpu.Layer, kind *lab.PictureHeat, limit float64) (err error) {
	if j.heatRow == nil {
		const steps = 256
		row := image.NewRGBA(image.Rect(0, 0, steps+1, 1))
		for x := range steps + 1 {
			row.SetRGBA(x, 0, compare.Colour(float64(x)/steps, false))
		}
		j.heatRow, err = j.gl.UploadLayer(row)
		if err != nil {
			return err
		}
	}

	rough := gpu.RoughHeat{
		Abs:        kind == lab.AbsHeat,
		Limit:      cmp.Or(limit, 1),
		Colours:    j.heatRow,
		Background: canvas.Background,
	}
	layer, err := j.hold(j.gl.DrawHeat(plain[0], plain[1], rough))
	pane := figure.Pane{Label: kind.Label(), Legend: figure.HeatLegend(new(compare.Field), rough.Limit)}
	if !rough.Abs {
		pane.Figures = []string{"a sketch, until the view rests"}
	}
	p.Heats = []Heat{{Heat: figure.Heat{Pane: pane, Limit: rough.Limit}, Layer: layer}}
	return err
}
