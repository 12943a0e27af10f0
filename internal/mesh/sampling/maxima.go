package sampling

import "gonum.org/v1/gonum/spatial/r3"

// Every distance is measured in two units, which index its arrays.
const (
	InUnits  = iota // the model's
	InPixels        // at the point's own depth
	Units
)

// Maxima are the highest distances so far, and where each was found.
type Maxima struct {
	Highest [Units]float64
	at      [Units]r3.Vec
}

// Raise keeps a distance in one unit if it is the highest yet.
func (m *Maxima) Raise(unit int, distance float64, at r3.Vec) {
	if distance > m.Highest[unit] {
		m.Highest[unit], m.at[unit] = distance, at
	}
}

// Merge keeps those of another's that are higher.
func (m *Maxima) Merge(other Maxima) {
	for unit, distance := range other.Highest {
		m.Raise(unit, distance, other.at[unit])
	}
}

// Worst is the point that is farthest off in pixels, or if none is in view, in the model's units.
func (m *Maxima) Worst() [3]float64 {
	at := m.at[InUnits]
	if m.Highest[InPixels] > 0 {
		at = m.at[InPixels]
	}
	return [3]float64{at.X, at.Y, at.Z}
}
