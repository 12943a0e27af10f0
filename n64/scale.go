package n64

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
	"tesslab/internal/base/parallel"
)

// saturates reports whether a patch is too large for the microcode anywhere.
func (m *Microcode) saturates(patch *geom.Patch, at Placement) bool {
	n := at.quantise(patch, wideBits)
	var points valueRange
	for axis := range n {
		for _, value := range n[axis] {
			points.note(value)
		}
	}
	if points.peak() > int64(m.coordinateLimit) {
		return true
	}
	return m.centralDifferencing && articlePeak(&n) > math.MaxInt16
}

// Place returns the placement that a scale asks for. A scale of 0 centres the box of the control
// points, and is as large as it can be with nothing saturating. Any other keeps the origin.
func (m *Microcode) Place(patches []geom.Patch, scale float64) Placement {
	if scale != 0 {
		return Placement{Scale: scale}
	}
	box, err := bounds(patches)
	if err != nil { // no scale suits these, and Tessellate says why
		return Placement{Scale: 1}
	}
	return m.fit(patches, box)
}

// probeExtent is so large that rounding is nothing beside it. An extent is how far the control points
// reach from the origin, in fixed-point units.
const probeExtent = 1 << 30

// fit centres the box, at the largest scale at which nothing saturates.
func (m *Microcode) fit(patches []geom.Patch, box r3.Box) Placement {
	origin := geom.Lerp(box.Min, box.Max, 0.5)
	above, below := r3.Sub(box.Max, origin), r3.Sub(origin, box.Min)
	reach := max(above.X, above.Y, above.Z, below.X, below.Y, below.Z)
	if math.IsInf(probeExtent/reach, 0) { // a point, or as good as one
		return Placement{Scale: 1, Origin: origin}
	}
	withExtent := func(extent float64) Placement { return Placement{Scale: extent / reach, Origin: origin} }

	extent := float64(m.coordinateLimit)
	if !m.centralDifferencing {
		return withExtent(extent)
	}

	// Apart from rounding, every value is linear in the extent.
	gains := articleGains(patches, withExtent(probeExtent))
	for _, gain := range gains {
		extent = min(extent, math.MaxInt16/gain)
	}

	// Only patches within rounding's reach of the limit can still saturate. Try those for real.
	anySaturates := func(extent float64) bool {
		for p, gain := range gains {
			nearLimit := gain*extent+articleRounding > math.MaxInt16
			if nearLimit && m.saturates(&patches[p], withExtent(extent)) {
				return true
			}
		}
		return false
	}
	const backOff = 0.9995
	for anySaturates(extent) {
		extent *= backOff
	}
	return withExtent(extent)
}

// articleGains returns each patch's articlePeak per unit of extent. The probe must have probeExtent.
func articleGains(patches []geom.Patch, probe Placement) []float64 {
	gains := make([]float64, len(patches))
	parallel.For(len(patches), patchGrain, func(start, end int) {
		for p := start; p < end; p++ {
			n := probe.quantise(&patches[p], wideBits)
			gains[p] = float64(articlePeak(&n)) / probeExtent
		}
	})
	return gains
}

// bounds returns the box around patches that can be tessellated.
func bounds(patches []geom.Patch) (r3.Box, error) {
	if len(patches) == 0 {
		return r3.Box{}, errors.New("there are no patches")
	}
	var box r3.Box
	for p := range patches {
		own := geom.Bounds(patches[p][:])
		if !isFinite(own.Min) || !isFinite(own.Max) {
			return r3.Box{}, fmt.Errorf("patch %d has a control point that is not finite", p)
		}
		if p == 0 {
			box = own
		}
		box = geom.Bounds([]r3.Vec{box.Min, box.Max, own.Min, own.Max})
	}
	return box, nil
}

// isFinite relies on 0 × NaN and 0 × ∞ being NaN.
func isFinite(v r3.Vec) bool { return r3.Scale(0, v) == r3.Vec{} }

// minScale keeps the model's coordinates of a 16-bit position from overflowing.
const minScale = 1e-300

func checkScale(scale float64) error {
	if !(scale >= minScale) || math.IsInf(scale, 0) {
		return fmt.Errorf("the scale must be a finite number of at least %v, and is %v", minScale, scale)
	}
	return nil
}

// placeChecked returns where a surface goes, and which patches saturate there.
func (m *Microcode) placeChecked(surface *geom.Surface, scale float64) (at Placement, saturated []int, err error) {
	patches, shading := surface.Patches, surface.Shading
	if shading != nil && len(shading) != len(patches) {
		return at, nil, fmt.Errorf("the surface has %d patches, but shading for %d", len(patches), len(shading))
	}
	box, err := bounds(patches)
	if err != nil {
		return at, nil, err
	}
	if scale == 0 {
		return m.fit(patches, box), nil, nil
	}
	if err := checkScale(scale); err != nil {
		return at, nil, err
	}

	at = Placement{Scale: scale}
	for p := range patches {
		if m.saturates(&patches[p], at) {
			saturated = append(saturated, p)
		}
	}
	return at, saturated, nil
}
