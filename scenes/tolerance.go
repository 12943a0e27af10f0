package scenes

import (
	"fmt"
	"math"
)

// Tolerance is how much a screenshot test allows this scene to change. A nil field takes the suite's default.
type Tolerance struct {
	// OtherDriver asks for the tolerances meant for other drivers, even on the one that made the goldens.
	OtherDriver bool `toml:"other_driver,omitempty"`

	Levels     *float64 `toml:"levels,omitempty"`      // a pixel that changes by more, out of 255, is a stray
	Cluster    *float64 `toml:"cluster,omitempty"`     // how many stray pixels may touch each other
	Strays     *float64 `toml:"strays,omitempty"`      // the share of picture A or B that may be strays
	HeatStrays *float64 `toml:"heat_strays,omitempty"` // the share of the heatmap that may be strays
	Colour     *float64 `toml:"colour,omitempty"`      // levels, of a channel's mean in a region or a pane
	Figures    *float64 `toml:"figures,omitempty"`     // a share of the counts, the area and the errors
	Shape      *float64 `toml:"shape,omitempty"`       // how far the surface may move, as a share of its size
}

func (t *Tolerance) outOfRange() (key string, err error) {
	const mostPixels = 1e9
	for _, r := range []struct {
		key   string
		value *float64
		high  float64
	}{
		{key: "tolerance.levels", value: t.Levels, high: math.MaxUint8},
		{key: "tolerance.cluster", value: t.Cluster, high: mostPixels},
		{key: "tolerance.strays", value: t.Strays, high: 1},
		{key: "tolerance.heat_strays", value: t.HeatStrays, high: 1},
		{key: "tolerance.colour", value: t.Colour, high: math.MaxUint8},
		{key: "tolerance.figures", value: t.Figures, high: 1},
		{key: "tolerance.shape", value: t.Shape, high: 1},
	} {
		if r.value != nil && !(*r.value >= 0 && *r.value <= r.high) {
			return r.key, fmt.Errorf("%s is %g, and must be from 0 to %g", r.key, *r.value, r.high)
		}
	}
	return "", nil
}
