package lab

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"tesslab/compare"
	"tesslab/geom"
)

// heatPainter paints how two drawn results differ. See PaintHeat for limit.
type heatPainter func(a, b *Result, limit float64) ([]Heat, error)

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

// heatTable has every heatmap, each with either ofPictures or paint. The first is the default.
var heatTable = []struct {
	kind       string
	ofPictures *PictureHeat
	paint      heatPainter
}{
	{kind: "flip", ofPictures: flipHeat},
	{kind: "abs", ofPictures: AbsHeat},
	{kind: "depth", paint: ofGeometry("Depth: A nearer than B, in model units", compare.Depth)},
	{kind: "normal", paint: ofGeometry("Angle between normals, in degrees", compare.Normal)},
	{kind: "silhouette", paint: paintSilhouette},
	{kind: "error", paint: paintErrors},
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

// Heats returns one heatmap, or for "error" one for each side, on one scale. See PaintHeat for limit.
func Heats(kind string, a, b *Result, limit float64) ([]Heat, error) {
	i, err := choose("heatmap", kind, HeatKinds)
	if err != nil {
		return nil, err
	}
	row := heatTable[i]
	if row.ofPictures == nil {
		return row.paint(a, b, limit)
	}
	pair, err := compare.NewPair(b.Image, a.Image)
	if err != nil {
		return nil, err
	}
	return []Heat{row.ofPictures.Paint(pair, compare.DefaultPPD, limit, b.Image)}, nil
}

// Label says what the heatmap shows.
func (h *PictureHeat) Label() string { return h.label }

// Paint paints how the pair differs. See PaintHeat for limit and shape.
func (h *PictureHeat) Paint(pair *compare.Pair, ppd, limit float64, shape *image.RGBA) Heat {
	return PaintHeat(h.label, h.measure(pair, ppd), limit, shape)
}

// seenPixels is the most whose geometry is held at once, at 28 bytes each for each side.
const seenPixels = 1 << 22

// fieldOf measures what some results see, a band of at most so many pixels at a time.
func fieldOf(results []*Result, pixels int, measure func([]Seen) *compare.Field) (*compare.Field, error) {
	view := results[0].Look.View
	rows := max(pixels/view.Width, 1)
	whole := &compare.Field{Width: view.Width, Height: view.Height, Values: make([]float32, 0, view.Width*view.Height)}
	for top := 0; top < view.Height; top += rows {
		var seen []Seen
		for _, r := range results {
			band, err := r.seenRows(top, min(rows, view.Height-top))
			if err != nil {
				return nil, err
			}
			seen = append(seen, band)
		}
		part := measure(seen)
		whole.Values = append(whole.Values, part.Values...)
		whole.Unit = part.Unit
		whole.Signed = part.Signed
	}
	return whole, nil
}

func ofGeometry(label string, measure func(a, b *geom.Visible) *compare.Field) heatPainter {
	return func(a, b *Result, limit float64) ([]Heat, error) {
		ofBoth := func(seen []Seen) *compare.Field { return measure(seen[0].Visible, seen[1].Visible) }
		field, err := fieldOf([]*Result{a, b}, seenPixels, ofBoth)
		if err != nil {
			return nil, err
		}
		return []Heat{PaintHeat(label, field, limit, b.Image)}, nil
	}
}

func paintSilhouette(a, b *Result, _ float64) ([]Heat, error) {
	heats, err := ofGeometry("Silhouette", compare.Silhouette)(a, b, 1)
	if err != nil {
		return nil, err
	}
	legend := heats[0].Legend
	legend.Ticks = []string{"only B", "both", "only A"}
	legend.Histogram = nil
	legend.Colour = func(t float64) color.RGBA { return compare.Colour(math.Round(2*t)/2, true) }
	return heats, nil
}

func paintErrors(a, b *Result, limit float64) ([]Heat, error) {
	fieldA, labelA, errA := errorField("A", a)
	fieldB, labelB, errB := errorField("B", b)
	if err := cmp.Or(errA, errB); err != nil {
		return nil, err
	}
	limit = cmp.Or(limit, max(fieldA.Range(), fieldB.Range()))
	return []Heat{PaintHeat(labelA, fieldA, limit, a.Image), PaintHeat(labelB, fieldB, limit, b.Image)}, nil
}

func errorField(side string, r *Result) (field *compare.Field, label string, err error) {
	field, err = fieldOf([]*Result{r}, seenPixels, func(seen []Seen) *compare.Field {
		label = errorLabel(side, seen[0].Against)
		return seen[0].Distances()
	})
	return field, label, err
}

func errorLabel(side string, against Against) string {
	surface := "the true"
	if against == OwnLimit {
		surface = "its limit"
	}
	return fmt.Sprintf("Distance of %s from %s surface, model units", side, surface)
}
