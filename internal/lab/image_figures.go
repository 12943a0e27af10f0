package lab

import (
	"math"

	"tesslab/compare"
)

// ImageFigures is how two pictures differ.
type ImageFigures struct {
	FLIPMean float64  `json:"flip_mean"`
	FLIPMax  float64  `json:"flip_max"`
	PSNR     *float64 `json:"psnr"` // null for equal pictures
}

// CompareImages measures a pair. If the heatmap is its FLIP at that ppd, that is not worked out again.
func CompareImages(pair *compare.Pair, ppd float64, heatmap Heatmap) ImageFigures {
	field := heatmap.Field
	if !heatmap.IsFLIP() {
		field = pair.FLIP(ppd)
	}
	flip := field.Stats()
	figures := ImageFigures{FLIPMean: flip.Mean, FLIPMax: flip.Max}
	if psnr := pair.PSNR(); !math.IsInf(psnr, 0) {
		figures.PSNR = &psnr
	}
	return figures
}
