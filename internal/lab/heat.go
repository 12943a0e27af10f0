package lab

import (
	"fmt"
	"image"
	"math"

	"tesslab/compare"
	"tesslab/internal/canvas"
	"tesslab/internal/ui/figure"
)

// Heat is a painted heatmap.
type Heat struct {
	figure.Pane
	Field *compare.Field
	Limit float64
	shape *image.RGBA
}

// PaintHeat paints a field up to limit, or if that is 0, over a range that suits it.
func PaintHeat(label string, f *compare.Field, limit float64, shape *image.RGBA) Heat {
	if limit == 0 {
		limit = f.Range()
	}
	pane := figure.Pane{
		Image:  f.Paint(limit, shape, canvas.Background),
		Label:  label,
		Legend: figure.HeatLegend(f, limit),
	}
	return Heat{Pane: pane, Field: f, Limit: limit, shape: shape}
}

// isSilhouette is true of the one heatmap that has no scale.
func (h *Heat) isSilhouette() bool { return h.Legend.Histogram == nil }

// Repaint puts the heatmap on another scale.
func (h *Heat) Repaint(limit float64) {
	if limit != h.Limit && !h.isSilhouette() {
		*h = PaintHeat(h.Label, h.Field, limit, h.shape)
	}
}

// Summarise adds the field's figures to the pane.
func (h *Heat) Summarise() compare.Stats {
	stats := h.Field.Stats()
	summary := fmt.Sprintf("mean %s · 99%% within %s · max %s",
		figure.Number(stats.Mean), figure.Number(stats.P99), figure.Number(stats.Max))
	if h.isSilhouette() {
		oneSided := int(math.Round(stats.Mean * float64(stats.Pixels)))
		summary = fmt.Sprintf("%s of %s pixels are covered by one side only",
			figure.Count(oneSided), figure.Count(stats.Pixels))
	}
	h.Figures = append(h.Figures, summary)
	return stats
}

// ImageFigures is how two pictures differ.
type ImageFigures struct {
	FLIPMean float64  `json:"flip_mean"`
	FLIPMax  float64  `json:"flip_max"`
	PSNR     *float64 `json:"psnr"` // null for equal pictures
}

// CompareImages measures a pair. If heat is its FLIP at that ppd, that is not worked out again.
func CompareImages(pair *compare.Pair, ppd float64, heat *Heat) ImageFigures {
	field := heat.Field
	if heat.Label != flipHeat.label {
		field = pair.FLIP(ppd)
	}
	flip := field.Stats()
	figures := ImageFigures{FLIPMean: flip.Mean, FLIPMax: flip.Max}
	if psnr := pair.PSNR(); !math.IsInf(psnr, 0) {
		figures.PSNR = &psnr
	}
	return figures
}

// Beside says what a heatmap's own figures do not.
func (f ImageFigures) Beside(heat *Heat) string {
	if f.PSNR == nil {
		return "the pictures are equal"
	}
	psnr := fmt.Sprintf("PSNR %.1f dB", *f.PSNR)
	if heat.Label == flipHeat.label {
		return psnr
	}
	return "mean FLIP " + figure.Number(f.FLIPMean) + separator + psnr
}
