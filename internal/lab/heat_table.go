package lab

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"math"

	"tesslab/compare"
	"tesslab/geom"
)

// heatPainter paints how two drawn results differ. See PaintHeat for limit.
type heatPainter func(a, b *Result, limit float64) ([]Heat, error)

// heatTable has every heatmap. The first is the default.
var heatTable = []struct {
	kind  string
	paint heatPainter
}{
	{kind: "flip", paint: ofPictures("flip")},
	{kind: "abs", paint: ofPictures("abs")},
	{kind: "depth", paint: ofGeometry("Depth: A nearer than B, in model units", compare.Depth)},
	{kind: "normal", paint: ofGeometry("Angle between normals, in degrees", compare.Normal)},
	{kind: "silhouette", paint: paintSilhouette},
	{kind: "error", paint: paintErrors},
}

// HeatKinds names the heatmaps, in the table's order.
var HeatKinds = func() (kinds []string) {
	for _, row := range heatTable {
		kinds = append(kinds, row.kind)
	}
	return kinds
}()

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
	return heatTable[i].paint(a, b, limit)
}

// ImageHeat is the heatmap "flip" or "abs" of any two pictures.
func ImageHeat(kind string, pair *compare.Pair, ppd, limit float64, shape *image.RGBA) Heat {
	if kind == "abs" {
		return PaintHeat("Difference, in 8-bit levels", pair.Abs(), limit, shape)
	}
	return PaintHeat("Perceived difference (FLIP, 0 to 1)", pair.FLIP(ppd), limit, shape)
}

func ofPictures(kind string) heatPainter {
	return func(a, b *Result, limit float64) ([]Heat, error) {
		pair, err := compare.NewPair(b.Image, a.Image)
		if err != nil {
			return nil, err
		}
		return []Heat{ImageHeat(kind, pair, compare.DefaultPPD, limit, b.Image)}, nil
	}
}

func seenByBoth(a, b *Result) (seenA, seenB Seen, err error) {
	seenA, err = a.Seen()
	if err == nil {
		seenB, err = b.Seen()
	}
	return seenA, seenB, err
}

func ofGeometry(label string, measure func(a, b *geom.Visible) *compare.Field) heatPainter {
	return func(a, b *Result, limit float64) ([]Heat, error) {
		seenA, seenB, err := seenByBoth(a, b)
		if err != nil {
			return nil, err
		}
		return []Heat{PaintHeat(label, measure(seenA.Visible, seenB.Visible), limit, b.Image)}, nil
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
	seenA, seenB, err := seenByBoth(a, b)
	if err != nil {
		return nil, err
	}
	fieldA, fieldB := seenA.Distances(), seenB.Distances()
	limit = cmp.Or(limit, max(fieldA.Range(), fieldB.Range()))
	return []Heat{
		PaintHeat(errorLabel("A", seenA.Against), fieldA, limit, a.Image),
		PaintHeat(errorLabel("B", seenB.Against), fieldB, limit, b.Image),
	}, nil
}

func errorLabel(side string, against Against) string {
	surface := "the true"
	if against == OwnLimit {
		surface = "its limit"
	}
	return fmt.Sprintf("Distance of %s from %s surface, model units", side, surface)
}
