package lab

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"

	"tesslab/compare"
	"tesslab/internal/figure"
	"tesslab/internal/figure/canvas"
)

// HeatKinds names the heatmaps. The first is the default.
var HeatKinds = []string{"flip", "abs", "depth", "normal", "silhouette", "error"}

// ParseHeat reads one of HeatKinds, or "" for the default.
func ParseHeat(name string) (string, error) {
	i, err := choose("heatmap", cmp.Or(name, HeatKinds[0]), HeatKinds)
	return HeatKinds[i], err
}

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
	return Heat{figure.Pane{Image: f.Paint(limit, shape, canvas.Background), Label: label, Legend: figure.HeatLegend(f, limit)}, f, limit, shape}
}

// Repaint puts the heatmap on another scale.
func (h *Heat) Repaint(limit float64) {
	if limit != h.Limit && h.Legend.Histogram != nil { // a silhouette has no scale
		*h = PaintHeat(h.Label, h.Field, limit, h.shape)
	}
}

// Summarise adds the field's figures to the pane.
func (h *Heat) Summarise() compare.Stats {
	s := h.Field.Stats()
	if h.Legend.Histogram == nil { // a silhouette
		h.Figures = append(h.Figures, fmt.Sprintf("%s of %s pixels are covered by one side only", figure.Count(int(math.Round(s.Mean*float64(s.Pixels)))), figure.Count(s.Pixels)))
		return s
	}
	h.Figures = append(h.Figures, fmt.Sprintf("mean %s · 99%% within %s · max %s", figure.Number(s.Mean), figure.Number(s.P99), figure.Number(s.Max)))
	return s
}

// ImageHeat is the heatmap "flip" or "abs" of any two pictures.
func ImageHeat(kind string, pair *compare.Pair, ppd, limit float64, shape *image.RGBA) Heat {
	if kind == "abs" {
		return PaintHeat("Difference, in 8-bit levels", pair.Abs(), limit, shape)
	}
	return PaintHeat("Perceived difference (FLIP, 0 to 1)", pair.FLIP(ppd), limit, shape)
}

// Heats returns one heatmap, or for "error" one for each side, on one scale. See PaintHeat for limit.
func Heats(kind string, a, b *Result, limit float64) ([]Heat, error) {
	pictures := [2]*image.RGBA{a.Image, b.Image}
	if kind == "flip" || kind == "abs" {
		pair, err := compare.NewPair(b.Image, a.Image)
		if err != nil {
			return nil, err
		}
		return []Heat{ImageHeat(kind, pair, compare.DefaultPPD, limit, pictures[1])}, nil
	}
	var seen [2]Seen
	for i, r := range []*Result{a, b} {
		var err error
		if seen[i], err = r.Seen(); err != nil {
			return nil, err
		}
	}
	p, q := seen[0].Visible, seen[1].Visible
	switch kind {
	case "depth":
		return []Heat{PaintHeat("Depth: A nearer than B, in model units", compare.Depth(p, q), limit, pictures[1])}, nil
	case "normal":
		return []Heat{PaintHeat("Angle between normals, in degrees", compare.Normal(p, q), limit, pictures[1])}, nil
	case "silhouette":
		heat := PaintHeat("Silhouette", compare.Silhouette(p, q), 1, pictures[1])
		heat.Legend.Ticks, heat.Legend.Histogram = []string{"only B", "both", "only A"}, nil
		heat.Legend.Colour = func(t float64) color.RGBA { return compare.Colour(math.Round(2*t)/2, true) }
		return []Heat{heat}, nil
	}
	fields := [2]*compare.Field{seen[0].Distances(), seen[1].Distances()}
	shared, from := cmp.Or(limit, max(fields[0].Range(), fields[1].Range())), "the true"
	if seen[0].Limit {
		from = "its limit"
	}
	label := "Distance of %c from " + from + " surface, model units"
	return []Heat{PaintHeat(fmt.Sprintf(label, 'A'), fields[0], shared, pictures[0]), PaintHeat(fmt.Sprintf(label, 'B'), fields[1], shared, pictures[1])}, nil
}

// ImageFigures is how two pictures differ.
type ImageFigures struct {
	FLIPMean float64  `json:"flip_mean"`
	FLIPMax  float64  `json:"flip_max"`
	PSNR     *float64 `json:"psnr"` // null for equal pictures
}

// CompareImages measures a pair.
func CompareImages(pair *compare.Pair, ppd float64) ImageFigures {
	flip := pair.FLIP(ppd).Stats()
	figures := ImageFigures{FLIPMean: flip.Mean, FLIPMax: flip.Max}
	if psnr := pair.PSNR(); !math.IsInf(psnr, 0) {
		figures.PSNR = &psnr
	}
	return figures
}

func (f ImageFigures) String() string {
	if f.PSNR == nil {
		return "the pictures are equal"
	}
	return fmt.Sprintf("mean FLIP %s · PSNR %.1f dB", figure.Number(f.FLIPMean), *f.PSNR)
}
