package scenes

import (
	"fmt"
	"math"
	"slices"
)

// Window is the scene's settings that only the interactive window uses. The zero Window is the default.
type Window struct {
	Layout string  `toml:"layout,omitempty"`
	Range  float64 `toml:"range,omitempty"` // the end of the heat's scale, if that is locked
	Cracks bool    `toml:"cracks,omitempty"`
	Net    bool    `toml:"net,omitempty"`

	Wipe *float64 `toml:"wipe,omitempty"` // where the line between A and B is, from 0 to 1

	// Each of these is nil, or holds the numbers that its comment lists.
	FreezeLOD []float64 `toml:"freeze_lod,omitempty"` // the yaw, pitch, distance and target that levels follow
	Magnify   []float64 `toml:"magnify,omitempty"`    // the zoom, and the top left corner shown, from 0 to 1
	Pick      []float64 `toml:"pick,omitempty"`       // a point on the primitive that is lit up
}

// MostMagnified is the window's greatest zoom factor.
const MostMagnified = 64

func (w *Window) outOfRange() (key string, err error) {
	const far = 1e30
	if !(w.Range >= 0 && w.Range <= far) {
		return "window.range", fmt.Errorf("window.range is %g, and must not be below 0", w.Range)
	}
	if w.Wipe != nil && !(*w.Wipe >= 0 && *w.Wipe <= 1) {
		return "window.wipe", fmt.Errorf("window.wipe is %g, and must be from 0 to 1", *w.Wipe)
	}
	for _, r := range []struct {
		key       string
		values    []float64
		count     int
		low, high float64
	}{
		{key: "freeze_lod", values: w.FreezeLOD, count: 6, low: -1e6, high: 1e6},
		{key: "magnify", values: w.Magnify, count: 3, high: MostMagnified},
		{key: "pick", values: w.Pick, count: 3, low: -far, high: far},
	} {
		isOutside := func(value float64) bool { return value < r.low || value > r.high || math.IsNaN(value) }
		if len(r.values) > 0 && (len(r.values) != r.count || slices.ContainsFunc(r.values, isOutside)) {
			key = "window." + r.key
			const form = "%s is %g, and must be %d numbers from %g to %g"
			return key, fmt.Errorf(form, key, r.values, r.count, r.low, r.high)
		}
	}
	return "", nil
}
