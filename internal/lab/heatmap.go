package lab

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"slices"

	"tesslab/compare"
	"tesslab/geom"
)

// Heatmap is how two results differ at each pixel, or how far one is from its error reference.
type Heatmap struct {
	Label        string
	Field        *compare.Field
	Backdrop     *image.RGBA // shown dimly where the field is small; may be nil
	IsSilhouette bool        // the field says only which sides cover a pixel
}

// IsFLIP reports whether the field is FLIP's.
func (h *Heatmap) IsFLIP() bool { return h.Label == flipHeat.label }

// heatmapMaker computes the heatmaps of two results that have been drawn.
type heatmapMaker func(ctx context.Context, a, b *Result) ([]Heatmap, error)

// PictureHeat is a heatmap that any two pictures give, with no geometry.
type PictureHeat struct {
	label   string
	measure func(pair *compare.Pair, ppd float64) *compare.Field
}

var (
	flipHeat = &PictureHeat{label: "Perceived difference (FLIP, 0 to 1)", measure: (*compare.Pair).FLIP}
	// AbsHeat is the plain difference, which takes no ppd.
	AbsHeat = &PictureHeat{
		label:   "Difference, in 8-bit levels",
		measure: func(pair *compare.Pair, _ float64) *compare.Field { return pair.Abs() },
	}
)

// heatTable has every heatmap, each with either ofPictures or ofResults. The first is the default.
var heatTable = []struct {
	kind       string
	ofPictures *PictureHeat
	ofResults  heatmapMaker
}{
	{kind: "flip", ofPictures: flipHeat},
	{kind: "abs", ofPictures: AbsHeat},
	{kind: "depth", ofResults: ofGeometry("Depth: A nearer than B, in model units", compare.Depth)},
	{kind: "normal", ofResults: ofGeometry("Angle between normals, in degrees", compare.Normal)},
	{kind: "silhouette", ofResults: silhouetteHeatmap},
	{kind: "error", ofResults: errorHeatmaps},
}

// HeatKinds names the heatmaps in the table's order, and PictureHeatKinds those that need no geometry.
var HeatKinds, PictureHeatKinds = func() (all, ofPictures []string) {
	for _, row := range heatTable {
		all = append(all, row.kind)
		if row.ofPictures != nil {
			ofPictures = append(ofPictures, row.kind)
		}
	}
	return all, ofPictures
}()

// PictureHeatOf returns one of PictureHeatKinds, or nil.
func PictureHeatOf(kind string) *PictureHeat {
	if i := slices.Index(HeatKinds, kind); i >= 0 {
		return heatTable[i].ofPictures
	}
	return nil
}

// ParseHeat reads one of HeatKinds, or "" for the default.
func ParseHeat(name string) (string, error) {
	i, err := choose("heatmap", cmp.Or(name, HeatKinds[0]), HeatKinds)
	return HeatKinds[i], err
}

// Heatmaps returns one heatmap, or for "error" one for each side.
func Heatmaps(ctx context.Context, kind string, a, b *Result) ([]Heatmap, error) {
	i, err := choose("heatmap", kind, HeatKinds)
	if err != nil {
		return nil, err
	}
	row := heatTable[i]
	if row.ofPictures == nil {
		return row.ofResults(ctx, a, b)
	}
	pair, err := compare.NewPair(b.Image, a.Image)
	if err != nil {
		return nil, err
	}
	return []Heatmap{row.ofPictures.Measure(pair, compare.DefaultPPD, b.Image)}, nil
}

// Label says what the heatmap shows.
func (h *PictureHeat) Label() string { return h.label }

// Measure finds how a pair differs.
func (h *PictureHeat) Measure(pair *compare.Pair, ppd float64, backdrop *image.RGBA) Heatmap {
	return Heatmap{Label: h.label, Field: h.measure(pair, ppd), Backdrop: backdrop}
}

// gBufferPixels is the most pixels of a G-buffer that are held at once, at 28 bytes each for each side.
const gBufferPixels = 1 << 22

// fieldOf computes a field from some results' G-buffers, reading at most so many pixels at a time.
func fieldOf(
	ctx context.Context, results []*Result, pixels int, measure func([]GBuffer) *compare.Field,
) (*compare.Field, error) {
	view := results[0].Settings.View
	rows := max(pixels/view.Width, 1)
	whole := &compare.Field{Width: view.Width, Height: view.Height, Values: make([]float32, 0, view.Width*view.Height)}
	for top := 0; top < view.Height; top += rows {
		var gBuffers []GBuffer
		for _, r := range results {
			band, err := r.gBufferRows(ctx, top, min(rows, view.Height-top))
			if err != nil {
				return nil, err
			}
			gBuffers = append(gBuffers, band)
		}
		part := measure(gBuffers)
		whole.Values = append(whole.Values, part.Values...)
		whole.Unit = part.Unit
		whole.Signed = part.Signed
	}
	return whole, nil
}

func ofGeometry(label string, measure func(a, b *geom.Visible) *compare.Field) heatmapMaker {
	return func(ctx context.Context, a, b *Result) ([]Heatmap, error) {
		ofBoth := func(gBuffers []GBuffer) *compare.Field { return measure(gBuffers[0].Visible, gBuffers[1].Visible) }
		field, err := fieldOf(ctx, []*Result{a, b}, gBufferPixels, ofBoth)
		if err != nil {
			return nil, err
		}
		return []Heatmap{{Label: label, Field: field, Backdrop: b.Image}}, nil
	}
}

func silhouetteHeatmap(ctx context.Context, a, b *Result) ([]Heatmap, error) {
	heatmaps, err := ofGeometry("Silhouette", compare.Silhouette)(ctx, a, b)
	if err != nil {
		return nil, err
	}
	heatmaps[0].IsSilhouette = true
	return heatmaps, nil
}

func errorHeatmaps(ctx context.Context, a, b *Result) ([]Heatmap, error) {
	ofA, errA := errorHeatmap(ctx, "A", a)
	ofB, errB := errorHeatmap(ctx, "B", b)
	if err := cmp.Or(errA, errB); err != nil {
		return nil, err
	}
	return []Heatmap{ofA, ofB}, nil
}

func errorHeatmap(ctx context.Context, side string, r *Result) (Heatmap, error) {
	distances := func(sides []GBuffer) *compare.Field { return sides[0].Distances() }
	field, err := fieldOf(ctx, []*Result{r}, gBufferPixels, distances)
	return Heatmap{Label: errorLabel(side, r.ErrorReference.Against), Field: field, Backdrop: r.Image}, err
}

func errorLabel(side string, against Against) string {
	surface := "the true"
	if against == OwnLimit {
		surface = "its limit"
	}
	return fmt.Sprintf("Distance of %s from %s surface, model units", side, surface)
}
