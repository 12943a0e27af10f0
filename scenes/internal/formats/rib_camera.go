package formats

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tesslab/geom"
)

// adoptCamera sets the model's up axis and view direction from the world-to-camera transform. RIB's camera looks
// along +Z with +Y up.
func (r *ribReader) adoptCamera(toCamera geom.Mat4) {
	axes := [3]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}
	var forwards r3.Vec
	var mostUpright float64
	for _, axis := range axes {
		seen := geom.UnitOrZero(toCamera.Direction(axis))
		forwards = r3.Add(forwards, r3.Scale(seen.Z, axis))

		// Up is the axis that stands most upright in the picture. Between two that both do, it is the longer.
		const rollWeight = 10
		if upright := math.Abs(seen.Y) / (1 + rollWeight*math.Abs(seen.X)); upright > mostUpright {
			mostUpright = upright
			r.Up = WithoutNegativeZero(r3.Scale(math.Copysign(1, seen.Y), axis))
			r.SureOfUp = true
		}
	}
	if r.SureOfUp {
		r.TowardsCamera = geom.UnitOrZero(r3.Scale(-1, forwards))
	}
}
