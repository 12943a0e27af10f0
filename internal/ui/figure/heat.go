package figure

import (
	"context"
	"fmt"
	"image/color"
	"math"

	"tesslab/compare"
	"tesslab/internal/base/format"
	"tesslab/internal/canvas"
	"tesslab/internal/lab"
)

// Heat is a painted heatmap.
type Heat struct {
	Pane
	Heatmap lab.Heatmap
	Limit   float64
}

// Heats paints lab.Heatmaps, all on one scale. See PaintHeat for limit.
func Heats(ctx context.Context, kind string, a, b *lab.Result, limit float64) (heats []Heat, err error) {
	heatmaps, err := lab.Heatmaps(ctx, kind, a, b)
	if limit == 0 {
		for _, heatmap := range heatmaps {
			limit = max(limit, heatmap.Field.Range())
		}
	}
	for _, heatmap := range heatmaps {
		heats = append(heats, PaintHeat(heatmap, limit))
	}
	return heats, err
}

// PaintHeat paints a heatmap up to limit, or if that is 0, over a range that suits it. A silhouette has no scale.
func PaintHeat(heatmap lab.Heatmap, limit float64) Heat {
	switch {
	case heatmap.IsSilhouette:
		limit = 1
	case limit == 0:
		limit = heatmap.Field.Range()
	}
	pane := Pane{
		Image:  heatmap.Field.Paint(limit, heatmap.Backdrop, canvas.Background),
		Label:  heatmap.Label,
		Legend: HeatLegend(heatmap.Field, limit),
	}
	if heatmap.IsSilhouette {
		pane.Legend = &Legend{
			Ticks:  []string{"only B", "both", "only A"},
			Colour: func(t float64) color.RGBA { return compare.Colour(math.Round(2*t)/2, true) },
		}
	}
	return Heat{Pane: pane, Heatmap: heatmap, Limit: limit}
}

// Repaint puts the heatmap on another scale.
func (h *Heat) Repaint(limit float64) {
	if limit != h.Limit {
		*h = PaintHeat(h.Heatmap, limit)
	}
}

// Summarise adds the field's figures to the pane.
func (h *Heat) Summarise() compare.Stats {
	stats := h.Heatmap.Field.Stats()
	summary := fmt.Sprintf("mean %s · 99%% within %s · max %s",
		format.Number(stats.Mean), format.Number(stats.P99), format.Number(stats.Max))
	if h.Heatmap.IsSilhouette {
		oneSided := int(math.Round(stats.Mean * float64(stats.Pixels)))
		summary = fmt.Sprintf("%s of %s pixels are covered by one side only",
			format.Count(oneSided), format.Count(stats.Pixels))
	}
	h.Figures = append(h.Figures, summary)
	return stats
}

// AddImageFigures adds the PSNR to the caption, and the mean FLIP unless the heatmap shows FLIP already.
func (h *Heat) AddImageFigures(f lab.ImageFigures) {
	text := "the pictures are equal"
	if f.PSNR != nil {
		text = fmt.Sprintf("PSNR %.1f dB", *f.PSNR)
	}
	if f.PSNR != nil && !h.Heatmap.IsFLIP() {
		text = "mean FLIP " + format.Number(f.FLIPMean) + separator + text
	}
	h.Figures = append(h.Figures, text)
}
